import path from 'node:path';
import {
  definePlugin,
  find,
  type BitFieldDeclaration,
  type Context,
  type CSuffix,
  type Declarator,
  type Editor,
  type OldAliasDeclaration,
  type Parameter,
  type Range,
  type SourceFile,
  type VariableDeclaration,
} from 'dmeta';
import { isUnique, spellSuffixes } from '../c-types';

const MESSAGE = 'write the whole type before the name';
const BARE_FUNCTION = 'D has no way to write this function type before a name';
const LISTS = ['Module', 'DeclarationBlock', 'BlockStatement', 'CaseStatement', 'DefaultStatement'];

export default definePlugin({
  name: 'c-declarators',
  description: 'Turns C-style array and function pointer declarators into D types',
  page: path.join(__dirname, 'README.md'),
  visitor: {
    VariableDeclaration: convertDeclaration,
    BitFieldDeclaration: convertDeclaration,
    OldAliasDeclaration: convertDeclaration,
    Parameter(node, context) {
      const { type, cSuffixes } = node;
      if (!type || cSuffixes.length === 0) return;
      if (hasBareFunction(cSuffixes)) return context.skip(node, BARE_FUNCTION);
      context.rewrite(node, MESSAGE, (edit) => {
        edit.insertAfter(type, spellSuffixes(cSuffixes));
        reduceToName(node, type, context.file, edit);
      });
    },
  },
});

function convertDeclaration(
  node: VariableDeclaration | BitFieldDeclaration | OldAliasDeclaration,
  context: Context,
): void {
  const { file } = context;
  const { type, declarators } = node;
  const suffixes = declarators.map((item) => (item.kind === 'Declarator' ? item.cSuffixes : []));
  // `alias int F(int);` is still D.
  const isAlias = node.kind === 'OldAliasDeclaration';
  const site = declarators.find((_, index) =>
    suffixes[index]!.some(({ kind }, at, all) => !(isAlias && kind === 'CFunctionSuffix' && at === all.length - 1)),
  );
  if (!type || !site) return;
  if (suffixes.some(hasBareFunction)) return context.skip(site, BARE_FUNCTION);

  const spellings = suffixes.map((list) => list.map((suffix) => file.textOf(suffix)).join(''));
  const startsAnew = (index: number) => index > 0 && spellings[index] !== spellings[index - 1];
  if (declarators.some((_, index) => startsAnew(index))) {
    if (!LISTS.includes(file.parentOf(node)!.kind)) return context.skip(site, 'only one declaration can stand here');
    const head = [...node.attributes, type];
    if (head.some((part) => find(part, isUnique)))
      return context.skip(site, 'a second copy of the type may be another type');
  }
  context.rewrite(site, MESSAGE, (edit) => {
    edit.insertAfter(type, spellSuffixes(suffixes[0]!));
    declarators.forEach((declarator, index) => {
      const before = file.tokenBefore(declarator)!;
      if (startsAnew(index)) {
        edit.replace(before, ';');
        edit.insertBefore(declarator, [{ start: node.start, end: type.end }, spellSuffixes(suffixes[index]!), ' ']);
      }
      if (declarator.kind === 'Declarator' && declarator.cSuffixes.length > 0)
        reduceToName(declarator, before, file, edit);
    });
  });
}

function hasBareFunction(suffixes: readonly CSuffix[]): boolean {
  return suffixes.some(
    ({ kind }, index) => kind === 'CFunctionSuffix' && suffixes[index + 1]?.kind !== 'CPointerSuffix',
  );
}

/** Leaves only the name of the declarator that follows `before`. */
function reduceToName(
  { name, cSuffixes }: Declarator | Parameter,
  before: Range,
  file: SourceFile,
  edit: Editor,
): void {
  const first = file.tokenAfter(before);
  // In `int (a[2])`, a parenthesis closes after the last suffix.
  const end = Math.max(...cSuffixes.map((suffix) => suffix.end), first.kind === '(' ? closingOf(first, file).end : 0);
  if (!name) return edit.remove({ start: before.end, end });
  // `int *a[2]` has its space inside the type.
  const space = first.start === before.end && file.textOf(before) !== ',' ? ' ' : '';
  if (space && file.textOf(before).endsWith('*')) closeUpStars(before, file, edit);
  if (first.start < name.start || space) edit.replace({ start: first.start, end: name.start }, space);
  edit.remove({ start: name.end, end });
}

function closingOf(open: Range, file: SourceFile): Range {
  let token = file.tokenAfter(open);
  while (token.kind !== ')') token = file.tokenAfter(token.kind === '(' ? closingOf(token, file) : token);
  return token;
}

function closeUpStars({ end }: Range, file: SourceFile, edit: Editor): void {
  let start = end;
  while (file.text[start - 1] === '*') start--;
  const gap = { start: file.tokenBefore({ start, end })!.end, end: start };
  if (/^[ \t]+$/.test(file.textOf(gap))) edit.remove(gap);
}
