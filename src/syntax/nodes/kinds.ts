import type { NodeKind } from '.';

// The keys of a record, so that the compiler reports a kind that is missing here.
const KINDS: Record<NodeKind, 0> = {
  AdjacentStrings: 0, AliasAssignment: 0, AliasBinding: 0, AliasDeclaration: 0, AliasThis: 0, Allocator: 0,
  AnonymousClass: 0, ArrayLiteral: 0, ArrayType: 0, AsmInstruction: 0, AsmStatement: 0, AssertExpression: 0,
  AssignExpression: 0, Attribute: 0, AttributeLabel: 0, BinaryExpression: 0, BitField: 0, BitFieldDeclaration: 0,
  BlockStatement: 0, BreakStatement: 0, CArraySuffix: 0, CFunctionSuffix: 0, CPointerSuffix: 0, CallExpression: 0,
  CaseStatement: 0, CastExpression: 0, Catch: 0, CharacterLiteral: 0, ClassDeclaration: 0, ConditionVariable: 0,
  ConditionalDeclaration: 0, ConditionalExpression: 0, ConditionalStatement: 0, Constructor: 0, ContinueStatement: 0,
  Contract: 0, DeclarationBlock: 0, Declarator: 0, DefaultStatement: 0, DeleteExpression: 0, Destructor: 0,
  DoStatement: 0, EmptyDeclaration: 0, EmptyStatement: 0, EnumDeclaration: 0, EnumMember: 0, ExpressionStatement: 0,
  FloatLiteral: 0, ForStatement: 0, ForeachStatement: 0, ForeachVariable: 0, FunctionDeclaration: 0,
  FunctionLiteral: 0, FunctionType: 0, FundamentalType: 0, GotoStatement: 0, Identifier: 0, IfStatement: 0, Import: 0,
  ImportBinding: 0, ImportDeclaration: 0, ImportExpression: 0, IndexExpression: 0, IntegerLiteral: 0,
  InterfaceDeclaration: 0, Interval: 0, Invariant: 0, IsExpression: 0, KeyValuePair: 0, Keyword: 0, KeywordLiteral: 0,
  LabeledStatement: 0, MemberExpression: 0, MixinDeclaration: 0, MixinExpression: 0, Module: 0, ModuleDeclaration: 0,
  ModuleName: 0, Name: 0, NamedArgument: 0, NewExpression: 0, OldAliasDeclaration: 0, Parameter: 0, ParameterList: 0,
  ParenthesizedExpression: 0, PointerType: 0, Postblit: 0, PostfixExpression: 0, PragmaStatement: 0, QualifiedType: 0,
  ReturnStatement: 0, RvalueExpression: 0, ScopeGuardStatement: 0, StaticAssert: 0, StaticForeachDeclaration: 0,
  StaticIfCondition: 0, StringLiteral: 0, StructDeclaration: 0, StructInitializer: 0, SwitchStatement: 0,
  SynchronizedStatement: 0, TemplateDeclaration: 0, TemplateInstance: 0, TemplateMixin: 0, TemplateParameter: 0,
  TemplateParameterList: 0, ThisExpression: 0, ThrowExpression: 0, TraitsExpression: 0, TryStatement: 0,
  TypeidExpression: 0, Typeof: 0, UnaryExpression: 0, UnionDeclaration: 0, UnitTest: 0, UnpackBinding: 0,
  UnpackDeclaration: 0, UnpackPattern: 0, UnpackVariable: 0, VariableDeclaration: 0, VectorType: 0,
  VersionCondition: 0, VersionSpecification: 0, VoidInitializer: 0, WhileStatement: 0, WithStatement: 0,
};

export const NODE_KINDS: readonly string[] = Object.keys(KINDS);
