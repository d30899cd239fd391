// Checks what yargs has parsed, and turns it into a run's options.
import fs from 'node:fs';
import { UserError } from '../messages/user-error';
import type { RunOptions } from '../run/inputs';

export interface CommonArguments {
  readonly paths?: string[];
  readonly plugin?: string[];
  readonly config?: string | false;
  readonly changed?: string;
  readonly stdinFilename?: string;
  readonly quiet?: boolean;
  readonly jobs?: number;
  readonly cache?: boolean;
}

export function runOptions({
  paths = [],
  plugin,
  config,
  changed,
  stdinFilename,
  jobs,
  cache,
}: CommonArguments): RunOptions {
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs > 0))
    throw new UserError('`--jobs` needs a whole number above 0');
  if (config === '') throw new UserError('`--config` needs the path of a file');
  if (stdinFilename !== undefined && (paths.some((name) => name !== '-') || changed !== undefined)) {
    throw new UserError('`--stdin-filename` takes the place of paths and of `--changed`');
  }
  const stdin = stdinFilename === undefined ? undefined : { path: stdinFilename, bytes: fs.readFileSync(0) };
  return {
    cwd: process.cwd(),
    paths,
    plugins: plugin,
    config,
    changedSince: changed === '' ? 'HEAD' : changed,
    stdin,
    jobs,
    cache,
    ownsProcess: true,
  };
}

/** yargs makes a list of any flag that is given twice. */
export function refuseRepeats(parsed: object): void {
  const [flag] =
    Object.entries(parsed).find(([name, value]) => Array.isArray(value) && !['_', 'paths', 'plugin'].includes(name)) ??
    [];
  if (flag) throw new UserError(`give \`--${flag}\` only once`);
}
