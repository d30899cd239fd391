import { sortEdits, type History } from './edit';
import type { Finding, ImportPlacer, Proposal } from './round';

const keyOf = ({ plugin, range }: Finding) => `${plugin} ${range.start} ${range.end}`;
const inOrder = (findings: Finding[]) => findings.sort((a, b) => a.range.start - b.range.start);

/** Gathers what the rounds find. It takes places in the latest text, and gives places in the original. */
export class Findings {
  /** The rewrites of each round. */
  readonly rounds: Finding[][] = [];
  private refusals: Finding[] = [];
  private readonly fixes = new Map<string, Finding['changes']>();

  constructor(
    private readonly history: History,
    private readonly isWanted: (finding: Finding) => boolean = () => true,
  ) {}

  wants(finding: Finding): boolean {
    return this.isWanted(this.traced(finding));
  }

  /** Keeps the skips of the latest round that had rewrites to refuse. */
  setRefusals(refusals: readonly Finding[]): void {
    this.refusals = refusals.map((refusal) => this.traced(refusal));
  }

  /** Keeps what makes each of the first round's rewrites on its own. */
  keepFixes(proposals: readonly Proposal[], imports: ImportPlacer): void {
    for (const proposal of proposals) {
      const edits = sortEdits([...imports.editsFor(proposal.imports), ...proposal.edits]);
      this.fixes.set(keyOf(proposal.finding), { edits, supportModules: proposal.supportModules });
    }
  }

  addRound(accepted: readonly Proposal[]): void {
    this.rounds.push(accepted.map(({ finding }) => this.traced(finding)));
  }

  /** The rewrites of all rounds, and those of `notes` that are wanted. */
  rewritesWith(notes: readonly Finding[]): Finding[] {
    return inOrder([
      ...this.rounds.flat().map((finding) => ({ ...finding, changes: this.fixes.get(keyOf(finding)) })),
      ...this.refusals,
      ...notes.map((note) => this.traced(note)).filter(this.isWanted),
    ]);
  }

  only(errors: readonly Finding[]): Finding[] {
    return inOrder(errors.map((error) => this.traced(error)));
  }

  private traced(finding: Finding): Finding {
    return { ...finding, range: this.history.originalRange(finding.range) };
  }
}
