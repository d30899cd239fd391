import { pushChildren } from './children';
import type { Node, NodeKind, NodeOf } from './nodes';

/** A node's children: the nodes in its fields and in its lists. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  pushChildren(node, children);
  return children.reverse();
}

/**
 * Visits `root` and all below it, parents first. Return `false` to leave out a node's children.
 * It keeps its own stack, because a long chain such as `a ~ b ~ …` is as deep as it is long.
 */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) !== false) pushChildren(node, pending);
  }
}

/** The first node, at or below `root`, that `matches`. `enters` can keep the search out of a node's children. */
export function find(root: Node, matches: (node: Node) => boolean, enters?: (node: Node) => boolean): Node | undefined {
  let found: Node | undefined;
  walk(root, (node) => {
    if (!found && matches(node)) found = node;
    return !found && (node === root || (enters?.(node) ?? true));
  });
  return found;
}

export function holds(root: Node, matches: (node: Node) => boolean): boolean {
  return find(root, matches) !== undefined;
}

/** As `find`, for every node of one kind. */
export function findAll<Kind extends NodeKind>(
  root: Node,
  kind: Kind,
  enters?: (node: Node) => boolean,
): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  walk(root, (node) => {
    if (node.kind === kind) found.push(node as NodeOf<Kind>);
    return node === root || (enters?.(node) ?? true);
  });
  return found;
}
