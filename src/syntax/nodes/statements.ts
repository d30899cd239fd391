import type {
  Attribute,
  Condition,
  CustomNode,
  Declaration,
  Expression,
  Interval,
  Keyword,
  Name,
  NodeBase,
  Type,
  TypeOrExpression,
  UnpackPattern,
} from '.';

export interface BlockStatement extends NodeBase<'BlockStatement'> {
  readonly statements: readonly Statement[];
}

export type EmptyStatement = NodeBase<'EmptyStatement'>;

export interface ExpressionStatement extends NodeBase<'ExpressionStatement'> {
  readonly expression: Expression;
}

/** `statement` is null when the label ends its block. */
export interface LabeledStatement extends NodeBase<'LabeledStatement'> {
  readonly label: Name;
  readonly statement: Statement | null;
}

/** The `auto x = f()` of an `if`, `while`, `switch` or `with`. */
export interface ConditionVariable extends NodeBase<'ConditionVariable'> {
  readonly attributes: readonly Attribute[];
  readonly type: Type | null;
  readonly name: Name;
  readonly initializer: Expression;
}

export interface IfStatement extends NodeBase<'IfStatement'> {
  readonly condition: Expression | ConditionVariable;
  readonly then: Statement;
  readonly else: Statement | null;
}

export interface WhileStatement extends NodeBase<'WhileStatement'> {
  readonly condition: Expression | ConditionVariable;
  readonly body: Statement;
}

export interface DoStatement extends NodeBase<'DoStatement'> {
  readonly body: Statement;
  readonly condition: Expression;
}

export interface ForStatement extends NodeBase<'ForStatement'> {
  readonly initializer: Statement;
  readonly condition: Expression | null;
  readonly increment: Expression | null;
  readonly body: Statement;
}

export interface ForeachVariable extends NodeBase<'ForeachVariable'> {
  readonly attributes: readonly Attribute[];
  readonly type: Type | null;
  readonly name: Name;
}

/** What `foreach`, `static foreach` and the `static foreach` declaration share. */
export interface ForeachHead {
  readonly keyword: Keyword<'foreach' | 'foreach_reverse'>;
  readonly variables: readonly (ForeachVariable | UnpackPattern)[];
  /** What a plugin's syntax has in place of the `;`. */
  readonly separator: CustomNode | null;
  readonly aggregate: TypeOrExpression | Interval;
}

export interface ForeachStatement extends NodeBase<'ForeachStatement'>, ForeachHead {
  readonly isStatic: boolean;
  readonly body: Statement;
}

export interface SwitchStatement extends NodeBase<'SwitchStatement'> {
  readonly isFinal: boolean;
  readonly condition: Expression | ConditionVariable;
  readonly body: Statement;
}

/** `case values:`, or `case first: .. case last:`, with the statements up to the next case. */
export interface CaseStatement extends NodeBase<'CaseStatement'> {
  readonly values: readonly Expression[];
  readonly last: Expression | null;
  readonly statements: readonly Statement[];
}

export interface DefaultStatement extends NodeBase<'DefaultStatement'> {
  readonly statements: readonly Statement[];
}

interface Jump<Kind extends string> extends NodeBase<Kind> {
  readonly label: Name | null;
}
export type BreakStatement = Jump<'BreakStatement'>;
export type ContinueStatement = Jump<'ContinueStatement'>;

/** `value` is the expression of a `goto case value`. */
export interface GotoStatement extends NodeBase<'GotoStatement'> {
  readonly target: Name | Keyword<'case' | 'default'>;
  readonly value: Expression | null;
}

export interface ReturnStatement extends NodeBase<'ReturnStatement'> {
  readonly value: Expression | null;
}

export interface WithStatement extends NodeBase<'WithStatement'> {
  readonly subject: Expression | ConditionVariable;
  readonly body: Statement;
}

export interface SynchronizedStatement extends NodeBase<'SynchronizedStatement'> {
  readonly subject: Expression | null;
  readonly body: Statement;
}

export interface TryStatement extends NodeBase<'TryStatement'> {
  readonly body: Statement;
  readonly catches: readonly Catch[];
  readonly finally: Statement | null;
}

/** `type` is null in the bare `catch` of old D. */
export interface Catch extends NodeBase<'Catch'> {
  readonly type: Type | null;
  readonly name: Name | null;
  readonly body: Statement;
}

export interface ScopeGuardStatement extends NodeBase<'ScopeGuardStatement'> {
  readonly event: Name;
  readonly body: Statement;
}

export interface AsmStatement extends NodeBase<'AsmStatement'> {
  readonly attributes: readonly Attribute[];
  readonly instructions: readonly AsmInstruction[];
}

/** `operands` are the D expressions of a GCC-style instruction. A DMD-style one is kept as text. */
export interface AsmInstruction extends NodeBase<'AsmInstruction'> {
  readonly operands: readonly Expression[];
}

export interface PragmaStatement extends NodeBase<'PragmaStatement'> {
  readonly pragma: Attribute;
  readonly body: Statement;
}

/** `static if`, `version` or `debug` among statements. */
export interface ConditionalStatement extends NodeBase<'ConditionalStatement'> {
  readonly condition: Condition;
  readonly then: Statement;
  readonly else: Statement | null;
}

export type Statement =
  | Declaration
  | BlockStatement
  | EmptyStatement
  | ExpressionStatement
  | LabeledStatement
  | IfStatement
  | WhileStatement
  | DoStatement
  | ForStatement
  | ForeachStatement
  | SwitchStatement
  | CaseStatement
  | DefaultStatement
  | BreakStatement
  | ContinueStatement
  | GotoStatement
  | ReturnStatement
  | WithStatement
  | SynchronizedStatement
  | TryStatement
  | ScopeGuardStatement
  | AsmStatement
  | PragmaStatement
  | ConditionalStatement;

export type StatementPart = ConditionVariable | ForeachVariable | Catch | AsmInstruction;
