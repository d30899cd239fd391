// Removes an import once the rewrites of a round have taken away its last use.
import type { Names } from '../scope/names';
import { hasAttribute, isAggregate, isFunction } from '../syntax/categories';
import type { Identifier, Import, ImportBinding, ImportDeclaration, Node } from '../syntax/nodes';
import { contains, type Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { isMixedInElsewhere } from '../syntax/token-strings';
import { walk } from '../syntax/walk';
import type { Edit } from './edit';
import type { Layout } from './layout';

/** A use that a rewrite removes, and the import that it went through. */
export interface Release {
  readonly use: Identifier;
  readonly declaration: ImportDeclaration;
  readonly item: Import | ImportBinding;
  /** The names that `item` brings into sight. */
  readonly provides: readonly string[];
}

/** The import declarations that stand directly in the scopes around `site`, innermost first. */
export function importsAround(file: SourceFile, site: Node): ImportDeclaration[] {
  return [...file.ancestorsOf(site)].flatMap((outer) =>
    itemsOf(outer).filter((item) => item.kind === 'ImportDeclaration'),
  );
}

function itemsOf(node: Node): readonly Node[] {
  return node.kind === 'Module' || node.kind === 'DeclarationBlock'
    ? node.members
    : node.kind === 'BlockStatement'
      ? node.statements
      : [];
}

/** `node` is a name, or a call or an instance that starts with one. */
export function releaseOf(file: SourceFile, names: Names, node: Node): Release | undefined {
  if (node.kind === 'TemplateInstance') return releaseOf(file, names, node.template);
  if (node.kind === 'CallExpression') return releaseOf(file, names, node.callee);
  if (node.kind !== 'Identifier') return undefined;
  const home = names.definitionsOf(node)?.[0]?.file;
  for (const declaration of importsAround(file, node)) {
    for (const item of declaration.imports) {
      const binding = item.bindings.find(({ alias, name }) => (alias ?? name).text === node.text);
      const isWhole = item.bindings.length === 0 && !item.alias && item.module.text === home?.moduleName;
      if (!binding && !isWhole) continue;
      const provides = binding ? [node.text] : namesDeclaredBy(home!);
      return provides && !item.alias && isPrivate(file, declaration)
        ? { use: node, declaration, item: binding ?? item, provides }
        : undefined;
    }
  }
  return undefined;
}

/** An import in a mixin template serves the code that mixes it in. */
function isPrivate(file: SourceFile, declaration: ImportDeclaration): boolean {
  const opens = (node: Node) =>
    'attributes' in node && ['public', 'package', 'protected', 'export'].some((name) => hasAttribute(node, name));
  for (const node of [declaration, ...file.ancestorsOf(declaration)]) {
    if (isFunction(node)) break;
    if (opens(node) || (node.kind === 'TemplateDeclaration' && node.isMixin)) return false;
    if (isMixedInElsewhere(file, node)) return false;
    if (itemsOf(node).some((item) => item.kind === 'AttributeLabel' && item.start < declaration.start && opens(item)))
      return false;
  }
  return true;
}

/** Undefined if the module may offer more than it declares, or if importing it runs a constructor. */
function namesDeclaredBy(module: SourceFile): string[] | undefined {
  const names: string[] = [];
  let isComplete = true;
  walk(module.tree, (node) => {
    if (node.kind === 'ImportDeclaration') {
      isComplete &&= isPrivate(module, node);
      return false;
    }
    if (node.kind === 'Name') names.push(node.text);
    if (/Mixin|structor$/.test(node.kind)) isComplete = false;
    const hasScope = isFunction(node) || isAggregate(node) || node.kind === 'TemplateDeclaration';
    if (!hasScope && node.kind !== 'AliasBinding' && node.kind !== 'Declarator') return true;
    if ('name' in node && node.name) names.push(module.textOf(node.name));
    return false;
  });
  return isComplete ? names : undefined;
}

/** A mixin of one plain string shows all the names that it uses. Any other could use any. */
const OPAQUE_MIXIN = /mixin(?!\s+template\b|\s*\(\s*(?:"[^"\\]*"|`[^`]*`|q\{[^{}]*\})\s*\))/y;

/** `others` are all the edits that may be made with these. An import that one of them touches or may need stays. */
export function removalsFor(
  file: SourceFile,
  layout: Layout,
  releases: readonly Release[],
  others: readonly Edit[],
): Edit[] {
  const gone = releases.flatMap(({ use, item }) => [use, item]);
  const isUnused = ({ declaration, provides }: Release): boolean => {
    // What is declared in a block may be seen around it, as under `static if`, and a class's heirs see into it.
    const around = [...file.ancestorsOf(declaration)];
    const scope = around.find((outer) => isFunction(outer) || outer.kind === 'TemplateDeclaration') ?? file.tree;
    const words = new RegExp(`\\b(?:mixin|${provides.join('|')})\\b`, 'g');
    const unread: Range[] = [...gone, ...file.commentsIn(scope)];
    const isUse = ({ 0: word, index }: RegExpExecArray) => {
      const start = (OPAQUE_MIXIN.lastIndex = scope.start + index);
      if (unread.some((range) => range.start <= start && start < range.end)) return false;
      return word !== 'mixin' || OPAQUE_MIXIN.test(file.text);
    };
    return (
      ![...file.textOf(scope).matchAll(words)].some(isUse) &&
      !others.some((edit) => contains(scope, edit) && edit.text.search(words) >= 0)
    );
  };
  const unused = [...new Map(releases.map((release) => [release.item, release])).values()].filter(isUnused);
  const items = new Set<Node>(unused.map(({ item }) => item));
  return [...new Set(unused.map(({ declaration }) => declaration))].flatMap((declaration) => {
    const ranges = rangesToRemove(file, layout, declaration, items);
    const isTouched = ranges.some(({ start, end }) => others.some((edit) => edit.start <= end && edit.end >= start));
    const losesComment = ranges.some((range) => file.commentsIn(range).length > 0);
    return isTouched || losesComment ? [] : ranges.map(({ start, end }) => ({ start, end, text: '' }));
  });
}

function rangesToRemove(
  file: SourceFile,
  layout: Layout,
  declaration: ImportDeclaration,
  items: ReadonlySet<Node>,
): Range[] {
  const isGone = (item: Import) =>
    items.has(item) || (item.bindings.length > 0 && item.bindings.every((each) => items.has(each)));
  const { imports } = declaration;
  if (imports.every(isGone)) return [withItsSpace(file, layout, declaration)];
  return [
    ...withCommas(imports, isGone),
    ...imports.flatMap((item) => (isGone(item) ? [] : withCommas(item.bindings, (each) => items.has(each)))),
  ];
}

/** An item goes with the comma after it, or with the one before it if nothing is kept after it. */
function withCommas<Item extends Range>(list: readonly Item[], isGone: (item: Item) => boolean): Range[] {
  const lastKept = list.findLastIndex((item) => !isGone(item));
  return list.flatMap((item, index) => {
    if (!isGone(item)) return [];
    return index < lastKept
      ? { start: item.start, end: list[index + 1]!.start }
      : { start: list[index - 1]!.end, end: item.end };
  });
}

/** The whole line if the declaration is alone there, and the blank line after it if that would then be spare. */
function withItsSpace({ text, lines }: SourceFile, layout: Layout, declaration: Range): Range {
  const rest = /[ \t]*(\r?\n([ \t]*\r?\n)?)?/y;
  rest.lastIndex = declaration.end;
  const [, lineEnd, blank = ''] = rest.exec(text)!;
  const lineStart = lines.startOfLine(declaration.start);
  if (!lineEnd) return { start: declaration.start, end: rest.lastIndex };
  if (!layout.startsLine(declaration))
    return { start: lineStart + text.slice(lineStart, declaration.start).trimEnd().length, end: declaration.end };
  const lineBefore = lineStart > 0 ? text.slice(lines.startOfLine(lineStart - 1), lineStart) : '';
  return { start: lineStart, end: rest.lastIndex - (/(^|\{)\s*$/.test(lineBefore) ? 0 : blank.length) };
}
