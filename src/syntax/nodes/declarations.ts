import type {
  Attribute,
  BlockStatement,
  CustomNode,
  Expression,
  ForeachHead,
  Initializer,
  Interval,
  Keyword,
  Name,
  NodeBase,
  Type,
  TypeOrExpression,
} from '.';

/** A declaration's range includes the attributes written before it. */
export interface DeclarationBase<Kind extends string> extends NodeBase<Kind> {
  readonly attributes: readonly Attribute[];
}

export interface Module extends NodeBase<'Module'> {
  readonly declaration: ModuleDeclaration | null;
  readonly members: readonly Declaration[];
}

/** `text` is the dotted name, without layout or comments. */
export interface ModuleName extends NodeBase<'ModuleName'> {
  readonly text: string;
}

export interface ModuleDeclaration extends DeclarationBase<'ModuleDeclaration'> {
  readonly name: ModuleName;
  readonly edition: number | null;
}

export interface ImportDeclaration extends DeclarationBase<'ImportDeclaration'> {
  readonly imports: readonly Import[];
}

/** `alias = module : bindings`. */
export interface Import extends NodeBase<'Import'> {
  readonly alias: Name | null;
  readonly module: ModuleName;
  readonly bindings: readonly ImportBinding[];
}

export interface ImportBinding extends NodeBase<'ImportBinding'> {
  readonly alias: Name | null;
  readonly name: Name;
}

/** `{ members }`, with or without attributes; also the rest of a scope after `version (X):`. */
export interface DeclarationBlock extends DeclarationBase<'DeclarationBlock'> {
  readonly members: readonly Declaration[];
}

/** `private:`. It applies to the declarations that follow it in its list. */
export type AttributeLabel = DeclarationBase<'AttributeLabel'>;

/** A lone `;`. `pragma(msg, x);` is one, with an attribute. */
export type EmptyDeclaration = DeclarationBase<'EmptyDeclaration'>;

/** Variables and manifest constants. `type` is null when it is inferred. */
export interface VariableDeclaration extends DeclarationBase<'VariableDeclaration'> {
  readonly type: Type | null;
  readonly declarators: readonly Declarator[];
}

export interface Declarator extends NodeBase<'Declarator'> {
  readonly name: Name;
  readonly cSuffixes: readonly CSuffix[];
  readonly templateParameters: TemplateParameterList | null;
  readonly initializer: Initializer | null;
}

/** `name : width = initializer`. Padding has no name. */
export interface BitField extends NodeBase<'BitField'> {
  readonly name: Name | null;
  readonly width: Expression;
  readonly initializer: Initializer | null;
}

/** A declaration with at least one bit field. */
export interface BitFieldDeclaration extends DeclarationBase<'BitFieldDeclaration'> {
  readonly type: Type;
  readonly declarators: readonly (BitField | Declarator)[];
}

/**
 * What a C-style declarator adds to its type, in the order D would append it:
 * `int a[2][3]` has `[3]` then `[2]`, and `int (*f)(int)` has `(int)` then `*`.
 */
export type CSuffix = CPointerSuffix | CArraySuffix | CFunctionSuffix;
export type CPointerSuffix = NodeBase<'CPointerSuffix'>;

export interface CArraySuffix extends NodeBase<'CArraySuffix'> {
  readonly index: TypeOrExpression | Interval | null;
}

export interface CFunctionSuffix extends NodeBase<'CFunctionSuffix'> {
  readonly parameters: ParameterList;
  readonly memberAttributes: readonly Attribute[];
}

/** `auto (a, b) = pair;` */
export interface UnpackDeclaration extends DeclarationBase<'UnpackDeclaration'> {
  readonly bindings: readonly UnpackBinding[];
}

export interface UnpackBinding extends NodeBase<'UnpackBinding'> {
  readonly pattern: UnpackPattern;
  readonly initializer: Expression;
}

export interface UnpackPattern extends NodeBase<'UnpackPattern'> {
  readonly attributes: readonly Attribute[];
  readonly items: readonly (UnpackVariable | UnpackPattern)[];
}

