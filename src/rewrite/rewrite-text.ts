// The pass runner: text in, text out, no I/O.
import { ParseError } from '../syntax/parse-error';
import { lastAtOrBefore, type Range } from '../syntax/range';
import { tryParse, type SourceFile } from '../syntax/source-file';
import { applyEdits, History, newStartsOf, sortEdits, type Edit } from './edit';
import { blame, MAX_ROUNDS, unsettled } from './faults';
import { OriginalLines } from './line-directives';
import type { SupportModule } from './plugin';
import { runRound, type Finding, type Proposal, type RoundSettings } from './round';
import { selectProposals } from './select';
import { pluginsWithWork, siteWordsOf } from './words';

export interface RewriteResult {
  /** The original text if there is an error among the findings. */
  readonly text: string;
  /** In order of place. Their ranges are in the original text. */
  readonly findings: readonly Finding[];
  readonly supportModules: readonly SupportModule[];
  /** Every few lines of the new text, each after the line that it comes from. */
  readonly anchors?: readonly (readonly [number, number])[];
}

/** Runs the plugins in rounds until none has a rewrite left. `plugins` are those that have work in the original. */
export function rewriteText(
  original: SourceFile,
  settings: RoundSettings,
  plugins = pluginsWithWork(settings.plugins, original.text),
): RewriteResult {
  const history = new History();
  const traced = (finding: Finding): Finding => ({ ...finding, range: history.originalRange(finding.range) });
  const inOrder = (findings: Finding[]) => findings.sort((a, b) => a.range.start - b.range.start);
  const failure = (errors: Finding[]) => ({
    text: original.text,
    findings: inOrder(errors.map(traced)),
    supportModules: [],
  });

  const lines =
    settings.originalPath === undefined ? undefined : new OriginalLines(original, settings.originalPath, history);
  const rewrites: Finding[][] = [];
  const supportModules = new Set<SupportModule>();
  const { isWanted = () => true } = settings;
  const keyOf = ({ plugin, range }: Finding) => `${plugin} ${range.start} ${range.end}`;
  const fixes = new Map<string, Finding['changes']>();
  const texts = [original.text];
  for (let file = original; ;) {
    const { errors, imports, ...answers } = runRound(
      file,
      { ...settings, plugins },
      lines && ((offset) => lines.directiveAt(offset)),
    );
    if (errors.length > 0) return failure(errors);
    const proposals = answers.proposals.filter(({ finding }) => isWanted(traced(finding)));
    if (settings.wantsFixes && file === original) {
      for (const proposal of proposals) {
        const edits = sortEdits([...imports.editsFor(proposal.imports), ...proposal.edits]);
        fixes.set(keyOf(proposal.finding), { edits, supportModules: proposal.supportModules });
      }
    }
    // Notes are taken from the last round alone, since every round repeats them.
    if (proposals.length === 0) {
      const findings = inOrder([
        ...rewrites.flat().map((finding) => ({ ...finding, changes: fixes.get(keyOf(finding)) })),
        ...answers.notes.map(traced).filter(isWanted),
      ]);
      return {
        text: lines?.annotate(file) ?? file.text,
        findings,
        supportModules: [...supportModules],
        anchors: anchorsOf(original, file, history),
      };
    }

    const select = (candidates: readonly Proposal[]) => selectProposals(candidates, file.text.length, imports);
    const { accepted, edits } = select(proposals);
    const text = applyEdits(file.text, edits);
    rewrites.push(accepted.map(({ finding }) => traced(finding)));
    const earlier = texts.indexOf(text);
    if (earlier >= 0 || texts.length > MAX_ROUNDS) return failure([unsettled(accepted[0]!, rewrites, earlier)]);
    plugins = rewrites.length === settings.rounds ? [] : pluginsWithWork(settings.plugins, text);
    const next = tryParse(file.path, text, file.grammar, {
      words: siteWordsOf(plugins),
      skipsCheck: file.hasCustomNodes ? undefined : isUntouchedBy(edits),
    });
    if (next instanceof ParseError) return failure([blame(file, accepted, next, select)]);

    for (const proposal of accepted) for (const module of proposal.supportModules) supportModules.add(module);
    history.record(edits);
    texts.push(text);
    file = next;
  }
}

/** A function body that no edit has touched parsed before, so it needn't be parsed again to check the edits. */
function isUntouchedBy(edits: readonly Edit[]): (body: Range) => boolean {
  const starts = newStartsOf(edits);
  return ({ start, end }) => {
    const last = lastAtOrBefore(starts, end);
    return last < 0 || starts[last]! + edits[last]!.text.length < start;
  };
}

/** Four lines in a row are taken from each stretch of this many, so that one of them is likely to be unchanged. */
const LINES_PER_ANCHOR = 61;

function anchorsOf(original: SourceFile, file: SourceFile, history: History): [number, number][] {
  const anchors: [number, number][] = [];
  for (let start = 0, line = 0; file !== original && (start = file.text.indexOf('\n', start) + 1) > 0;) {
    if (++line % LINES_PER_ANCHOR < 4) anchors.push([original.lines.lineOf(history.originalOffset(start)) - 1, line]);
  }
  return anchors;
}
