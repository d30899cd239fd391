// How a run's plan is shown.
import { packageVersion } from '../config/built-ins';
import { displayPath } from '../messages/paths';
import { patchOf, readableDiffOf } from '../report/diff';
import { FORMATS, type Format, type Report } from '../report/report';
import { summaryOf } from '../report/summary';
import { unseenImportsNote } from '../report/unseen';
import { changesIn, messagesIn, type Plan } from '../run/plan';
import { Exit, type Terminal } from './terminal';

export interface Presentation {
  readonly format?: Format;
  readonly verbose?: boolean;
}

/** More than this many skipped sites are listed only on request. */
const SKIPS_SHOWN = 5;

export function printDiff(plan: Pick<Plan, 'results'>, terminal: Terminal): void {
  const { cwd, colors } = terminal;
  for (const change of changesIn(plan))
    terminal.print(terminal.isInteractive ? readableDiffOf(change, cwd, colors) : patchOf(change, cwd));
}

function reportOf(plan: Plan, cwd: string): Report {
  const changedPaths = changesIn(plan).map(({ path }) => path);
  const supportCount = changedPaths.length - plan.results.filter(({ change }) => change).length;
  return {
    cwd,
    version: packageVersion(),
    fileCount: plan.fileCount,
    plugins: plan.plugins,
    messages: messagesIn(plan),
    changedPaths,
    supportCount,
  };
}

/** Prints the messages and the summary. `listsPending` puts the pending rewrites and the lints on stdout. */
export function conclude(
  plan: Plan,
  outcome: string,
  { format = 'text', verbose }: Presentation,
  terminal: Terminal,
  listsPending = false,
): Exit {
  const report = reportOf(plan, terminal.cwd);
  const { messages } = report;
  const skips = messages.filter(({ kind }) => kind === 'skip');
  const listsSkips = verbose || skips.length <= SKIPS_SHOWN;
  if (format !== 'text') {
    // Annotations for skipped sites would bury the others.
    terminal.print(
      FORMATS[format]({
        ...report,
        messages: verbose || format === 'json' ? messages : messages.filter(({ kind }) => kind !== 'skip'),
      }),
    );
  }
  for (const message of messages) {
    const { kind } = message;
    if (kind === 'error' || kind === 'dropped') terminal.report(message);
    else if (format !== 'text') continue;
    else if (listsPending && kind !== 'skip') terminal.printMessage(message);
    else if (kind === 'lint' || (kind === 'skip' && listsSkips)) terminal.report(message);
  }
  terminal.note(summaryOf(report, outcome));
  for (const { path, before } of changesIn(plan))
    if (!before)
      terminal.note(`${displayPath(path, terminal.cwd)} is new. A build that lists its files must list it too.`);
  const notices = (plan.notices ?? [])
    .filter(({ plugin }) => messages.some((message) => message.kind === 'rewrite' && message.plugin === plugin))
    .map(({ plugin, text }) => `${plugin}: ${text}`);
  for (const notice of new Set(notices)) terminal.note(notice);
  const unseen = unseenImportsNote(messages);
  if (unseen) terminal.note(unseen);
  if (!listsSkips) terminal.note('Add --verbose to see why each site was skipped.');
  return messages.some(({ kind }) => kind === 'error') ? Exit.Error : Exit.Success;
}
