// Finds the nodes that edits are about.
import { isCustom } from '../syntax/categories';
import type { Node } from '../syntax/nodes';
import { contains, lastStartingBy, type Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { childrenOf, walk } from '../syntax/walk';
import { isBranch } from './grouping';

const LONG_LIST = 16;
const longLists = new WeakMap<Node, Node[]>();

/** A node's children by their places. A long list is kept, since each of its items may be a site. */
export function partsOf(node: Node): readonly Node[] {
  const known = longLists.get(node);
  if (known) return known;
  const parts = childrenOf(node).sort((a, b) => a.start - b.start);
  if (parts.length > LONG_LIST) longLists.set(node, parts);
  return parts;
}

/** `top` and the nodes below it that hold `range`, outermost first. */
export function pathTo(top: Node, range: Range): Node[] {
  const path = [top];
  for (;;) {
    const parts = partsOf(path.at(-1)!);
    const part = parts[lastStartingBy(parts, range.start)];
    if (!part || !contains(part, range)) return path;
    path.push(part);
  }
}

/** `range` with the space and comments on both sides. */
export function withGaps(file: SourceFile, range: Range): Range {
  return { start: file.tokenBefore(range)?.end ?? 0, end: file.tokenAfter(range).start };
}

const STATEMENT =
  /(Statement|Declaration)$|^(Constructor|Destructor|Postblit|Allocator|Invariant|UnitTest|StaticAssert|TemplateMixin|Alias(This|Assignment)|DeclarationBlock|AttributeLabel|VersionSpecification)$/;

/** Whether this is a whole statement or declaration. */
export function isStatement(node: Node): boolean {
  return STATEMENT.test(node.kind);
}

export function isExpression({ kind }: Node): boolean {
  return /(Expression|Literal)$|^(Identifier|TemplateInstance|AdjacentStrings)$/.test(kind);
}

/** The expression or statement, in or around `near`, that is exactly `range`. */
export function nodeAt(file: SourceFile, near: Node, range: Range): Node | undefined {
  let top: Node | undefined = near;
  while (top && !contains(top, range)) top = file.parentOf(top);
  const node = top && pathTo(top, range).find((part) => contains(range, part) && isWhole(part));
  return node && range.end > range.start ? node : undefined;
}

/** As `nodeAt`, for many ranges. In a long chain each search is as deep as the chain, so after a few they are indexed. */
export function nodeFinder(file: SourceFile, near: Node): (range: Range) => Node | undefined {
  const keyOf = ({ start, end }: Range) => `${start} ${end}`;
  const index = new Map<string, Node>();
  let searches = 0;
  return (range) => {
    if (++searches <= LONG_LIST || !contains(near, range)) return nodeAt(file, near, range);
    if (index.size === 0)
      walk(near, (node) => void (isWhole(node) && !index.has(keyOf(node)) && index.set(keyOf(node), node)));
    return range.end > range.start ? index.get(keyOf(range)) : undefined;
  };
}

function isWhole(node: Node): boolean {
  return isExpression(node) || isStatement(node) || (isCustom(node) && node.standsFor !== undefined);
}

/**
 * The node that a rewrite may make into something else: the visited one, or the first around it that holds all of
 * the sorted `edits`, or the statement inside it that does. All else is the rewrite's surroundings.
 */
export function hostOf(file: SourceFile, visited: Node, edits: readonly Range[]): Node {
  const [first, last] = [edits[0], edits.at(-1)];
  if (!first || !last) return visited;
  const hull = { start: first.start, end: last.end };
  let host = visited;
  const holdsAll = () => contains(host, hull) || contains(withGaps(file, host), hull);
  const isPart = () => host.kind === 'Name' || host.kind === 'Keyword' || host.kind === 'Attribute';
  while (host.kind !== 'Module' && (isPart() || !holdsAll())) host = file.parentOf(host) ?? file.tree;
  // An insertion at the edge of a statement may as well be meant for what is around it.
  const reach = { start: hull.start - +(first.start === first.end), end: hull.end + +(last.start === last.end) };
  if (!isExpression(host)) host = pathTo(host, reach).findLast(isStatement) ?? host;
  return unitOf(file, host);
}

/** `node`, or what is around it if the grammar draws no firm line between the two. */
function unitOf(file: SourceFile, node: Node): Node {
  const parent = file.parentOf(node);
  if (parent?.kind === 'ExpressionStatement') return parent;
  // Adjacent strings are already links of the chain that they stand in.
  if (node.kind === 'AdjacentStrings' && parent?.kind === 'BinaryExpression' && parent.operator === '~') return parent;
  // Attributes before a plugin's declaration have a block of their own, without braces.
  if (parent?.kind === 'DeclarationBlock' && parent.attributes.at(-1)?.end === file.tokenBefore(node)?.end)
    return parent;
  // A plugin's expression can end a statement that then has no `;`.
  for (let outer: Node | undefined = parent; isCustom(node) && outer?.end === node.end; outer = file.parentOf(outer)) {
    if (isStatement(outer)) return isStatement(node) || isBranch(parent, node) ? node : outer;
  }
  // Braces that hold no other statement then read as a struct initializer, until it has its `;`.
  for (let outer: Node | undefined = parent; isCustom(node) && outer; outer = file.parentOf(outer)) {
    if (outer.kind === 'StructInitializer') return outer;
    if (outer.end !== node.end) break;
  }
  return node;
}
