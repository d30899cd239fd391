// Reads a `static opCall` as a factory: what builds its result, and whether a constructor could do the same.
import {
  contains,
  find,
  findAll,
  hasAttribute,
  staysInFunction,
  type BlockStatement,
  type CallExpression,
  type Context,
  type Declarator,
  type FunctionDeclaration,
  type Identifier,
  type Node,
  type ReturnStatement,
  type StructDeclaration,
  type VariableDeclaration,
} from 'dmeta';
import { faultInAssignments } from './assignments';
import { isOwnType } from './own-type';

export interface Factory {
  readonly node: FunctionDeclaration;
  readonly body: BlockStatement;
  readonly returns: readonly ReturnStatement[];
  /** The `S(…)` that it returns or starts from. */
  readonly delegation?: CallExpression;
  /** The local that it builds and returns. */
  readonly result?: {
    readonly declaration: VariableDeclaration;
    readonly declarator: Declarator;
    readonly uses: readonly Identifier[];
  };
}

/** The factory, or why it is none. */
export function readFactory(node: FunctionDeclaration, struct: StructDeclaration, context: Context): Factory | string {
  const { body } = node;
  const fault = faultInSignature(node, struct, context);
  if (fault) return fault;
  if (body?.kind !== 'BlockStatement') return 'it has no block as its body';
  if (
    find(
      node,
      (inner) => inner.kind.includes('Mixin') || (inner.kind === 'KeywordLiteral' && inner.text.endsWith('FUNCTION__')),
    )
  ) {
    return 'it holds a mixin or uses its own name';
  }

  const returns = findAll(body, 'ReturnStatement', staysInFunction);
  const delegationIn = (value: Node | null | undefined) =>
    value?.kind === 'CallExpression' && isOwnType(value.callee, struct, context) ? value : undefined;
  const [first] = returns;
  const last = body.statements.at(-1);
  const delegation = returns.length === 1 && first === last ? delegationIn(first?.value) : undefined;
  const factory = delegation
    ? { node, body, returns, delegation }
    : readResult({ node, body, returns }, struct, context, delegationIn);
  if (typeof factory === 'string') return factory;

  const ownType = factory.result?.declaration.type ?? factory.delegation?.callee;
  if (find(body, (inner) => inner.kind === 'Typeof' && inner.operand === null && inner !== ownType))
    return 'it uses `typeof(return)`';
  if (factory.delegation && find(body, ({ kind }) => /^(Labeled|Switch)Statement$/.test(kind)))
    return 'a constructor cannot call another after a label or a `switch`';
  return faultInAssignments(factory, struct, context) ?? factory;
}

function faultInSignature(node: FunctionDeclaration, struct: StructDeclaration, context: Context): string | undefined {
  const parameters = node.parameters.items.filter((item) => item.kind === 'Parameter');
  const maybeAbsent = ({ type, default: preset, isVariadic }: (typeof parameters)[number]) =>
    !type ||
    preset ||
    isVariadic ||
    (node.templateParameters && ['sequence', 'unknown'].includes(context.names.meaningOf(type).kind));
  if (parameters.every(maybeAbsent)) return 'it can be called without arguments, which a constructor cannot';
  if ((node.returnType && !isOwnType(node.returnType, struct, context)) || hasAttribute(node, 'ref'))
    return 'it returns something other than a new value of its struct';
  if (!hasAttribute(node, 'static')) return 'its `static` comes from a label or a block';
  const first = parameters[0]!.type && context.names.meaningOf(parameters[0]!.type);
  const takesOwnType =
    first?.kind === 'type' && first.type.kind === 'aggregate' && first.type.definition.node === struct;
  if (takesOwnType && parameters.slice(1).every((parameter) => parameter.default))
    return 'it would become a copy constructor';
  return node.contracts.some(({ keyword }) => keyword === 'out')
    ? "a constructor's `out` contract has no result"
    : undefined;
}

function readResult(
  { node, body, returns }: Factory,
  struct: StructDeclaration,
  context: Context,
  delegationIn: (value: Node | null) => CallExpression | undefined,
): Factory | string {
  const { file, names } = context;
  const declaratorOf = (use: Node | null) =>
    use?.kind === 'Identifier' ? names.definitionsOf(use)?.[0]?.node : undefined;
  const declarator = declaratorOf(returns[0]?.value ?? null);
  const declaration = declarator && file.parentOf(declarator);
  const isOneLocal =
    declarator?.kind === 'Declarator' &&
    declaration?.kind === 'VariableDeclaration' &&
    file.parentOf(declaration) === body;
  if (!isOneLocal || returns.some(({ value }) => declaratorOf(value) !== declarator))
    return 'it does not just build one local value and return it';
  if (declaration.declarators.length > 1 || declaration.attributes.some(({ name }) => name !== 'auto'))
    return 'its result is not a plain local variable';

  const { initializer } = declarator;
  const delegation = delegationIn(initializer);
  const isInit =
    initializer?.kind === 'MemberExpression' &&
    initializer.member.text === 'init' &&
    initializer.object &&
    isOwnType(initializer.object, struct, context);
  const isBlank = !initializer || ['VoidInitializer', 'StructInitializer'].includes(initializer.kind);
  if (
    declaration.type
      ? !isOwnType(declaration.type, struct, context) || !(isBlank || isInit || delegation)
      : !(isInit || delegation)
  ) {
    return 'its result starts as a copy of another value';
  }
  const named = findAll(body, 'Identifier').filter(
    (use) => use.text === declarator.name.text && use.start >= declarator.end,
  );
  const isInNested = (use: Node) => [...file.ancestorsOf(use)].find((outer) => !staysInFunction(outer)) !== node;
  if (named.some((use) => declaratorOf(use) !== declarator || isInNested(use)))
    return 'its result is used under a `with` or in a nested function';
  const runsAfterReturn = (use: Node) =>
    [...file.ancestorsOf(use)].some(
      (outer) =>
        outer.kind === 'ScopeGuardStatement' ||
        (outer.kind === 'TryStatement' && outer.finally && contains(outer.finally, use)),
    );
  if (named.some(runsAfterReturn))
    return 'its result is used in a scope guard or `finally`, which may run after the value is returned';
  const hasPlainFields = names
    .fieldsOf({ file, node: struct })
    ?.map((field) => names.meaningOfDefinition(field))
    .every((field) => 'type' in field && names.isPlainData(field.type));
  if (initializer && !delegation && !hasPlainFields)
    return 'a field may have `@disable this()`, and then a constructor must set it';
  return { node, body, returns, delegation, result: { declaration, declarator, uses: named } };
}
