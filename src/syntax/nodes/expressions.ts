import type {
  Attribute,
  BlockStatement,
  Contract,
  CustomNode,
  DeclarationBlock,
  Interval,
  Keyword,
  Name,
  NodeBase,
  ParameterList,
  Qualifier,
  TemplateParameter,
  Type,
  Typeof,
  TypeOrExpression,
} from '.';

/** A name that is looked up in the scope where it stands. */
export interface Identifier extends NodeBase<'Identifier'> {
  readonly text: string;
}

/** `object.member`. `object` is null in `.member`, which looks in the module's scope. */
export interface MemberExpression extends NodeBase<'MemberExpression'> {
  readonly object: TypeOrExpression | null;
  readonly member: Name;
}

/** `template!(arguments)`. In `a.b!c` the template is `a.b`. */
export interface TemplateInstance extends NodeBase<'TemplateInstance'> {
  readonly template: Identifier | MemberExpression;
  readonly arguments: readonly (TypeOrExpression | NamedArgument)[];
}

export interface ThisExpression extends NodeBase<'ThisExpression'> {
  readonly text: 'this' | 'super';
}

/** `null`, `true`, `false`, `$`, and `__LINE__` with its kin. */
export interface KeywordLiteral extends NodeBase<'KeywordLiteral'> {
  readonly text: string;
}

/** `text` is the literal as written, with its quotes, prefix and suffix. */
export interface Literal<Kind extends string> extends NodeBase<Kind> {
  readonly text: string;
}
export type IntegerLiteral = Literal<'IntegerLiteral'>;
export type FloatLiteral = Literal<'FloatLiteral'>;
export type CharacterLiteral = Literal<'CharacterLiteral'>;
/** A program can see a string's text, so it has no children, unless it is a `q{…}` that is only ever mixed in. */
export interface StringLiteral extends Literal<'StringLiteral'> {
  /** What such a string holds, in the file being rewritten. A block's braces are the string's own. */
  readonly code?: DeclarationBlock | BlockStatement | TypeOrExpression;
}

/** `"a" "b"`, which old D joined. */
export interface AdjacentStrings extends NodeBase<'AdjacentStrings'> {
  readonly parts: readonly StringLiteral[];
}

/** An array, an associative array or an array initializer. */
export interface ArrayLiteral extends NodeBase<'ArrayLiteral'> {
  readonly elements: readonly (Initializer | KeyValuePair)[];
}

export interface KeyValuePair extends NodeBase<'KeyValuePair'> {
  readonly key: Initializer;
  readonly value: Initializer;
}

export interface StructInitializer extends NodeBase<'StructInitializer'> {
  readonly fields: readonly (Initializer | NamedArgument)[];
}

export type VoidInitializer = NodeBase<'VoidInitializer'>;
export type Initializer = Expression | StructInitializer | VoidInitializer;

export interface NamedArgument extends NodeBase<'NamedArgument'> {
  readonly name: Name;
  readonly value: Initializer | Type;
}

export type Argument = Expression | NamedArgument;

/** `attributes` holds a leading `ref` or `auto ref`. `body` is an expression after `=>`. */
export interface FunctionLiteral extends NodeBase<'FunctionLiteral'> {
  readonly keyword: 'function' | 'delegate' | null;
  readonly attributes: readonly Attribute[];
  readonly returnType: Type | null;
  readonly parameters: ParameterList | null;
  readonly memberAttributes: readonly Attribute[];
  readonly contracts: readonly Contract[];
  readonly bodyKeyword: Keyword<'do' | 'body'> | null;
  readonly body: BlockStatement | Expression;
}

export interface ParenthesizedExpression extends NodeBase<'ParenthesizedExpression'> {
  readonly expression: TypeOrExpression;
}

export interface UnaryExpression extends NodeBase<'UnaryExpression'> {
  readonly operator: '&' | '++' | '--' | '*' | '-' | '+' | '!' | '~';
  readonly operand: Expression;
}

export interface PostfixExpression extends NodeBase<'PostfixExpression'> {
  readonly operand: Expression;
  readonly operator: '++' | '--';
}

