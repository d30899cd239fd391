// `diff`, `check` and `fix` make the same plan, and differ in what they do with it.
import { patchOf, readableDiffOf } from '../../report/diff';
import { count } from '../../report/text';
import type { RunOptions } from '../../run/inputs';
import { applyPlan, changesIn, messagesIn, planRun, type Plan } from '../../run/plan';
import { Exit, type Terminal } from '../terminal';

export function printDiff(plan: Plan, terminal: Terminal): void {
  const { cwd, colors } = terminal;
  for (const change of changesIn(plan)) {
    terminal.print(terminal.isInteractive ? readableDiffOf(change, cwd, colors) : patchOf(change, cwd));
  }
}

export async function diff(options: RunOptions, terminal: Terminal): Promise<Exit> {
  const plan = await planRun(options);
  printDiff(plan, terminal);
  return conclude(plan, 'to rewrite', terminal);
}

export async function check(options: RunOptions, terminal: Terminal): Promise<Exit> {
  const plan = await planRun(options);
  const pending = messagesIn(plan).filter(({ kind }) => kind === 'rewrite' || kind === 'lint');
  for (const message of pending) terminal.printMessage(message);
  return conclude(plan, 'to rewrite', terminal, true) || (pending.length > 0 ? Exit.Found : Exit.Success);
}

export async function fix(options: RunOptions, terminal: Terminal): Promise<Exit> {
  return conclude(applyPlan(await planRun(options)), 'rewritten', terminal);
}

export function conclude(plan: Plan, outcome: string, terminal: Terminal, hasShownLints = false): Exit {
  const messages = messagesIn(plan);
  const [rewrites, lints, skips, errors] = ['rewrite', 'lint', 'skip', 'error'].map((kind) => messages.filter((message) => message.kind === kind));
  for (const message of [...(hasShownLints ? [] : lints!), ...skips!, ...errors!]) terminal.report(message);

  const changed = plan.results.filter(({ change }) => change).length;
  const support = changesIn(plan).length - changed;
  const parts = [
    changed > 0
      ? `${count(rewrites!.length, 'site')} ${outcome} in ${changed} of ${count(plan.fileCount, 'file')}`
      : `Nothing ${outcome} in ${count(plan.fileCount, 'file')}`,
    ...(support > 0 ? [count(support, 'support module')] : []),
    ...(lints!.length > 0 ? [count(lints!.length, 'warning')] : []),
    ...(skips!.length > 0 ? [`${skips!.length} skipped`] : []),
    ...(errors!.length > 0 ? [count(errors!.length, 'error')] : []),
  ];
  terminal.note(`${parts.join(', ')}.`);
  return errors!.length > 0 ? Exit.Error : Exit.Success;
}
