import picocolors from 'picocolors';
import type { Message } from '../report/message';
import { formatMessage } from '../report/text';

export const enum Exit {
  Success = 0,
  Found = 1,
  Error = 2,
}

/** picocolors turns colour on wherever `CI` is set, which would spoil a piped patch, so each stream is asked. */
function colorsFor(stream: NodeJS.WriteStream) {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR !== undefined && FORCE_COLOR !== '0' && FORCE_COLOR !== '';
  return picocolors.createColors(!NO_COLOR && (isForced || (stream.isTTY === true && TERM !== 'dumb')));
}

/** Results go to stdout; notes, errors and the summary go to stderr. */
export class Terminal {
  readonly cwd = process.cwd();
  readonly colors = colorsFor(process.stdout);
  private readonly errorColors = colorsFor(process.stderr);

  constructor() {
    // A reader such as `head` may close the pipe early. The run goes on, so the exit code stays true.
    for (const stream of [process.stdout, process.stderr]) {
      stream.on('error', (error: NodeJS.ErrnoException) => {
        if (error.code !== 'EPIPE') process.exitCode = Exit.Error;
      });
    }
  }

  get isInteractive(): boolean {
    return process.stdout.isTTY === true;
  }

  print(result: string | Buffer): void {
    process.stdout.write(result);
  }

  printMessage(message: Message): void {
    this.print(formatMessage(message, this.cwd, this.colors));
  }

  note(text: string): void {
    process.stderr.write(`${text}\n`);
  }

  report(message: Message): void {
    process.stderr.write(formatMessage(message, this.cwd, this.errorColors));
  }
}
