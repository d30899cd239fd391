import type {
  AggregateDeclaration,
  Allocator,
  Constructor,
  CustomNode,
  Destructor,
  FunctionDeclaration,
  FunctionLiteral,
  Invariant,
  Node,
  Postblit,
  Qualifier,
  UnitTest,
} from './nodes';

export type FunctionNode =
  FunctionDeclaration | FunctionLiteral | Constructor | Postblit | Destructor | Allocator | Invariant | UnitTest;

const FUNCTIONS = new Set<string>([
  'FunctionDeclaration',
  'FunctionLiteral',
  'Constructor',
  'Postblit',
  'Destructor',
  'Allocator',
  'Invariant',
  'UnitTest',
]);

/** Whether the compiler makes a function of this node. */
export function isFunction(node: Node): node is FunctionNode {
  return FUNCTIONS.has(node.kind);
}

const AGGREGATES = new Set<string>([
  'StructDeclaration',
  'UnionDeclaration',
  'ClassDeclaration',
  'InterfaceDeclaration',
]);

export function isAggregate(node: Node): node is AggregateDeclaration {
  return AGGREGATES.has(node.kind);
}

/** Whether a plugin's syntax hook made this node. */
export function isCustom(node: Node): node is CustomNode {
  return node.kind.includes('/');
}

/** Whether `name` is among the attributes written on this node, before it or after its parameters. */
export function hasAttribute(node: Node, name: string): boolean {
  const before = 'attributes' in node ? node.attributes : [];
  const after = 'memberAttributes' in node ? node.memberAttributes : [];
  return before.some((attribute) => attribute.name === name) || after.some((attribute) => attribute.name === name);
}

export const QUALIFIERS: readonly string[] = ['const', 'immutable', 'inout', 'shared'] satisfies Qualifier[];

/** Whether `node` is a loop that a plain `break` or `continue` belongs to, which `static foreach` is not. */
export function isLoop(node: Node): boolean {
  if (node.kind === 'ForeachStatement') return !node.isStatic;
  return node.kind === 'ForStatement' || node.kind === 'WhileStatement' || node.kind === 'DoStatement';
}

/** Whether the code in `node` belongs to the function around it. It suits `find` and `findAll` as their `enters`. */
export function staysInFunction(node: Node): boolean {
  return !isFunction(node) && !isAggregate(node);
}

/** Whether a block directly under `parent` is a scope of its own, unlike under `static if`, a label or a `q`. */
export function bracesOpenScope(parent: Node): boolean {
  if (parent.kind === 'ForeachStatement') return !parent.isStatic;
  return !['ConditionalStatement', 'LabeledStatement', 'PragmaStatement', 'StringLiteral'].includes(parent.kind);
}
