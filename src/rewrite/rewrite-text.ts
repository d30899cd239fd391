// The pass runner: text in, text out, no I/O.
import { lastAtOrBefore, type Range } from '../syntax/range';
import { SourceFile, tryParse } from '../syntax/source-file';
import { applyRound } from './apply';
import { changedLinesOf, type ChangedLines } from './changed-lines';
import { CodeStrings } from './code-strings';
import { History, newStartsOf, type Edit } from './edit';
import { Progress, unsettled } from './faults';
import { Findings } from './findings';
import { OriginalLines } from './line-directives';
import type { ConfiguredPlugin, SupportModule } from './plugin';
import { runRound, type Finding, type RoundSettings } from './round';
import { DISABLE } from './suppressions';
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
  const strings = new CodeStrings(settings.loadModule, settings.neighboursWith);
  strings.openIn(original);
  const history = new History(original.text);
  const findings = new Findings(history, settings.isWanted);
  const { originalPath } = settings;
  const lines = originalPath === undefined ? undefined : new OriginalLines(original, originalPath, history);
  const directiveAt = lines && ((offset: number) => lines.directiveAt(offset));
  const progress = new Progress();
  const supportModules = new Set<SupportModule>();
  const failure = (errors: Finding[]) => ({ text: original.text, findings: findings.only(errors), supportModules: [] });

  for (let file = original, round = 1; ; round++) {
    const { errors, notes, imports, ...answers } = runRound(file, { ...settings, plugins }, directiveAt);
    if (errors.length > 0) return failure(errors);
    const proposals = answers.proposals.filter(({ finding }) => findings.wants(finding));
    if (settings.wantsFixes && round === 1) findings.keepFixes(proposals, imports);
    const mayBeSuppressed = proposals.length > 0 && file.text.includes(DISABLE);
    const all = mayBeSuppressed ? [...answers.proposals.map(({ finding }) => finding), ...notes] : [];
    const pluginsFor = (text: string) => (round === settings.rounds ? [] : pluginsWithWork(settings.plugins, text));
    const { refusals, made } = applyRound({
      file,
      proposals,
      imports,
      unwanted: all.filter((finding) => !findings.wants(finding)),
      parse: (text, edits) => {
        const next = parseEdited(file, text, edits, (plugins = pluginsFor(text)));
        if (next instanceof SourceFile) strings.openIn(next);
        return next;
      },
    });
    const faults = refusals.filter(({ kind }) => kind === 'error');
    if (faults.length > 0) return failure(faults);
    if (round <= (settings.rounds ?? round)) findings.setRefusals(refusals);
    if (!made) {
      const output = lines
        ? { text: lines.annotate(file) }
        : { text: file.text, changedLines: changedLinesOf(original.text, file.text, history.edits) };
      // Notes are taken from the last round alone, since every round repeats them.
      return { ...output, findings: findings.rewritesWith(notes), supportModules: [...supportModules] };
    }

    const { accepted, edits, file: next } = made;
    const { text } = next;
    findings.addRound(accepted);
    const earlier = history.roundsThatGave(text);
    if (earlier >= 0 || progress.hasStalled(proposals, text))
      return failure([unsettled(accepted[0]!, findings.rounds, earlier)]);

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
