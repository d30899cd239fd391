import { QUALIFIERS } from '../syntax/categories';
import type { FundamentalTypeName } from '../syntax/lexer/token-kinds';
import type { Qualifier } from '../syntax/nodes';
import type { Definition } from './definition';

/** `size_t` and `ptrdiff_t` keep their names, since their width depends on the target. */
export type ScalarName = FundamentalTypeName | 'size_t' | 'ptrdiff_t';

type Shape =
  | { readonly kind: 'unknown' }
  | { readonly kind: 'fundamental'; readonly name: ScalarName }
  | { readonly kind: 'pointer' | 'slice' | 'staticArray' | 'associativeArray'; readonly element: TypeInfo }
  | { readonly kind: 'aggregate' | 'enum'; readonly definition: Definition }
  | { readonly kind: 'function' | 'delegate'; readonly returnType: TypeInfo };

/**
 * A type, as far as declarations show it. A template's type parameter is `unknown`, so `T[]` is a `slice` of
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

/** What holds of a type that is either `a` or `b`. A qualifier of either is kept. */
export function eitherType(a: TypeInfo, b: TypeInfo): TypeInfo {
  if (a === b) return a;
  let common = UNKNOWN_TYPE;
  if (a.kind === b.kind) {
    if ('element' in a && 'element' in b) common = { ...a, element: eitherType(a.element, b.element) };
    else if ('returnType' in a && 'returnType' in b)
      common = { ...a, returnType: eitherType(a.returnType, b.returnType) };
    else if ('name' in a && 'name' in b && a.name === b.name) common = a;
    else if ('definition' in a && 'definition' in b && a.definition.node === b.definition.node) common = a;
  }
  return qualify(common, [...a.qualifiers, ...b.qualifiers]);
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
