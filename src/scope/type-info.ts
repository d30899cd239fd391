import { QUALIFIERS } from '../syntax/categories';
import type { FundamentalTypeName } from '../syntax/lexer/token-kinds';
import type { Qualifier } from '../syntax/nodes';
import type { Definition } from './definition';

/** `size_t` and `ptrdiff_t` keep their names, since their width depends on the target. */
export type ScalarName = FundamentalTypeName | 'size_t' | 'ptrdiff_t';

type Shape =
  | {
      readonly kind: 'unknown';
      /** @internal If it is known to be one of a few types. */
      readonly alternatives?: readonly TypeInfo[];
    }
  | { readonly kind: 'fundamental'; readonly name: ScalarName }
  | {
      readonly kind: 'pointer' | 'slice' | 'staticArray' | 'associativeArray';
      readonly element: TypeInfo;
      /** @internal */
      readonly key?: TypeInfo;
    }
  | { readonly kind: 'aggregate' | 'enum'; readonly definition: Definition }
  | { readonly kind: 'function' | 'delegate'; readonly returnType: TypeInfo };

/**
 * A type, as far as declarations show it. Inside a template, its type parameter is `unknown`, so `T[]` is a `slice` of
 * `unknown`. `qualifiers` includes those that an enclosing type passes down.
 */
export type TypeInfo = Shape & { readonly qualifiers: readonly Qualifier[] };

export function typeFrom(shape: Shape): TypeInfo {
  return { ...shape, qualifiers: [] };
}

export const UNKNOWN_TYPE = typeFrom({ kind: 'unknown' });

export function scalar(name: ScalarName): TypeInfo {
  return typeFrom({ kind: 'fundamental', name });
}

/** Applies those of `attributes` that are qualifiers. */
export function qualify(type: TypeInfo, attributes: readonly string[]): TypeInfo {
  if (!QUALIFIERS.some((qualifier) => attributes.includes(qualifier))) return type;
  const all = [...attributes, ...type.qualifiers];
  const qualifiers = QUALIFIERS.filter((qualifier): qualifier is Qualifier => all.includes(qualifier));
  return 'element' in type
    ? { ...type, qualifiers, element: qualify(type.element, attributes) }
    : { ...type, qualifiers };
}

const MAX_ALTERNATIVES = 12;

/** The types that `type` may be. */
export function alternativesOf(type: TypeInfo): readonly TypeInfo[] {
  return (type.kind === 'unknown' && type.alternatives?.map((each) => qualify(each, type.qualifiers))) || [type];
}

export function isInformative(type: TypeInfo): boolean {
  return type.kind !== 'unknown' || type.alternatives !== undefined;
}

/** What holds of a type that is either `a` or `b`. A qualifier of either is kept. */
export function eitherType(a: TypeInfo, b: TypeInfo): TypeInfo {
  return a === b ? a : qualify(sharedShape(a, b, eitherType) ?? oneOfTypes(a, b), [...a.qualifiers, ...b.qualifiers]);
}

/** The type that `a` and `b` are both converted to, as in `c ? a : b`. For numbers and classes it may be a third. */
export function commonType(a: TypeInfo, b: TypeInfo): TypeInfo {
  if (a === b) return a;
  const keepsItsType = (type: TypeInfo) =>
    type.kind === 'slice' || (type.kind === 'aggregate' && type.definition.node.kind === 'StructDeclaration');
  const isEither = [...alternativesOf(a), ...alternativesOf(b)].every(keepsItsType);
  const common = sharedShape(a, b, commonType) ?? (isEither ? oneOfTypes(a, b) : UNKNOWN_TYPE);
  return qualify(common, [...a.qualifiers, ...b.qualifiers]);
}

function sharedShape(a: TypeInfo, b: TypeInfo, merge: typeof eitherType): TypeInfo | undefined {
  if (a.kind !== b.kind) return undefined;
  if ('element' in a && 'element' in b)
    return { ...a, element: merge(a.element, b.element), key: a.key && b.key && merge(a.key, b.key) };
  if ('returnType' in a && 'returnType' in b) return { ...a, returnType: merge(a.returnType, b.returnType) };
  if ('name' in a && 'name' in b) return a.name === b.name ? a : undefined;
  if (!('definition' in a && 'definition' in b) || a.definition.node !== b.definition.node) return undefined;
  // Two instances of one template have in common what the template says.
  return a.definition.instance === b.definition.instance
    ? a
    : { ...a, definition: { ...a.definition, instance: undefined } };
}

function oneOfTypes(a: TypeInfo, b: TypeInfo): TypeInfo {
  const alternatives = [...alternativesOf(a)];
  for (const type of alternativesOf(b)) {
    const index = alternatives.findIndex((other) => sharedShape(type, other, eitherType));
    if (index < 0) alternatives.push(type);
    else alternatives[index] = eitherType(alternatives[index]!, type);
  }
  const isOpen = alternatives.length > MAX_ALTERNATIVES || alternatives.some(({ kind }) => kind === 'unknown');
  return isOpen ? UNKNOWN_TYPE : typeFrom({ kind: 'unknown', alternatives });
}

const PROMOTED_TO_INT: readonly ScalarName[] = ['bool', 'byte', 'ubyte', 'short', 'ushort', 'char', 'wchar', 'int'];
const BY_RANK: readonly ScalarName[] = [
  'int',
  'uint',
  'ptrdiff_t',
  'size_t',
  'long',
  'ulong',
  'float',
  'double',
  'real',
];

function promoted(type: TypeInfo): ScalarName | undefined {
  if (type.kind !== 'fundamental') return undefined;
  if (PROMOTED_TO_INT.includes(type.name)) return 'int';
  return type.name === 'dchar' ? 'uint' : BY_RANK.find((name) => name === type.name);
}

/** The type of `a + b`, for built-in numbers. */
export function arithmeticType(a: TypeInfo, b: TypeInfo): TypeInfo {
  const names = [promoted(a), promoted(b)];
  if (names.includes(undefined)) return UNKNOWN_TYPE;
  const dependsOnTarget =
    (names.includes('size_t') && names.includes('long')) || (names.includes('ptrdiff_t') && names.includes('uint'));
  return dependsOnTarget ? UNKNOWN_TYPE : scalar(BY_RANK.findLast((name) => names.includes(name))!);
}
