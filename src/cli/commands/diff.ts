// `diff` and `check`: two ways to show the plan that `fix` applies.
import { Journal } from '../../files/journal';
import { UserError } from '../../messages/user-error';
import type { RunOptions } from '../../run/inputs';
import { messagesIn, planRun, type Plan, type PlanSettings } from '../../run/plan';
import { conclude, printDiff, type Presentation } from '../conclusion';
import { Exit, type Terminal } from '../terminal';

export interface RewriteFlags extends Presentation {
  readonly reportUnusedDisables?: boolean;
}

export function settingsFor({ format, reportUnusedDisables }: RewriteFlags, { progress }: Terminal): PlanSettings {
  return { wantsFixes: format === 'sarif', reportsUnused: reportUnusedDisables, onProgress: progress };
}

export async function plan(options: RunOptions, flags: RewriteFlags, terminal: Terminal): Promise<Plan> {
  if (!options.stdin && Journal.find(options.cwd)?.isInUse === false) {
    throw new UserError('a `fix --verify` was killed, and left edits that it had not verified', {
      help: 'run `dmeta fix` to put the originals back',
    });
  }
  return planRun(options, settingsFor(flags, terminal));
}

export async function diff(options: RunOptions, flags: RewriteFlags, terminal: Terminal): Promise<Exit> {
  const planned = await plan(options, flags, terminal);
  if ((flags.format ?? 'text') === 'text') printDiff(planned, terminal);
  return conclude(planned, 'to rewrite', flags, terminal);
}

export async function check(options: RunOptions, flags: RewriteFlags, terminal: Terminal): Promise<Exit> {
  const planned = await plan(options, flags, terminal);
  const isPending = messagesIn(planned).some(({ kind }) => kind === 'rewrite' || kind === 'lint');
  return conclude(planned, 'to rewrite', flags, terminal, true) || (isPending ? Exit.Found : Exit.Success);
}
