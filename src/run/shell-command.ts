import { childProcess } from '../files/spawn';

export interface Outcome {
  readonly hasPassed: boolean;
  /** How it ended, and the end of what it printed. */
  readonly ending: string;
  readonly output: string;
}

const MAX_OUTPUT = 16_000;

/** Runs a command in the shell. A time-out or an abort stops all that it started. */
export function runShellCommand(command: string, cwd: string, seconds: number, signal: AbortSignal): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const hasGroups = process.platform !== 'win32';
    const child = childProcess().spawn(command, {
      cwd,
      shell: true,
      detached: hasGroups,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    let output = '';
    let hasTimedOut = false;
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => (output = (output + text).slice(-MAX_OUTPUT)));
    }
    const stop = () => {
      try {
        process.kill(hasGroups ? -child.pid! : child.pid!, 'SIGKILL');
      } catch {
        // It has ended already.
      }
    };
    const timer = setTimeout(() => ((hasTimedOut = true), stop()), Math.min(seconds * 1000, 2 ** 31 - 1));
    signal.addEventListener('abort', stop);
    child.on('error', reject);
    // Something that it left running may hold the pipes open.
    child.on('exit', () => {
      clearTimeout(timer);
      setTimeout(() => [child.stdout, child.stderr].forEach((stream) => stream.destroy()), 500).unref();
    });
    child.on('close', (status, killedBy) => {
      signal.removeEventListener('abort', stop);
      const ending = hasTimedOut
        ? `took more than ${seconds} s`
        : killedBy
          ? `was stopped by ${killedBy}`
          : `exited with ${status}`;
      resolve({ hasPassed: status === 0, ending, output });
    });
  });
}
