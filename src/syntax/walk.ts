import type { Node, NodeKind, NodeOf } from './nodes';

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'kind' in value && 'start' in value;
}

function pushChildren(node: Node, into: Node[]): void {
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== 'object' || value === null) continue;
    if (Array.isArray(value)) {
      for (const item of value) if (isNode(item)) into.push(item);
    } else if (isNode(value)) into.push(value);
  }
}

/** A node's children: the nodes in its fields and in its lists. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  pushChildren(node, children);
  return children;
}

/**
 * Visits `root` and all below it, parents first. Return `false` to leave out a node's children.
 * It keeps its own stack, because a long chain such as `a ~ b ~ …` is as deep as it is long.
 */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    let first = pending.length;
    pushChildren(node, pending);
    for (let last = pending.length - 1; first < last; first++, last--) {
      const child = pending[first]!;
      pending[first] = pending[last]!;
      pending[last] = child;
    }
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

/** As `find`, for every node of one kind. */
export function findAll<Kind extends NodeKind>(root: Node, kind: Kind, enters?: (node: Node) => boolean): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  walk(root, (node) => {
    if (node.kind === kind) found.push(node as NodeOf<Kind>);
    return node === root || (enters?.(node) ?? true);
  });
  return found;
}
