// What stands after the `=`, and when nothing there can mean the same.
import { find, type Declarator, type OldAliasDeclaration, type Range, type SourceFile } from 'dmeta';
import { isUnique, spellSuffixes } from '../c-types';

export type Target = readonly (string | Range)[];

/** Before `alias`, these mean the same in both forms. A qualifier, for one, changes the type only in the old form. */
const NEUTRAL = [
  'private',
  'package',
  'protected',
  'public',
  'export',
  'extern',
  'deprecated',
  'static',
  'final',
  '__gshared',
  'align',
  'pragma',
  '@',
  'ref',
  'pure',
  'nothrow',
  '@nogc',
  '@safe',
  '@trusted',
  '@system',
];
/** These mean the same before a function type and after it. */
const MOVABLE = ['pure', 'nothrow', '@nogc'];
const STATEMENT_PARENT = /Statement$|^Catch$/;

export function keywordOf(node: OldAliasDeclaration, file: SourceFile): Range {
  return file.tokenAfter(node.attributes.at(-1) ?? { start: node.start, end: node.start });
}

/** As in `alias int F(int);`, which is no pointer. */
export function isFunctionType({ cSuffixes }: Declarator): boolean {
  return cSuffixes.at(-1)?.kind === 'CFunctionSuffix';
}

export function obstacle(node: OldAliasDeclaration, file: SourceFile): string | undefined {
  const { attributes, type, declarators } = node;
  const attribute = attributes.find(({ name }) => !NEUTRAL.includes(name));
  if (attribute) return `\`${attribute.name}\` before \`alias\` may mean something else in the new form`;
  if (declarators.some((item) => item.initializer ?? item.templateParameters))
    return 'the alias has both a type and a value';
  if (declarators.length > 1 && find(type, isUnique))
    return 'a second copy of the target may be another type or symbol';
  if (declarators.some(holdsBareFunction)) return 'D has no way to write this function type';
  return declarators.some(isFunctionType) ? obstacleToFunctionType(node, file) : undefined;
}

function holdsBareFunction({ cSuffixes }: Declarator): boolean {
  return cSuffixes.some(
    ({ kind }, index) => cSuffixes[index - 1]?.kind === 'CFunctionSuffix' && kind !== 'CPointerSuffix',
  );
}

/** After `=`, the compilers read only `BasicType(parameters) attributes` as a function type. */
function obstacleToFunctionType(node: OldAliasDeclaration, file: SourceFile): string | undefined {
  const { attributes, typeAttributes, type, declarators } = node;
  if (!declarators.every(isFunctionType)) return 'only some of the names are function types';
  const suffixes = declarators.flatMap(({ cSuffixes }) => cSuffixes);
  if (['PointerType', 'ArrayType', 'FunctionType'].includes(type.kind) || suffixes.length > declarators.length) {
    return 'after `=`, a function type cannot return a pointer, an array or a delegate';
  }
  const trailing = suffixes.flatMap((suffix) => (suffix.kind === 'CFunctionSuffix' ? suffix.memberAttributes : []));
  const attribute =
    typeAttributes.find(({ name }) => name !== 'extern' && !MOVABLE.includes(name)) ??
    trailing.find(({ name }) => name === 'return' || name === 'scope');
  if (attribute) return `after \`=\`, a function type cannot keep this \`${attribute.name}\``;
  if (!typeAttributes.some(({ name }) => name === 'extern')) return undefined;
  const canLead =
    !STATEMENT_PARENT.test(file.parentOf(node)!.kind) && !attributes.some(({ name }) => name === 'extern');
  return canLead ? undefined : 'the linkage of a function type must go before `alias`, and here it cannot';
}

export function targetOf({ typeAttributes, type }: OldAliasDeclaration, declarator: Declarator): Target {
  const { cSuffixes } = declarator;
  if (isFunctionType(declarator)) {
    return [
      type,
      ...cSuffixes,
      ...typeAttributes.filter(({ name }) => name !== 'extern').map(({ name }) => ` ${name}`),
    ];
  }
  // The keyword `function` stands for the `*` that follows a parameter list.
  return [{ start: (typeAttributes[0] ?? type).start, end: type.end }, ...spellSuffixes(cSuffixes)];
}
