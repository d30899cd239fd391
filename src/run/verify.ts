// Applies a plan, and keeps only the edits with which a command still passes.
import { Journal, undoChange } from '../files/journal';
import { writeChange, type FileChange } from '../files/write';
import { errorMessage } from '../messages/error-message';
import type { Message } from '../messages/message';
import { UserError } from '../messages/user-error';
import { changesIn, type Plan } from './plan';
import { changesOf, type FileResult } from './rewrite-input';
import { runShellCommand, type Outcome } from './shell-command';

export interface Verification {
  readonly command: string;
  readonly cwd: string;
  readonly seconds: number;
  /** Aborting puts every original back. */
  readonly signal: AbortSignal;
  readonly onTrial: (fileCount: number) => void;
}

export async function applyVerified(
  plan: Plan,
  { command, cwd, seconds, signal, onTrial }: Verification,
): Promise<Plan> {
  const candidates = plan.results.filter((result) => changesOf(result).length > 0);
  if (candidates.length === 0) return plan;
  const run = async (fileCount: number) => {
    signal.throwIfAborted();
    onTrial(fileCount);
    const outcome = await runShellCommand(command, cwd, seconds, signal);
    signal.throwIfAborted();
    return outcome;
  };
  const baseline = await run(0);
  if (!baseline.hasPassed) {
    throw new UserError(`\`${command}\` ${baseline.ending} before any edit, so nothing was changed`, {
      output: baseline.output,
    });
  }

  const journal = Journal.create(cwd, changesIn(plan));
  try {
    const tree = new WorkingTree();
    const failures = await bisect(candidates, async (results) => tree.apply(results) ?? run(results.length));
    tree.apply(candidates.filter((result) => !failures.has(result)));
    journal.end();
    const results = plan.results.map((result) =>
      failures.has(result) ? { messages: [dropped(result, failures.get(result)!, command)], support: [] } : result,
    );
    return { ...plan, results };
  } catch (error) {
    const [copy] = journal.rollBack();
    throw copy ? new UserError(`a file was changed while dmeta ran; its original is now in ${copy}`) : error;
  }
}

/** Why a set of files can't be kept: the command's outcome, or an error in writing one. */
type Failure = Outcome | Message;

/** Keeps as many as it can, each trial on top of those kept so far. So the last trial that passed is the result. */
async function bisect(
  candidates: readonly FileResult[],
  attempt: (results: FileResult[]) => Promise<Failure>,
): Promise<Map<FileResult, Failure>> {
  const kept: FileResult[] = [];
  const failures = new Map<FileResult, { failure: Failure; keptThen: number }>();
  const tryToKeep = async (group: readonly FileResult[]): Promise<void> => {
    const failure = await attempt([...kept, ...group]);
    if ('hasPassed' in failure && failure.hasPassed) {
      kept.push(...group);
      for (const result of group) failures.delete(result);
    } else if (group.length === 1) failures.set(group[0]!, { failure, keptThen: kept.length });
    else for (const half of [group.slice(0, group.length >> 1), group.slice(group.length >> 1)]) await tryToKeep(half);
  };
  await tryToKeep(candidates);
  // A file may have failed only because it needs one that was kept after it.
  for (const [result, { keptThen }] of [...failures]) if (keptThen < kept.length) await tryToKeep([result]);
  return new Map([...failures].map(([result, { failure }]) => [result, failure]));
}

class WorkingTree {
  private readonly applied = new Map<string, FileChange>();

  /** Makes exactly these results' changes the ones on disk. Returns the error if one can't be written. */
  apply(results: readonly FileResult[]): Message | undefined {
    const wanted = new Map(results.flatMap(changesOf).map((change) => [change.path, change]));
    for (const [file, change] of this.applied) {
      if (wanted.has(file)) continue;
      if (!undoChange(change)) throw new UserError('the file was changed while dmeta ran', { path: file });
      this.applied.delete(file);
    }
    for (const [file, change] of wanted) {
      try {
        if (!this.applied.has(file)) writeChange(change);
        this.applied.set(file, change);
      } catch (error) {
        return errorMessage(error, file);
      }
    }
    return undefined;
  }
}

function dropped({ messages }: FileResult, failure: Failure, command: string): Message {
  if ('kind' in failure) return { ...failure, text: `not written: ${failure.text}` };
  const rewrites = messages.filter(({ kind }) => kind === 'rewrite');
  const plugins = [...new Set(rewrites.flatMap(({ plugin }) => plugin ?? []))].join(', ');
  const { path, place } = rewrites[0]!;
  return {
    kind: 'dropped',
    text: `\`${command}\` ${failure.ending} with this file's edits`,
    path,
    place,
    plugin: plugins || undefined,
    output: failure.output,
  };
}
