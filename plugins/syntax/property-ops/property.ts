// Tells a getter with a setter from everything that D can update by itself.
import { isAggregate, type Context, type Definition, type Node, type TypeInfo } from 'dmeta';
import { isInert } from './effects';

export interface Property {
  /** `obj.x` or `x`. */
  readonly target: Node;
  /** The value before the dot. `isHandle` if a copy of it reaches the same property. */
  readonly object?: { readonly node: Node; readonly type: TypeInfo; readonly isHandle: boolean };
  readonly type: TypeInfo;
  /** Whether the getter's result may be `const` or the like. */
  readonly mayBeQualified: boolean;
}

export function propertyIn(target: Node, context: Context): Property | undefined {
  if (target.kind === 'ParenthesizedExpression') return propertyIn(target.expression, context);
  const { names } = context;
  const named = target.kind === 'TemplateInstance' ? target.template : target;
  if (named.kind !== 'Identifier' && named.kind !== 'MemberExpression') return undefined;
  const functions = names.meaningOf(target);
  if (functions.kind !== 'symbol') return undefined;

  const node = named.kind === 'MemberExpression' ? named.object : null;
  const before = node && names.valueOf(node);
  // As in `obj.Base.x`, what stands before the dot may be no value, and is then written twice.
  if (node && before?.kind !== 'value' && !isInert(node, context, true)) return undefined;
  const takesObject = (each: Definition) => before?.kind === 'value' && isFree(each);
  const taking = (count: number) =>
    functions.definitions.filter((each) => mayTake(each, count + Number(takesObject(each))));
  const getters = taking(0);
  if (getters.length === 0 || taking(1).length === 0) return undefined;
  if (getters.some(({ node, attributes }) => node.kind !== 'FunctionDeclaration' || attributes.includes('ref')))
    return undefined;
  const result = names.valueOf(target);
  if (result.kind !== 'value' || !hasBuiltInOperators(result.type, context)) return undefined;

  const isInferred = getters.some(({ node }) => node.kind === 'FunctionDeclaration' && !node.returnType);
  const object =
    node && before?.kind === 'value'
      ? { node, type: before.type, isHandle: isReference(before.type) && !getters.some(takesObject) }
      : undefined;
  return { target, object, type: result.type, mayBeQualified: isInferred || result.type.qualifiers.length > 0 };
}

function isFree({ file, node }: Definition): boolean {
  return ![...file.ancestorsOf(node)].some(
    (outer) =>
      isAggregate(outer) || outer.kind === 'AnonymousClass' || (outer.kind === 'TemplateDeclaration' && outer.isMixin),
  );
}

function mayTake({ node }: Definition, count: number): boolean {
  if (node.kind !== 'FunctionDeclaration') return true;
  const { items } = node.parameters;
  const required = items.filter((item) => item.kind !== 'Parameter' || !(item.default || item.isVariadic));
  return required.length <= count && count <= items.length;
}

/** A struct or a class either has the operator, which D calls on the getter's result, or lacks it as a variable too. */
function hasBuiltInOperators(type: TypeInfo, context: Context): boolean {
  if (type.kind !== 'enum') return ['fundamental', 'pointer', 'slice'].includes(type.kind);
  const { node, file } = type.definition;
  if (node.kind !== 'EnumDeclaration') return false;
  const first = node.members?.[0]?.value;
  const given = node.baseType
    ? context.names.meaningOf(node.baseType, file)
    : first && context.names.valueOf(first, file);
  // An enum that names itself as its base would never end.
  return !given || ('type' in given && given.type.kind !== 'enum' && hasBuiltInOperators(given.type, context));
}

function isReference(type: TypeInfo): boolean {
  if (type.kind !== 'aggregate') return type.kind === 'pointer';
  return !['StructDeclaration', 'UnionDeclaration'].includes(type.definition.node.kind);
}
