// How a plugin adds syntax: a few named places in the grammar, each keyed by the token that the parser is at.
import type { TokenKind } from './lexer/token-kinds';
import type { CustomNode, Declaration, Expression, Parameter, Statement, Type, TypeOrExpression } from './nodes';
import type { Parser } from './parser/hook-parser';

/** A hook returns its node, or undefined without having consumed a token: then the next hook or plain D applies. */
type Hooks<Result, Arguments extends unknown[] = []> = {
  readonly [Kind in TokenKind]?: (parser: Parser, ...rest: Arguments) => Result | undefined;
};

export type ItemPosition = 'argument' | 'templateArgument' | 'initializer';

export interface SyntaxHooks {
  /** Where a declaration starts, after its attributes. In a function body, only where D would read one too. */
  readonly declaration?: Hooks<Declaration>;
  readonly statement?: Hooks<Statement>;
  /** Where a primary expression starts. */
  readonly expression?: Hooks<Expression>;
  /** Where a type starts. It may be tried while the parser looks ahead. */
  readonly type?: Hooks<Type>;
  /** Where a variable's initializer starts, or one inside it. */
  readonly initializer?: Hooks<Expression>;
  /** Where `.member`, `(arguments)` or `[index]` could follow an operand. */
  readonly postfix?: Hooks<Expression, [operand: Expression]>;
  /** After a whole unary expression, or after a type in a place that takes either. */
  readonly afterOperand?: Hooks<Expression, [operand: TypeOrExpression]>;
  /** After a whole argument or initializer. */
  readonly afterItem?: Hooks<Expression, [item: Expression, position: ItemPosition]>;
  /** Where a function's parameter starts, before its attributes. */
  readonly parameter?: Hooks<Parameter>;
  /** In place of the `;` in the header of any kind of `foreach`. The node becomes the loop's child `separator`. */
  readonly foreachSeparator?: Hooks<CustomNode>;
}

export type HookName = keyof SyntaxHooks;
export type Hook<Name extends HookName> = NonNullable<NonNullable<SyntaxHooks[Name]>[TokenKind]>;

export const HOOK_NAMES: readonly HookName[] = [
  'declaration',
  'statement',
  'expression',
  'type',
  'initializer',
  'postfix',
  'afterOperand',
  'afterItem',
  'parameter',
  'foreachSeparator',
];

export interface SyntaxExtension {
  readonly name: string;
  readonly syntax?: SyntaxHooks;
}

type Table<Name extends HookName> = ReadonlyMap<TokenKind, readonly { plugin: string; parse: Hook<Name> }[]>;

/** The hooks of several plugins, merged. A place that no plugin extends is undefined. */
export type Grammar = { readonly [Name in HookName]: Table<Name> | undefined } & {
  /** Whether a hook could make more of a name or a number that stands right before `,`, `)`, `]` or `;`. */
  readonly extendsLoneTokens: boolean;
};

export function grammarOf(extensions: readonly SyntaxExtension[]): Grammar {
  // Every grammar has every key, so that the parser sees one shape.
  const tables = Object.fromEntries(HOOK_NAMES.map((name) => [name, tableOf(name, extensions)]));
  const isHooked = (name: HookName, ...kinds: TokenKind[]) => kinds.some((kind) => tables[name]?.has(kind));
  const extendsLoneTokens =
    isHooked('expression', 'Identifier', 'Integer') ||
    (['postfix', 'afterOperand'] as const).some((name) => isHooked(name, ',', ')', ']', ';'));
  return { ...tables, extendsLoneTokens } as Grammar;
}

function tableOf(name: HookName, extensions: readonly SyntaxExtension[]): Map<string, unknown[]> | undefined {
  const table = new Map<string, unknown[]>();
  for (const { name: plugin, syntax = {} } of extensions) {
    for (const [kind, parse] of Object.entries<unknown>(syntax[name] ?? {}))
      table.set(kind, [...(table.get(kind) ?? []), { plugin, parse }]);
  }
  return table.size > 0 ? table : undefined;
}

export const PLAIN_D = grammarOf([]);
