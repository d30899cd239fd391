import type { Node } from './nodes';
import { contains, lastStartingBy } from './range';
import { childrenOf, walk } from './walk';

const NO_PARTS: readonly Node[] = [];

/** Finds a node's parent. Most of a file is never asked about, so blocks are linked one at a time, on the way down. */
export class Parents {
  private readonly parents = new Map<Node, Node>();
  /** For each linked stretch of the tree, its parts, which are linked on their own. They are in order. */
  private readonly linked = new Map<Node, readonly Node[]>();

  constructor(private readonly root: Node) {}

  of(node: Node): Node | undefined {
    let parent = this.parents.get(node);
    for (let part: Node | undefined = this.root; !parent && part && part !== node && contains(part, node);) {
      const parts: readonly Node[] = this.linked.get(part) ?? this.link(part);
      parent = this.parents.get(node);
      part = parts[lastStartingBy(parts, node.start)];
    }
    return parent;
  }

  private link(top: Node): readonly Node[] {
    const nodes: Node[] = [];
    walk(top, (node) => {
      const isPart =
        node !== top && (top === this.root || node.kind === 'BlockStatement' || node.kind === 'DeclarationBlock');
      if (isPart) nodes.push(node);
      else for (const child of childrenOf(node)) this.parents.set(child, node);
      return !isPart;
    });
    // The copy drops the spare room of an array that has grown, which is most of a short one.
    const parts = nodes.length > 0 ? nodes.toSorted((a, b) => a.start - b.start) : NO_PARTS;
    this.linked.set(top, parts);
    return parts;
  }
}