export interface UnpackVariable extends NodeBase<'UnpackVariable'> {
  readonly attributes: readonly Attribute[];
  readonly type: Type | null;
  readonly name: Name;
}

export interface AliasDeclaration extends DeclarationBase<'AliasDeclaration'> {
  readonly bindings: readonly AliasBinding[];
}

/** `name(templateParameters) = attributes value`. */
export interface AliasBinding extends NodeBase<'AliasBinding'> {
  readonly name: Name;
  readonly templateParameters: TemplateParameterList | null;
  readonly attributes: readonly Attribute[];
  readonly value: TypeOrExpression;
}

/** `alias typeAttributes type names;` */
export interface OldAliasDeclaration extends DeclarationBase<'OldAliasDeclaration'> {
  readonly typeAttributes: readonly Attribute[];
  readonly type: Type;
  readonly declarators: readonly Declarator[];
}

export interface AliasThis extends DeclarationBase<'AliasThis'> {
  readonly target: Type;
}

/** `Name = value;` in a template, which gives an alias a new target. */
export interface AliasAssignment extends DeclarationBase<'AliasAssignment'> {
  readonly name: Name;
  readonly value: TypeOrExpression;
}

export interface ParameterList extends NodeBase<'ParameterList'> {
  readonly items: readonly (Parameter | UnpackPattern)[];
}

/** A lone word is the `name` in a function literal and the `type` elsewhere. C's `...` has neither. */
export interface Parameter extends NodeBase<'Parameter'> {
  readonly attributes: readonly Attribute[];
  readonly type: Type | null;
  readonly name: Name | null;
  readonly cSuffixes: readonly CSuffix[];
  readonly default: Expression | null;
  readonly isVariadic: boolean;
}

/** `in` or `out (result)`, with either a block or the `arguments` of an assert. */
export interface Contract extends NodeBase<'Contract'> {
  readonly keyword: 'in' | 'out';
  readonly result: Name | null;
  readonly arguments: readonly TypeOrExpression[];
  readonly body: BlockStatement | null;
}

/** What every declared function has. `body` is an expression after `=>`, and null when only declared. */
export interface FunctionParts {
  readonly templateParameters: TemplateParameterList | null;
  readonly parameters: ParameterList;
  readonly memberAttributes: readonly Attribute[];
  readonly constraint: Expression | null;
  readonly contracts: readonly Contract[];
  readonly bodyKeyword: Keyword<'do' | 'body'> | null;
  readonly body: BlockStatement | Expression | null;
}

export interface FunctionDeclaration extends DeclarationBase<'FunctionDeclaration'>, FunctionParts {
  readonly returnType: Type | null;
  readonly name: Name;
}

/** A function named by `this`, `new` or `delete`. A module constructor is one with `static` in its attributes. */
export interface SpecialFunction<Kind extends string> extends DeclarationBase<Kind>, FunctionParts {
  readonly keyword: Keyword;
}
export type Constructor = SpecialFunction<'Constructor'>;
export type Postblit = SpecialFunction<'Postblit'>;
export type Destructor = SpecialFunction<'Destructor'>;
export type Allocator = SpecialFunction<'Allocator'>;

/** It has either a block or the `arguments` of an assert. */
export interface Invariant extends DeclarationBase<'Invariant'> {
  readonly arguments: readonly TypeOrExpression[];
  readonly body: BlockStatement | null;
}

export interface UnitTest extends DeclarationBase<'UnitTest'> {
  readonly body: BlockStatement;
}

interface Aggregate<Kind extends string> extends DeclarationBase<Kind> {
  readonly name: Name | null;
  readonly templateParameters: TemplateParameterList | null;
  readonly bases: readonly Type[];
  readonly constraint: Expression | null;
  readonly body: DeclarationBlock | null;
}
export type StructDeclaration = Aggregate<'StructDeclaration'>;
export type UnionDeclaration = Aggregate<'UnionDeclaration'>;
export type ClassDeclaration = Aggregate<'ClassDeclaration'>;
export type InterfaceDeclaration = Aggregate<'InterfaceDeclaration'>;
export type AggregateDeclaration = StructDeclaration | UnionDeclaration | ClassDeclaration | InterfaceDeclaration;

