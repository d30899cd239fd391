// Names the plugin at fault when rewrites never end, or give text that doesn't parse.
import { LimitError, ParseError, TokenLimitError } from '../syntax/parse-error';
import { tryParse, type SourceFile } from '../syntax/source-file';
import { applyEdits } from './edit';
import { type Finding, type Proposal } from './round';
import { type Selection } from './select';

/** How many rounds may go by without progress. */
const MAX_ROUNDS = 100;

/**
 * Tells a long chain of rewrites from an endless one. A round makes progress if it has fewer sites, shorter sites
 * or less text than any before it, which can't go on for ever.
 */
export class Progress {
  private least = [Infinity, Infinity, Infinity];
  private idleRounds = 0;

  hasStalled(proposals: readonly Proposal[], text: string): boolean {
    const extent = proposals.reduce((sum, { finding: { range } }) => sum + range.end - range.start, 0);
    const least = [proposals.length, extent, text.length].map((size, index) => Math.min(size, this.least[index]!));
    this.idleRounds = least.some((size, index) => size < this.least[index]!) ? 1 : this.idleRounds + 1;
    this.least = least;
    return this.idleRounds > MAX_ROUNDS;
  }
}

export function unsettled({ finding }: Proposal, rewrites: readonly Finding[][], cycleStart: number): Finding {
  const plugins = [...new Set(rewrites.slice(cycleStart).flatMap((round) => round.map(({ plugin }) => plugin)))].join(
    ' and ',
  );
  const message =
    cycleStart >= 0
      ? `the rewrites of ${plugins} undo each other`
      : `the rewrites of ${plugins} still go on after ${MAX_ROUNDS} rounds`;
  return { ...finding, kind: 'error', message, help: 'switch one off, or keep it from matching its own output' };
}

/** Bisects to the rewrite whose output doesn't parse. */
export function blame(
  file: SourceFile,
  suspects: readonly Proposal[],
  error: ParseError,
  select: (some: readonly Proposal[]) => Selection,
): Finding {
  // No one rewrite is at fault for the length of the whole.
  while (suspects.length > 1 && !(error instanceof TokenLimitError)) {
    const half = suspects.slice(0, suspects.length >> 1);
    const result = tryParse(file.path, applyEdits(file.text, select(half).edits), file.grammar, {
      words: [],
      isRewritten: true,
    });
    suspects = result instanceof ParseError ? half : suspects.slice(half.length);
    if (result instanceof ParseError) error = result;
  }
  if (error instanceof LimitError) {
    const message = `once rewritten, ${error.message}`;
    return { ...suspects[0]!.finding, kind: 'error', message, help: error.help };
  }
  const message = `the rewrite would not parse: ${error.message}`;
  return { ...suspects[0]!.finding, kind: 'error', message, help: 'this is a fault in the plugin, not in the file' };
}
