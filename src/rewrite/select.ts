import type { Node } from '../syntax/nodes';
import { sortEdits, type Edit } from './edit';
import type { Proposal } from './round';

export interface Selection {
  readonly accepted: readonly Proposal[];
  readonly edits: readonly Edit[];
}

/** Slot `2n` is the gap before character `n`, and `2n + 1` the character. An edit's outer gaps stay free. */
function slotsOf({ start, end }: Edit): [number, number] {
  return start === end ? [2 * start, 2 * start + 1] : [2 * start + 1, 2 * end];
}

/**
 * Those that replace less go first, so a rewrite that copies text, or puts it into a string, gets it finished.
 * Then inner nodes go before outer ones, and on one node the plugin that is listed first.
 */
function inTurn(proposals: readonly Proposal[]): Proposal[] {
  const reach = new Map<Node, number>();
  for (const { node, edits } of proposals) {
    reach.set(node, edits.reduce((longest, { start, end }) => Math.max(longest, end - start), reach.get(node) ?? 0));
  }
  return proposals.toSorted(({ node: a }, { node: b }) => reach.get(a)! - reach.get(b)! || a.end - b.end || b.start - a.start);
}

/** Chooses proposals that don't overlap. The rest are made again in the next round. */
export function selectProposals(proposals: readonly Proposal[], textLength: number): Selection {
  const taken = new Uint8Array(2 * textLength + 1);
  const isFree = (edit: Edit) => !taken.subarray(...slotsOf(edit)).includes(1);
  const keyOf = ({ start, end, text }: Edit) => `${start} ${end} ${text}`;
  const madeImports = new Set<string>();
  const accepted: Proposal[] = [];
  const edits: Edit[] = [];

  for (const proposal of inTurn(proposals)) {
    const importKey = proposal.importEdits.map(keyOf).join('\n');
    const importEdits = madeImports.has(importKey) ? [] : proposal.importEdits;
    // An import's opening brace goes before the rewrite's own insertions, and its closing brace after them.
    const isBefore = (edit: Edit) => edit.start <= proposal.node.start;
    const own = [...importEdits.filter(isBefore), ...proposal.edits, ...importEdits.filter((edit) => !isBefore(edit))];
    const fits = own.every(isFree);
    if (fits) {
      accepted.push(proposal);
      madeImports.add(importKey);
      for (const edit of own) edits.push(edit);
    }
    // A waiting site makes the sites around it wait too.
    for (const edit of fits ? own : proposal.edits) taken.fill(1, ...slotsOf(edit));
  }
  return { accepted, edits: sortEdits(edits) };
}
