// Compares the trees before and after a round's edits, around each rewrite.
import type { Node } from '../syntax/nodes';
import { contains, lastAtOrBefore, lastStartingBy, type Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { stringsAround } from '../syntax/token-strings';
import { childrenOf, walk } from '../syntax/walk';
import { newStartsOf } from './edit';
import type { Proposal } from './round';
import type { Selection } from './select';
import { isStatement, partsOf, pathTo, withGaps } from './sites';

/** Names decide between these, so the parser's choice says nothing of the meaning. */
const formOf = ({ kind }: Node) => (kind === 'ArrayType' ? 'IndexExpression' : kind);

export class Surroundings {
  private readonly newStarts: number[];
  /** The nodes whose form a rewrite may change. */
  private readonly reshaped = new Set<Node>();
  /** The new nodes that an edit touches, by their ranges. Of several with one range, the outermost. */
  private readonly touched = new Map<number, Node>();
  private readonly intact = new Set<Node>();
  /** For each edit, the node that its text becomes part of. */
  private readonly hosts: (Node | undefined)[];

  constructor(
    private readonly before: SourceFile,
    private readonly after: SourceFile,
    private readonly selection: Selection,
  ) {
    const { accepted, edits, owners } = selection;
    const starts = (this.newStarts = newStartsOf(edits));
    // An import into a body without braces adds them.
    const braced = new Map<number, Node>();
    for (const { host, edits: own, imports } of accepted) {
      this.reshaped.add(host);
      for (const { start, end } of own) {
        for (const at of start < end ? [start, end - 1] : [start])
          for (const node of pathTo(host, { start: at, end: Math.min(at + 1, end) })) this.reshaped.add(node);
      }
      for (const request of imports) {
        if (!('host' in request)) continue;
        const body = request.host;
        const owner = body.kind !== 'BlockStatement' && before.parentOf(body);
        if (!owner || owner.kind !== 'WithStatement') continue;
        this.reshaped.add(owner);
        braced.set(body.end, owner);
      }
    }
    this.hosts = edits.map(
      (edit, index) => owners[index]?.host ?? (edit.isClosing ? braced.get(before.tokenBefore(edit)!.end) : undefined),
    );
    walk(after.tree, (node) => {
      const { start, end } = withGaps(after, node);
      const last = lastAtOrBefore(starts, end);
      if (last < 0 || starts[last]! + edits[last]!.text.length < start) return false;
      if (!this.touched.has(this.keyOf(node))) this.touched.set(this.keyOf(node), node);
      return true;
    });
  }

  /** Whether the code around the rewrite is read as it was. Undefined if a rewrite around it keeps that from being seen. */
  areKept({ host, edits }: Proposal): boolean | undefined {
    const parent = this.before.parentOf(host);
    if (!parent || edits.length === 0) return true;
    if (this.hasBecomeText(host)) return this.isInReshaped(host) ? undefined : false;
    const range = this.newRangeOf(host);
    if (this.reshaped.has(parent) && parent.kind !== 'Module')
      return this.touched.has(this.keyOf(range)) || this.isInString(host) || undefined;
    const newParent = this.counterpartOf(parent);
    if (!newParent || !this.isMadeOfChildren(range, newParent)) return false;

    // What follows a statement in its list can't change how the list's owner is read.
    const checked: Node[] = [];
    for (let node = parent; !isStatement(node) || !('statements' in node || 'members' in node);) {
      const outer = this.before.parentOf(node);
      if (!outer || this.intact.has(outer) || this.reshaped.has(outer)) break;
      if (!this.counterpartOf(outer)) return false;
      checked.push((node = outer));
    }
    for (const node of checked) this.intact.add(node);
    return true;
  }

  /** Where the character at `offset` is now, unless an edit has replaced it. */
  newOffsetOf(offset: number): number | undefined {
    const index = lastStartingBy(this.selection.edits, offset);
    const edit = this.selection.edits[index];
    if (!edit) return offset;
    return offset < edit.end ? undefined : this.newStarts[index]! + edit.text.length + offset - edit.end;
  }

  private keyOf({ start, end }: Range): number {
    return start * (this.after.text.length + 1) + end;
  }

  private counterpartOf(node: Node): Node | undefined {
    if (node.kind === 'Module') return this.after.tree;
    const key = this.keyOf(this.newRangeOf(node));
    let other = this.touched.get(key);
    while (other && formOf(other) !== formOf(node))
      other = childrenOf(other).find((child) => this.keyOf(child) === key);
    return other;
  }

  /** Whether `range` is one child of `parent`, or else no child reaches over an edge of it. */
  private isMadeOfChildren(range: Range, parent: Node): boolean {
    const parts = partsOf(parent);
    const first = parts[lastStartingBy(parts, range.start)];
    if (first?.start === range.start && first.end === range.end) return true;
    return [range.start, range.end].every((edge) => (parts[lastStartingBy(parts, edge - 1)]?.end ?? 0) <= edge);
  }

  /** Whether `node` was code in a token string that no longer parses, which is no syntax error. */
  private hasBecomeText(node: Node): boolean {
    const literal = stringsAround(this.before, node).at(-1)?.literal;
    const start = literal && this.newOffsetOf(literal.start);
    return start !== undefined && !this.after.codeStrings.some((other) => other.literal.start === start);
  }

  /** Whether another rewrite changes something around the string that `node` is in. */
  private isInReshaped(node: Node): boolean {
    const { literal } = stringsAround(this.before, node).at(-1)!;
    return this.selection.accepted.some(({ host }) => contains(host, literal) && host.start < literal.start);
  }

  private isInString(node: Node): boolean {
    const start = this.edgeOf(node, 'start');
    return (this.after.tokenBefore({ start, end: start })?.end ?? 0) > start;
  }

  /** The tokens that `node` has become. */
  private newRangeOf(node: Node): Range {
    const [from, to] = [this.edgeOf(node, 'start'), this.edgeOf(node, 'end')];
    const { start } = this.after.tokenAfter({ start: from, end: from });
    return { start, end: Math.max(start < to ? 0 : start, this.after.tokenBefore({ start: to, end: to })?.end ?? 0) };
  }

  /** An edge of `node` in the new text. It takes in what rewrites inside the node have written beside it. */
  private edgeOf(node: Node, side: 'start' | 'end'): number {
    const { edits } = this.selection;
    const gaps = withGaps(this.before, node);
    const [low, high] = side === 'start' ? [gaps.start, node.start] : [node.end, gaps.end];
    let edge: number | undefined;
    for (let index = lastStartingBy(edits, high); index >= 0 && edits[index]!.end >= low; index--) {
      const host = this.hosts[index];
      if (!host || !contains(node, host)) continue;
      if (side === 'start') edge = this.newStarts[index];
      else edge ??= this.newStarts[index]! + edits[index]!.text.length;
    }
    if (edge !== undefined) return edge;
    const offset = side === 'start' ? node.start : node.end - 1;
    const moved = this.newOffsetOf(offset) ?? this.newStarts[lastStartingBy(edits, offset)]!;
    return moved + +(side === 'end');
  }
}
