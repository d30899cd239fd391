import type { FundamentalTypeName } from '../lexer/token-kinds';
import type {
  Attribute,
  CustomNode,
  Identifier,
  Interval,
  MemberExpression,
  MixinExpression,
  NodeBase,
  ParameterList,
  TemplateInstance,
  ThisExpression,
  TraitsExpression,
  TypeOrExpression,
} from '.';

export type Qualifier = 'const' | 'immutable' | 'inout' | 'shared';

export interface FundamentalType extends NodeBase<'FundamentalType'> {
  readonly name: FundamentalTypeName;
}

/** The `auto` of `auto[$] a = [1, 2];`. A plain `auto` is an attribute. */
export type AutoType = NodeBase<'AutoType'>;

/** `const(T)` or `const T`. */
export interface QualifiedType extends NodeBase<'QualifiedType'> {
  readonly qualifier: Qualifier;
  readonly type: Type;
}

export interface PointerType extends NodeBase<'PointerType'> {
  readonly target: Type;
}

/** `T[]`, `T[3]`, `T[Key]`, and the element or slice of a sequence: only names tell these apart. */
export interface ArrayType extends NodeBase<'ArrayType'> {
  readonly element: Type;
  readonly index: TypeOrExpression | Interval | null;
}

/** `keyword` is null in `alias F = int(int)`. */
export interface FunctionType extends NodeBase<'FunctionType'> {
  readonly returnType: Type;
  readonly keyword: 'function' | 'delegate' | null;
  readonly parameters: ParameterList;
  readonly memberAttributes: readonly Attribute[];
}

/** `operand` is null in `typeof(return)`. */
export interface Typeof extends NodeBase<'Typeof'> {
  readonly operand: TypeOrExpression | null;
}

export interface VectorType extends NodeBase<'VectorType'> {
  readonly element: Type;
}

/** A named type is spelled with the same nodes as a named value. */
export type Type =
  | FundamentalType
  | AutoType
  | QualifiedType
  | PointerType
  | ArrayType
  | FunctionType
  | Typeof
  | VectorType
  | Identifier
  | MemberExpression
  | TemplateInstance
  | MixinExpression
  | TraitsExpression
  | ThisExpression
  | CustomNode;
