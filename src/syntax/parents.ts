import type { Node } from './nodes';
import { contains, lastAtOrBefore } from './range';
import { childrenOf, walk } from './walk';

/** The parts of a linked stretch of the tree that are not linked inside yet, in order. */
interface Parts {
  readonly nodes: readonly Node[];
  readonly starts: readonly number[];
}

/** Finds a node's parent. Most of a file is never asked about, so blocks are linked one at a time, on the way down. */
export class Parents {
  private readonly parents = new Map<Node, Node>();
  private readonly linked = new Map<Node, Parts>();

  constructor(private readonly root: Node) {}

  of(node: Node): Node | undefined {
    let parent = this.parents.get(node);
    for (let part: Node | undefined = this.root; !parent && part && part !== node && contains(part, node);) {
      const { nodes, starts }: Parts = this.linked.get(part) ?? this.link(part);
      parent = this.parents.get(node);
      part = nodes[lastAtOrBefore(starts, node.start)];
    }
    return parent;
  }

  private link(top: Node): Parts {
    const nodes: Node[] = [];
    walk(top, (node) => {
      const isPart =
        node !== top && (top === this.root || node.kind === 'BlockStatement' || node.kind === 'DeclarationBlock');
      if (isPart) nodes.push(node);
      else for (const child of childrenOf(node)) this.parents.set(child, node);
      return !isPart;
    });
    nodes.sort((a, b) => a.start - b.start);
    const parts = { nodes, starts: nodes.map(({ start }) => start) };
    this.linked.set(top, parts);
    return parts;
  }
}
