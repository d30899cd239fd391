// A site is the piece of code that is replaced as a whole for the `...` in it: a list, a chain or a statement.
import {
  contains,
  type Attribute,
  type BinaryExpression,
  type ExpressionStatement,
  type ForeachStatement,
  type Node,
  type Range,
  type SourceFile,
  type TemplateInstance,
} from 'dmeta';
import { continuesChain, linksOf } from './chains';
import { isDots, isMap, isRange, type IntegerRange, type MapNode, type OwnNode } from './syntax';

export type Site = { readonly markers: readonly OwnNode[] } & (
  | { readonly form: 'list'; readonly node: Node; readonly items: readonly Node[] }
  | { readonly form: 'chain'; readonly node: BinaryExpression }
  | { readonly form: 'statement'; readonly node: ExpressionStatement; readonly map: MapNode }
  | { readonly form: 'loop'; readonly node: ForeachStatement; readonly map: MapNode }
  | { readonly form: 'sequence'; readonly node: Node; readonly map: MapNode; readonly attributes: readonly Attribute[] }
  | { readonly form: 'range'; readonly node: TemplateInstance | IntegerRange; readonly range: IntegerRange }
);

export type SiteOf<Form extends Site['form']> = Extract<Site, { form: Form }>;

export function withoutParentheses(node: Node): Node {
  while (node.kind === 'ParenthesizedExpression') node = node.expression;
  return node;
}

/** The map that a list's item is. Parentheses around one change nothing. */
export function mapIn(item: Node | null | undefined): MapNode | undefined {
  const inner = item && withoutParentheses(item);
  return inner && isMap(inner) ? inner : undefined;
}

function itemsOf(node: Node): readonly Node[] {
  // D makes one call of `m[i] = x` or `-m[i]`, but not if `m[i]` is a mixin of its own.
  const operand =
    node.kind === 'AssignExpression' ? node.left : node.kind === 'UnaryExpression' ? node.operand : undefined;
  if (operand?.kind === 'IndexExpression') return operand.arguments;
  if (node.kind === 'ArrayLiteral') return node.elements;
  if (node.kind === 'StructInitializer') return node.fields;
  if (node.kind === 'CaseStatement') return node.values;
  // A pragma can be mixed in only as a whole statement or declaration.
  if (node.kind === 'PragmaStatement' && node.body.kind === 'EmptyStatement') return node.pragma.arguments;
  if (node.kind === 'EmptyDeclaration' && node.attributes.length === 1) return node.attributes[0]!.arguments;
  return ('arguments' in node && node.arguments) || [];
}

/** The site whose code `node` is, if it is one. */
export function siteAt(file: SourceFile, node: Node): Site | undefined {
  if (node.kind === 'BinaryExpression') {
    const markers = continuesChain(file.parentOf(node), node)
      ? []
      : linksOf(node)
          .map(({ operand }) => operand)
          .filter(isDots);
    return markers.length > 0 ? { form: 'chain', node, markers } : undefined;
  }
  if (node.kind === 'ExpressionStatement' || (node.kind === 'ForeachStatement' && !node.isStatic)) {
    const map = mapIn(node.kind === 'ExpressionStatement' ? node.expression : node.aggregate);
    if (!map) return undefined;
    return node.kind === 'ExpressionStatement'
      ? { form: 'statement', node, map, markers: [map] }
      : { form: 'loop', node, map, markers: [map] };
  }
  const range = rangeAt(file, node);
  if (range) return { form: 'range', node: node as TemplateInstance | IntegerRange, range, markers: [range] };

  const belongsToParent =
    (node.kind === 'Attribute' || node.kind === 'IndexExpression') && itemsOf(file.parentOf(node)!) === node.arguments;
  const items = belongsToParent ? [] : itemsOf(node);
  const markers = items.flatMap((item) => mapIn(item) ?? []);
  if (markers.length > 0) return { form: 'list', node, items, markers };
  const map = mapIn(node);
  if (!map || !standsAlone(file, node)) return undefined;
  // In `alias C = const Types...`, the grammar gives `const` to the alias, and D ignores it on a sequence.
  const parent = file.parentOf(node)!;
  return {
    form: 'sequence',
    node,
    map,
    attributes: parent.kind === 'AliasBinding' ? parent.attributes : [],
    markers: [map],
  };
}

/** `AliasSeq!(lo .. hi)` is replaced whole. Among other arguments, or for another template, only the range is. */
function rangeAt(file: SourceFile, node: Node): IntegerRange | undefined {
  const soleRange = (instance: Node | undefined) => {
    if (instance?.kind !== 'TemplateInstance' || file.textOf(instance.template) !== 'AliasSeq') return undefined;
    const [first, ...others] = instance.arguments;
    return first && others.length === 0 && isRange(first) ? first : undefined;
  };
  return isRange(node) ? (soleRange(file.parentOf(node)) ? undefined : node) : soleRange(node);
}

/** Whether this map, with its parentheses, is a sequence of its own and not part of a list. */
function standsAlone(file: SourceFile, node: Node): boolean {
  const parent = file.parentOf(node)!;
  switch (parent.kind) {
    case 'AliasBinding':
    case 'AliasAssignment':
    case 'Typeof':
      return true;
    case 'Declarator': {
      const declaration = file.parentOf(parent)!;
      return 'attributes' in declaration && declaration.attributes.some(({ name }) => name === 'enum');
    }
    case 'ForeachStatement':
      return parent.isStatic;
    case 'StaticForeachDeclaration':
      return true;
    case 'MemberExpression':
    case 'IndexExpression':
      return parent.object === node;
    default:
      return false;
  }
}

/** The site that `marker` belongs to, and whether another site holds it. */
export function siteOf(file: SourceFile, marker: OwnNode): { site: Site | undefined; isInner: boolean } {
  const around = [marker, ...file.ancestorsOf(marker)].flatMap((node) => siteAt(file, node) ?? []);
  const index = around.findIndex(({ markers }) => markers.includes(marker));
  return {
    site: around[index],
    isInner: index >= 0 && around.slice(index + 1).some((outer) => contains(regionOf(outer), marker)),
  };
}

/** The text that a site replaces. A `case` keeps its statements. */
export function regionOf(site: Site): Range {
  const { node } = site;
  if (site.form === 'sequence' && site.attributes[0]) return { start: site.attributes[0].start, end: node.end };
  return site.form === 'list' && node.kind === 'CaseStatement'
    ? { start: node.start, end: site.items.at(-1)!.end }
    : node;
}