export type BinaryOperator =
  | ','
  | '||'
  | '&&'
  | '|'
  | '^'
  | '&'
  | '=='
  | '!='
  | 'is'
  | '!is'
  | 'in'
  | '!in'
  | '<'
  | '<='
  | '>'
  | '>='
  | '<<'
  | '>>'
  | '>>>'
  | '+'
  | '-'
  | '~'
  | '*'
  | '/'
  | '%'
  | '^^';

export interface BinaryExpression extends NodeBase<'BinaryExpression'> {
  readonly left: Expression;
  readonly operator: BinaryOperator;
  readonly right: Expression;
}

export type AssignOperator =
  '=' | '+=' | '-=' | '*=' | '/=' | '%=' | '&=' | '|=' | '^=' | '~=' | '<<=' | '>>=' | '>>>=' | '^^=';

export interface AssignExpression extends NodeBase<'AssignExpression'> {
  readonly left: Expression;
  readonly operator: AssignOperator;
  readonly right: Expression;
}

export interface ConditionalExpression extends NodeBase<'ConditionalExpression'> {
  readonly condition: Expression;
  readonly then: Expression;
  readonly else: Expression;
}

export interface CallExpression extends NodeBase<'CallExpression'> {
  readonly callee: TypeOrExpression;
  readonly arguments: readonly Argument[];
}

/** Indexing and slicing: `a[i]`, `a[i .. j]`, `a[]`. */
export interface IndexExpression extends NodeBase<'IndexExpression'> {
  readonly object: Expression;
  readonly arguments: readonly (TypeOrExpression | Interval)[];
}

/** `type` is null when only `qualifiers` are given: `cast(const)`, `cast()`. */
export interface CastExpression extends NodeBase<'CastExpression'> {
  readonly qualifiers: readonly Qualifier[];
  readonly type: Type | null;
  readonly operand: Expression;
}

/** `outer.new (placement) type(arguments)`. */
export interface NewExpression extends NodeBase<'NewExpression'> {
  readonly outer: Expression | null;
  readonly placement: readonly Argument[] | null;
  readonly type: Type | AnonymousClass;
  readonly arguments: readonly Argument[] | null;
}

export interface AnonymousClass extends NodeBase<'AnonymousClass'> {
  readonly arguments: readonly Argument[] | null;
  readonly bases: readonly Type[];
  readonly body: DeclarationBlock;
}

interface WithOperand<Kind extends string> extends NodeBase<Kind> {
  readonly operand: Expression;
}
export type DeleteExpression = WithOperand<'DeleteExpression'>;
export type ThrowExpression = WithOperand<'ThrowExpression'>;

interface WithArguments<Kind extends string> extends NodeBase<Kind> {
  readonly arguments: readonly TypeOrExpression[];
}
export type AssertExpression = WithArguments<'AssertExpression'>;
export type MixinExpression = WithArguments<'MixinExpression'>;
export type ImportExpression = WithArguments<'ImportExpression'>;
export type TypeidExpression = WithArguments<'TypeidExpression'>;
export type RvalueExpression = WithArguments<'RvalueExpression'>;

export interface TraitsExpression extends NodeBase<'TraitsExpression'> {
  readonly name: Name;
  readonly arguments: readonly TypeOrExpression[];
}

/** `is(type name == specialization, parameters)`. */
export interface IsExpression extends NodeBase<'IsExpression'> {
  readonly type: Type;
  readonly name: Name | null;
  readonly operator: ':' | '==' | null;
  readonly specialization: Type | Keyword | null;
  readonly parameters: readonly TemplateParameter[];
}

export type Expression =
  | Identifier
  | MemberExpression
  | TemplateInstance
  | ThisExpression
  | KeywordLiteral
  | IntegerLiteral
  | FloatLiteral
  | CharacterLiteral
  | StringLiteral
  | AdjacentStrings
  | ArrayLiteral
  | FunctionLiteral
  | ParenthesizedExpression
  | UnaryExpression
  | PostfixExpression
  | BinaryExpression
  | AssignExpression
  | ConditionalExpression
  | CallExpression
  | IndexExpression
  | CastExpression
  | NewExpression
  | DeleteExpression
  | ThrowExpression
  | AssertExpression
  | MixinExpression
  | ImportExpression
  | TypeidExpression
  | RvalueExpression
  | TraitsExpression
  | IsExpression
  | Typeof
  | CustomNode;

export type ExpressionPart = KeyValuePair | StructInitializer | VoidInitializer | NamedArgument | AnonymousClass;
