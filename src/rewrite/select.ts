import type { Node } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { sortEdits, type Edit } from './edit';
import { Layout } from './layout';
import type { ImportPlacer, Proposal } from './round';
import { padded } from './seams';

export interface Selection {
  readonly accepted: readonly Proposal[];
  readonly edits: readonly Edit[];
  /** The rewrite that each edit is part of. An import has none. */
  readonly owners: readonly (Proposal | undefined)[];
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
    reach.set(
      node,
      edits.reduce((longest, { start, end }) => Math.max(longest, end - start), reach.get(node) ?? 0),
    );
  }
  return proposals.toSorted(
    ({ node: a }, { node: b }) => reach.get(a)! - reach.get(b)! || a.end - b.end || b.start - a.start,
  );
}

/** Chooses proposals that don't overlap. The rest are made again in the next round. */
export function selectProposals(proposals: readonly Proposal[], file: SourceFile, imports: ImportPlacer): Selection {
  const taken = new Uint8Array(2 * file.text.length + 1);
  const accepted: Proposal[] = [];
  // Imports can share their places with each other, but not with an edit.
  const [EDIT, IMPORT] = [1, 2];
  const holds = (edit: Edit, mark: number) => taken.subarray(...slotsOf(edit)).includes(mark);

  for (const proposal of inTurn(proposals)) {
    const importEdits = imports.editsFor(proposal.imports);
    const fits =
      !proposal.edits.some((edit) => holds(edit, EDIT) || holds(edit, IMPORT)) &&
      !importEdits.some((edit) => holds(edit, EDIT));
    if (fits) {
      accepted.push(proposal);
      for (const edit of importEdits) taken.fill(IMPORT, ...slotsOf(edit));
    }
    // A waiting site makes the sites around it wait too.
    for (const edit of proposal.edits) taken.fill(EDIT, ...slotsOf(edit));
  }
  const importEdits = imports.editsFor(accepted.flatMap((proposal) => proposal.imports));
  const ownerOf = new Map(accepted.flatMap((proposal) => proposal.edits.map((edit) => [edit, proposal] as const)));
  const edits = sortEdits([...importEdits, ...accepted.flatMap((proposal) => proposal.edits)]);
  // Each rewrite has been kept apart from the old text, but not yet from the others.
  const touch = edits.some((edit, index) => edit.start === edits[index - 1]?.end);
  const owners = edits.map((edit) => ownerOf.get(edit));
  return { accepted, edits: touch ? padded(file, new Layout(file), edits) : edits, owners };
}