export interface EnumDeclaration extends DeclarationBase<'EnumDeclaration'> {
  readonly name: Name | null;
  readonly baseType: Type | null;
  readonly members: readonly EnumMember[] | null;
}

export interface EnumMember extends NodeBase<'EnumMember'> {
  readonly attributes: readonly Attribute[];
  readonly type: Type | null;
  readonly name: Name;
  readonly value: Expression | null;
}

export interface TemplateDeclaration extends DeclarationBase<'TemplateDeclaration'> {
  readonly isMixin: boolean;
  readonly name: Name;
  readonly templateParameters: TemplateParameterList;
  readonly constraint: Expression | null;
  readonly body: DeclarationBlock;
}

export interface TemplateParameterList extends NodeBase<'TemplateParameterList'> {
  readonly items: readonly TemplateParameter[];
}

export interface TemplateParameter extends NodeBase<'TemplateParameter'> {
  readonly form: 'type' | 'value' | 'alias' | 'sequence' | 'this';
  readonly type: Type | null;
  readonly name: Name;
  readonly specialization: TypeOrExpression | null;
  readonly default: TypeOrExpression | null;
}

/** `mixin template name;` or `mixin name = template;`. */
export interface TemplateMixin extends DeclarationBase<'TemplateMixin'> {
  readonly template: Type;
  readonly name: Name | null;
}

/** `mixin("…");`, as a declaration or a statement. */
export interface MixinDeclaration extends DeclarationBase<'MixinDeclaration'> {
  readonly arguments: readonly TypeOrExpression[];
}

export interface StaticAssert extends DeclarationBase<'StaticAssert'> {
  readonly arguments: readonly TypeOrExpression[];
}

export interface StaticIfCondition extends NodeBase<'StaticIfCondition'> {
  readonly expression: Expression;
}

/** `version (name)`, `debug (name)` or `debug`. */
export interface VersionCondition extends NodeBase<'VersionCondition'> {
  readonly keyword: 'version' | 'debug';
  readonly name: Name | null;
}

export type Condition = StaticIfCondition | VersionCondition;

export interface ConditionalDeclaration extends DeclarationBase<'ConditionalDeclaration'> {
  readonly condition: Condition;
  readonly then: Declaration;
  readonly else: Declaration | null;
}

/** `version = name;` or `debug = name;`. */
export interface VersionSpecification extends DeclarationBase<'VersionSpecification'> {
  readonly keyword: 'version' | 'debug';
  readonly name: Name;
}

export interface StaticForeachDeclaration extends DeclarationBase<'StaticForeachDeclaration'>, ForeachHead {
  readonly body: Declaration;
}

export type Declaration =
  | ImportDeclaration
  | DeclarationBlock
  | AttributeLabel
  | EmptyDeclaration
  | VariableDeclaration
  | BitFieldDeclaration
  | UnpackDeclaration
  | AliasDeclaration
  | OldAliasDeclaration
  | AliasThis
  | AliasAssignment
  | FunctionDeclaration
  | Constructor
  | Postblit
  | Destructor
  | Allocator
  | Invariant
  | UnitTest
  | AggregateDeclaration
  | EnumDeclaration
  | TemplateDeclaration
  | TemplateMixin
  | MixinDeclaration
  | StaticAssert
  | ConditionalDeclaration
  | VersionSpecification
  | StaticForeachDeclaration
  | CustomNode;

export type DeclarationPart =
  | Module
  | ModuleName
  | ModuleDeclaration
  | Import
  | ImportBinding
  | Declarator
  | BitField
  | CSuffix
  | UnpackBinding
  | UnpackPattern
  | UnpackVariable
  | AliasBinding
  | ParameterList
  | Parameter
  | Contract
  | EnumMember
  | TemplateParameterList
  | TemplateParameter
  | Condition;
