import type { Range } from '../range';
import type { Expression, Node, Type } from '.';

/** A node of kind `Kind`. Its children are the nodes, and lists of nodes, in its other fields. */
export interface NodeBase<Kind extends string> extends Range {
  readonly kind: Kind;
}

/** A name that is not looked up where it stands: one being declared, a member after a dot, a label. */
export interface Name extends NodeBase<'Name'> {
  readonly text: string;
}

/** A keyword whose spelling or place matters to a rewrite. */
export interface Keyword<Text extends string = string> extends NodeBase<'Keyword'> {
  readonly text: Text;
}

/**
 * `name` is a keyword (`static`, `extern`, `pragma`), a built-in attribute with its `@` (`@safe`), or `@` alone
 * for a user-defined attribute. `arguments` is what follows it: a linkage, an alignment, the attribute's value.
 */
export interface Attribute extends NodeBase<'Attribute'> {
  readonly name: string;
  readonly arguments: readonly Node[];
}

/** `lower .. upper`, in a slice or a `foreach`. */
export interface Interval extends NodeBase<'Interval'> {
  readonly lower: Expression;
  readonly upper: Expression;
}

/** Where the grammar allows either, whatever can be read as a type is parsed as one. */
export type TypeOrExpression = Type | Expression;

/**
 * A node that a plugin's syntax hook made. Its kind is `plugin-name/Form`, and other plugins walk its children
 * like any node's. It can stand wherever a declaration, statement, expression or type does.
 */
export interface CustomNode<Kind extends `${string}/${string}` = `${string}/${string}`> extends NodeBase<Kind> {
  /** What name resolution should take it for. Without this, it is unknown. */
  readonly standsFor?: 'sequence' | 'value' | 'type';
}

export type CommonNode = Name | Keyword | Attribute | Interval;
