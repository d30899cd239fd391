// Turns the imports of `std.typetuple` into imports of `std.meta`, leaving no duplicates.
import {
  childrenOf,
  type Editor,
  type Import,
  type ImportBinding,
  type ImportDeclaration,
  type Node,
  type SourceFile,
} from 'dmeta';
import { NEW_MODULE, OLD_MODULE } from './mentions';
import type { Plan } from './plan';

export function convertImports({ mentions: { file, imports, relays }, hasClash }: Plan, edit: Editor): void {
  const dropped: Import[] = [];
  for (const item of relays) {
    const doomed = item.bindings.filter(isPlainTypeTuple);
    if (doomed.length === item.bindings.length) dropped.push(item);
    else removeItems(item.bindings, doomed, edit);
  }
  for (const item of imports) if (!convert(item, hasClash, file, edit)) dropped.push(item);

  for (const declaration of new Set(dropped.map((item) => file.parentOf(item) as ImportDeclaration))) {
    if (!declaration.imports.every((item) => dropped.includes(item))) removeItems(declaration.imports, dropped, edit);
    else if (/^(Module|BlockStatement|DeclarationBlock)$/.test(file.parentOf(declaration)!.kind))
      edit.removeLine(declaration);
    else edit.replace(declaration, '{}');
  }
}

/** Returns false if nothing is left of the import, which the caller then removes. */
function convert(item: Import, hasClash: boolean, file: SourceFile, edit: Editor): boolean {
  const twins = twinsOf(item, file);
  const hasWholeTwin = twins.some(({ bindings }) => bindings.length === 0);
  if (item.bindings.length === 0 && hasWholeTwin) return false;

  const present = new Set(twins.flatMap(({ bindings }) => bindings.map(spell)));
  const kept = item.bindings.filter((binding) => {
    const isNeedless = present.has(spell(binding)) || (isPlainTypeTuple(binding) && (hasClash || hasWholeTwin));
    if (!isNeedless) present.add(spell(binding));
    return !isNeedless;
  });
  if (item.bindings.length > 0 && !item.alias) {
    const selective = twins.find(({ module, bindings }) => module.text === NEW_MODULE && bindings.length > 0);
    if (selective)
      edit.insertAfter(
        selective,
        kept.map((binding) => `, ${spell(binding)}`),
      );
    if (selective || kept.length === 0) return false;
  }

  edit.replace(item.module, NEW_MODULE);
  if (kept.length > 0)
    removeItems(
      item.bindings,
      item.bindings.filter((binding) => !kept.includes(binding)),
      edit,
    );
  else if (item.bindings.length > 0) edit.remove({ start: item.module.end, end: item.end });
  for (const binding of kept.filter(({ name }) => name.text === 'TypeTuple')) {
    edit.replace(binding.alias?.text === 'AliasSeq' ? binding : binding.name, 'AliasSeq');
  }
  return true;
}

function isPlainTypeTuple({ alias, name }: ImportBinding): boolean {
  return !alias && name.text === 'TypeTuple';
}

function spell({ alias, name }: ImportBinding): string {
  const target = name.text === 'TypeTuple' ? 'AliasSeq' : name.text;
  return alias && alias.text !== target ? `${alias.text} = ${target}` : target;
}

/** The other imports of `std.meta` that have the same attributes as `item`, and reach all that it does. */
function twinsOf(item: Import, file: SourceFile): Import[] {
  const declaration = file.parentOf(item) as ImportDeclaration;
  const parent = file.parentOf(declaration)!;
  if (item.alias || !/^(Module|BlockStatement|DeclarationBlock)$/.test(parent.kind)) return [];
  const siblings = childrenOf(parent);
  const attributesOf = ({ attributes }: ImportDeclaration) =>
    attributes.map((attribute) => file.textOf(attribute)).join();
  const isTwin = (other: Node): other is ImportDeclaration => {
    if (other.kind !== 'ImportDeclaration' || attributesOf(other) !== attributesOf(declaration)) return false;
    const [from, to] = [siblings.indexOf(declaration), siblings.indexOf(other)];
    const between = siblings.slice(Math.min(from, to), Math.max(from, to));
    const mustAdjoin = to > from && parent.kind !== 'Module';
    return between.every(({ kind }) => (mustAdjoin ? kind === 'ImportDeclaration' : kind !== 'AttributeLabel'));
  };
  return siblings
    .filter(isTwin)
    .flatMap(({ imports }) => imports)
    .filter(({ alias, module, start }) => {
      return !alias && (module.text === NEW_MODULE || (module.text === OLD_MODULE && start < item.start));
    });
}

/** Removes some of a list's items, each with one comma. */
function removeItems(items: readonly Node[], doomed: readonly Node[], edit: Editor): void {
  const firstKept = items.findIndex((item) => !doomed.includes(item));
  for (const [index, item] of items.entries()) {
    if (index < firstKept) edit.remove({ start: item.start, end: items[index + 1]!.start });
    else if (doomed.includes(item)) edit.remove({ start: items[index - 1]!.end, end: item.end });
  }
}
