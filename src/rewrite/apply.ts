// Makes those of a round's rewrites that leave the code around them as it was.
import { forgetScopes } from '../scope/scope-of';
import { LimitError, ParseError } from '../syntax/parse-error';
import { contains } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { movingDollars } from './dollars';
import { applyEdits, type Edit } from './edit';
import { blame } from './faults';
import type { Finding, ImportPlacer, Proposal } from './round';
import { selectProposals, type Selection } from './select';
import { Suppressions } from './suppressions';
import { Surroundings } from './surroundings';

export interface Round {
  readonly file: SourceFile;
  readonly proposals: readonly Proposal[];
  readonly imports: ImportPlacer;
  /** The findings that are not wanted, among them those that a comment suppresses. */
  readonly unwanted: readonly Finding[];
  readonly parse: (text: string, edits: readonly Edit[]) => SourceFile | ParseError;
}

export interface Outcome {
  /** A skip or an error for each rewrite that is refused. */
  readonly refusals: readonly Finding[];
  /** Undefined if no rewrite is left to make. */
  readonly made?: Selection & { readonly file: SourceFile };
}

const REGROUPS = 'the code around it would be read differently after the rewrite';
const MOVES_DOLLAR = '`$` would no longer mean the length of the same array';
const PARTS_SUPPRESSION = 'the rewrite would part a `dmeta-disable` comment from its site';

export function applyRound({ file, proposals, imports, unwanted, parse }: Round): Outcome {
  const select = (some: readonly Proposal[]) => selectProposals(some, file, imports);
  const refusals: Finding[] = [];
  // Two whole trees are held from here on, so the old one's scopes make room.
  if (proposals.length > 0) forgetScopes(file);
  for (let candidates = proposals; candidates.length > 0;) {
    const selection = select(candidates);
    const { accepted, edits } = selection;
    const next = parse(applyEdits(file.text, edits), edits);
    if (next instanceof ParseError) {
      // Rewrites inside each other can each be right alone. The outer one then gets the next round.
      candidates = next instanceof LimitError ? accepted : innermost(accepted);
      if (candidates.length < accepted.length) continue;
      return { refusals: [blame(file, accepted, next, select)] };
    }

    const surroundings = new Surroundings(file, next, selection);
    const newOffsetOf = (offset: number) => surroundings.newOffsetOf(offset);
    const verdicts = accepted.map((proposal) => surroundings.areKept(proposal));
    // A rewrite that can't be judged inside another waits until that one is made.
    const kept = accepted.filter((_, index) => verdicts[index]);
    if (kept.length > 0 && kept.length < accepted.length && !verdicts.includes(false)) {
      candidates = kept;
      continue;
    }
    const fault = verdicts.includes(false) ? false : undefined;
    const reasons = new Map<Proposal, string>();
    for (const proposal of partingSuppressions(file, next, selection, unwanted, newOffsetOf))
      reasons.set(proposal, PARTS_SUPPRESSION);
    for (const proposal of movingDollars(file, next, selection, newOffsetOf)) reasons.set(proposal, MOVES_DOLLAR);
    accepted.forEach((proposal, index) => verdicts[index] === fault && reasons.set(proposal, REGROUPS));
    if (reasons.size === 0) return { refusals, made: { ...selection, file: next } };

    for (const [{ finding, isRequired }, message] of reasons)
      refusals.push({ ...finding, kind: isRequired ? 'error' : 'skip', message });
    candidates = candidates.filter((proposal) => !reasons.has(proposal));
  }
  return { refusals };
}

function innermost(proposals: readonly Proposal[]): Proposal[] {
  const sorted = proposals.toSorted(({ host: a }, { host: b }) => a.start - b.start || b.end - a.end);
  return sorted.filter(({ host }, index) => {
    const next = sorted[index + 1]?.host;
    return !next || next === host || !contains(host, next);
  });
}

/** The rewrites that edit the line of a suppressed site, if its comment then no longer covers it. */
function partingSuppressions(
  before: SourceFile,
  after: SourceFile,
  { edits, owners }: Selection,
  unwanted: readonly Finding[],
  newOffsetOf: (offset: number) => number | undefined,
): Proposal[] {
  if (unwanted.length === 0) return [];
  const [old, now] = [new Suppressions(before), new Suppressions(after)];
  const lines = new Set<number>();
  for (const { range } of unwanted) {
    const moved = newOffsetOf(range.start);
    const names = moved === undefined ? [] : old.namesAt(range.start);
    if (names.some((name) => !now.namesAt(moved!).includes(name))) lines.add(before.lines.lineOf(range.start));
  }
  return owners.filter((owner, index): owner is Proposal => {
    const { start, end } = edits[index]!;
    const isOnLine = lines.has(before.lines.lineOf(start)) || lines.has(before.lines.lineOf(end));
    return isOnLine && owner !== undefined && !owner.isRequired;
  });
}
