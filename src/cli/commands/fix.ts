import { Journal } from '../../files/journal';
import { displayPath } from '../../messages/paths';
import { count } from '../../report/text';
import { UserError } from '../../messages/user-error';
import type { RunOptions } from '../../run/inputs';
import { applyPlan, changesIn, messagesIn, planRun, type Plan } from '../../run/plan';
import { applyVerified } from '../../run/verify';
import { conclude } from '../conclusion';
import { askSiteBySite } from '../interactive';
import { Exit, type Terminal } from '../terminal';
import { plan, settingsFor, type RewriteFlags } from './diff';

export interface FixFlags extends RewriteFlags {
  readonly verify?: string;
  readonly verifyTimeout: number;
  readonly interactive?: boolean;
  readonly exitNonZeroOnFix?: boolean;
}

export async function fix(options: RunOptions, flags: FixFlags, terminal: Terminal): Promise<Exit> {
  if (flags.verify?.trim() === '') throw new UserError('`--verify` needs a command');
  if (!(flags.verifyTimeout > 0)) throw new UserError('`--verify-timeout` needs a number of seconds');
  if (options.stdin) return fixStdin(options, options.stdin.bytes, flags, terminal);
  if (recover(terminal)) return Exit.Error;

  const settings = settingsFor(flags, terminal);
  const planned = await (flags.interactive ? askSiteBySite(options, settings, terminal) : planRun(options, settings));
  const applied =
    flags.verify === undefined
      ? applyPlan(planned)
      : await verified(planned, flags.verify, flags.verifyTimeout, terminal);
  if (!applied) return Exit.Interrupted;
  const isFound =
    messagesIn(applied).some(({ kind }) => kind === 'dropped') ||
    (flags.exitNonZeroOnFix && changesIn(applied).length > 0);
  return conclude(applied, 'rewritten', flags, terminal) || (isFound ? Exit.Found : Exit.Success);
}

/** An editor replaces its buffer with the output, so the text is printed even if it can't be rewritten. */
async function fixStdin(options: RunOptions, original: Buffer, flags: FixFlags, terminal: Terminal): Promise<Exit> {
  if (flags.verify !== undefined || flags.interactive || (flags.format ?? 'text') !== 'text') {
    throw new UserError(
      '`fix --stdin-filename` prints the text, so it takes no `--verify`, `--interactive` or `--format`',
    );
  }
  const planned = await plan(options, flags, terminal);
  const change = planned.results.find((result) => result.change)?.change;
  terminal.print(change?.after ?? original);
  for (const { path } of planned.results.flatMap(({ support }) => support)) {
    terminal.note(`The text needs ${displayPath(path, terminal.cwd)}. Save it, and \`dmeta fix\` writes that.`);
  }
  return (
    conclude(planned, 'rewritten', flags, terminal) || (flags.exitNonZeroOnFix && change ? Exit.Found : Exit.Success)
  );
}

/** Undoes what a killed `fix --verify` left. The user asked for those edits only if verified, so this run ends there. */
function recover(terminal: Terminal): boolean {
  const journal = Journal.find(terminal.cwd);
  if (!journal) return false;
  if (journal.isInUse) throw new UserError('another `fix --verify` is at work here', { path: journal.path });
  const copies = journal.rollBack().map((copy) => displayPath(copy, terminal.cwd));
  const help =
    copies.length > 0
      ? `files that were edited since are kept, and their originals are in ${copies.join(', ')}`
      : 'run dmeta again';
  terminal.report({ kind: 'error', text: 'a `fix --verify` was killed here; its edits are now undone', help });
  return true;
}

/** Undefined if the user interrupts it. */
async function verified(
  planned: Plan,
  command: string,
  seconds: number,
  terminal: Terminal,
): Promise<Plan | undefined> {
  const controller = new AbortController();
  const abort = () => controller.abort();
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  for (const signal of signals) process.on(signal, abort);
  const onTrial = (files: number) =>
    terminal.note(
      `Running \`${command}\` ${files === 0 ? 'before any edit' : `with ${count(files, 'file')} rewritten`}.`,
    );
  try {
    return await applyVerified(planned, { command, seconds, cwd: terminal.cwd, signal: controller.signal, onTrial });
  } catch (error) {
    if (error !== controller.signal.reason) throw error;
    terminal.note('Interrupted. Every file is as it was.');
    return undefined;
  } finally {
    for (const signal of signals) process.off(signal, abort);
  }
}
