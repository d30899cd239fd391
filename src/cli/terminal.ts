import { isatty } from 'node:tty';
import picocolors from 'picocolors';
import type { Message } from '../messages/message';
import { formatMessage } from '../report/text';

export const enum Exit {
  Success = 0,
  Found = 1,
  Error = 2,
  Interrupted = 130,
}

/** picocolors turns colour on wherever `CI` is set, which would spoil a piped patch, so each stream is asked. */
function colorsFor(isTerminal: boolean) {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR !== undefined && FORCE_COLOR !== '0' && FORCE_COLOR !== '';
  return picocolors.createColors(!NO_COLOR && (isForced || (isTerminal && TERM !== 'dumb')));
}

/** A run shorter than this shows no progress, and a longer one redraws it this often. */
const PROGRESS_DELAY_MS = 400;
const PROGRESS_PERIOD_MS = 100;

/** Results go to stdout; progress, notes, errors and the summary go to stderr. */
export class Terminal {
  readonly cwd = process.cwd();
  readonly isInteractive = isatty(1);
  readonly colors = colorsFor(isatty(1));
  readonly errorColors = colorsFor(isatty(2));
  /** Leaves only results and errors. */
  isQuiet = false;
  private nextProgress = Date.now() + PROGRESS_DELAY_MS;
  private showsProgress = false;

  constructor() {
    // A reader such as `head` may close the pipe early. The run goes on, so the exit code stays true.
    for (const stream of [process.stdout, process.stderr]) {
      stream.on('error', (error: NodeJS.ErrnoException) => {
        if (error.code === 'EPIPE' || process.exitCode === Exit.Error) return;
        process.exitCode = Exit.Error;
        if (stream === process.stdout)
          this.report({ kind: 'error', text: `cannot write the output: ${error.message}` });
      });
    }
  }

  readonly progress = (done: number, total: number): void => {
    if (done === total) return this.clearProgress();
    if (Date.now() < this.nextProgress || this.isQuiet || !isatty(2) || process.env.TERM === 'dumb') return;
    this.nextProgress = Date.now() + PROGRESS_PERIOD_MS;
    this.showsProgress = true;
    process.stderr.write(`\r${done} of ${total} files`);
  };

  print(result: string | Buffer): void {
    this.clearProgress();
    process.stdout.write(result);
  }

  printMessage(message: Message): void {
    this.print(formatMessage(message, this.cwd, this.colors));
  }

  note(text: string): void {
    this.clearProgress();
    if (!this.isQuiet) process.stderr.write(`${text}\n`);
  }

  report(message: Message): void {
    this.clearProgress();
    if (!this.isQuiet || message.kind !== 'skip')
      process.stderr.write(formatMessage(message, this.cwd, this.errorColors));
  }

  private clearProgress(): void {
    if (this.showsProgress) process.stderr.write('\r\x1b[K');
    this.showsProgress = false;
  }
}
