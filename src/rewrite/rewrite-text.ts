// The pass runner: text in, text out, no I/O.
import { ParseError } from '../syntax/parse-error';
import { lastAtOrBefore, type Range } from '../syntax/range';
import { tryParse, type SourceFile } from '../syntax/source-file';
import { applyEdits, History, newStartsOf, sortEdits, type Edit } from './edit';
import { OriginalLines } from './line-directives';
import type { SupportModule } from './plugin';
import { runRound, type Finding, type Proposal, type RoundSettings } from './round';
import { selectProposals, type Selection } from './select';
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

/** Each round settles one level of sites that overlap, so real code needs a handful. */
const MAX_ROUNDS = 100;

/** Runs the plugins in rounds until none has a rewrite left. */
export function rewriteText(original: SourceFile, settings: RoundSettings): RewriteResult {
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
    const plugins = rewrites.length === settings.rounds ? [] : pluginsWithWork(settings.plugins, file.text);
    const { errors, imports, ...answers } = runRound(
      file,
      { ...settings, plugins },
      lines && ((offset) => lines.directiveAt(offset)),
    );
    if (errors.length > 0) return failure(errors);
    const proposals = answers.proposals.filter(({ finding }) => isWanted(traced(finding)));
    for (const { finding, edits, supportModules: modules, imports: requests } of settings.wantsFixes &&
    file === original
      ? proposals
      : []) {
      fixes.set(keyOf(finding), {
        edits: sortEdits([...imports.editsFor(requests), ...edits]),
        supportModules: modules,
      });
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
    const next = tryParse(file.path, text, file.grammar, {
      words: siteWordsOf(pluginsWithWork(settings.plugins, text)),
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

function unsettled({ finding }: Proposal, rewrites: readonly Finding[][], cycleStart: number): Finding {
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
function blame(
  file: SourceFile,
  suspects: readonly Proposal[],
  error: ParseError,
  select: (some: readonly Proposal[]) => Selection,
): Finding {
  while (suspects.length > 1) {
    const half = suspects.slice(0, suspects.length >> 1);
    const result = tryParse(file.path, applyEdits(file.text, select(half).edits), file.grammar);
    suspects = result instanceof ParseError ? half : suspects.slice(half.length);
    if (result instanceof ParseError) error = result;
  }
  const message = `the rewrite would not parse: ${error.message}`;
  return { ...suspects[0]!.finding, kind: 'error', message, help: 'this is a fault in the plugin, not in the file' };
}
