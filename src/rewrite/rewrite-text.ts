// The pass runner: text in, text out, no I/O.
import { ParseError } from '../syntax/parse-error';
import { lastAtOrBefore, type Range } from '../syntax/range';
import { tryParse, type SourceFile } from '../syntax/source-file';
import { changedLinesOf, type ChangedLines } from './changed-lines';
import { applyEdits, History, newStartsOf, type Edit } from './edit';
import { blame, MAX_ROUNDS, unsettled } from './faults';
import { Findings } from './findings';
import { OriginalLines } from './line-directives';
import type { ConfiguredPlugin, SupportModule } from './plugin';
import { runRound, type Finding, type Proposal, type RoundSettings } from './round';
import { selectProposals } from './select';
import { pluginsWithWork, siteWordsOf } from './words';

export interface RewriteResult {
  /** The original text if there is an error among the findings. */
  readonly text: string;
  /** In order of place. Their ranges are in the original text. */
  readonly findings: readonly Finding[];
  readonly supportModules: readonly SupportModule[];
  /** Undefined for a text with `#line` directives, which no edit has made. */
  readonly changedLines?: readonly ChangedLines[];
}

/** Runs the plugins in rounds until none has a rewrite left. `plugins` are those that have work in the original. */
export function rewriteText(
  original: SourceFile,
  settings: RoundSettings,
  plugins = pluginsWithWork(settings.plugins, original.text),
): RewriteResult {
  const history = new History(original.text);
  const findings = new Findings(history, settings.isWanted);
  const { originalPath } = settings;
  const lines = originalPath === undefined ? undefined : new OriginalLines(original, originalPath, history);
  const directiveAt = lines && ((offset: number) => lines.directiveAt(offset));
  const supportModules = new Set<SupportModule>();
  const failure = (errors: Finding[]) => ({ text: original.text, findings: findings.only(errors), supportModules: [] });

  for (let file = original, round = 1; ; round++) {
    const { errors, notes, imports, ...answers } = runRound(file, { ...settings, plugins }, directiveAt);
    if (errors.length > 0) return failure(errors);
    const proposals = findings.wanted(answers.proposals);
    if (settings.wantsFixes && round === 1) findings.keepFixes(proposals, imports);
    if (proposals.length === 0) {
      const output = lines
        ? { text: lines.annotate(file) }
        : { text: file.text, changedLines: changedLinesOf(original.text, file.text, history.edits) };
      // Notes are taken from the last round alone, since every round repeats them.
      return { ...output, findings: findings.rewritesWith(notes), supportModules: [...supportModules] };
    }

    const select = (candidates: readonly Proposal[]) => selectProposals(candidates, file.text.length, imports);
    const { accepted, edits } = select(proposals);
    const text = applyEdits(file.text, edits);
    findings.addRound(accepted);
    const earlier = history.roundsThatGave(text);
    if (earlier >= 0 || round > MAX_ROUNDS) return failure([unsettled(accepted[0]!, findings.rounds, earlier)]);
    plugins = round === settings.rounds ? [] : pluginsWithWork(settings.plugins, text);
    const next = parseEdited(file, text, edits, plugins);
    if (next instanceof ParseError) return failure([blame(file, accepted, next, select)]);

    for (const proposal of accepted) for (const module of proposal.supportModules) supportModules.add(module);
    history.record(edits, text);
    file = next;
  }
}

/** Checks the `text` that `edits` have made of `file`, and keeps of its tree what `plugins` look at. */
function parseEdited(file: SourceFile, text: string, edits: readonly Edit[], plugins: readonly ConfiguredPlugin[]) {
  return tryParse(file.path, text, file.grammar, {
    words: siteWordsOf(plugins),
    skipsCheck: file.hasCustomNodes ? undefined : isUntouchedBy(edits),
    isRewritten: true,
  });
}

/** A function body that no edit has touched parsed before, so it needn't be parsed again to check the edits. */
function isUntouchedBy(edits: readonly Edit[]): (body: Range) => boolean {
  const starts = newStartsOf(edits);
  return ({ start, end }) => {
    const last = lastAtOrBefore(starts, end);
    return last < 0 || starts[last]! + edits[last]!.text.length < start;
  };
}
