import path from 'node:path';
import { Configs, type Config, type ConfigChoice } from '../config/config';
import { changesSince } from '../files/changed';
import { findFiles, type FoundFile } from '../files/find';
import { isDdocPage, readTextFile, TextFile } from '../files/read';
import { errorMessage } from '../messages/error-message';
import type { Message } from '../messages/message';

export interface RunOptions extends ConfigChoice {
  readonly paths: readonly string[];
  /** A git ref: only the files that differ from it are worked on. */
  readonly changedSince?: string;
  /** How many threads to use. Undefined chooses by the size of the run. */
  readonly jobs?: number;
  readonly cache?: boolean;
  /** Whether the process is dmeta's own, so that V8 may be tuned for the run. */
  readonly ownsProcess?: boolean;
  /** A text to work on in place of any files, as if it stood at `path`. */
  readonly stdin?: { readonly path: string; readonly bytes: Buffer };
}

export interface Input extends FoundFile {
  readonly config: Config;
  readonly isIgnored: boolean;
  /** Its content, if that is not on disk. */
  readonly bytes?: Buffer;
}

export interface Inputs {
  readonly inputs: readonly Input[];
  /** With those that `changedSince` leaves out, which may still use what the others declare. */
  readonly all: readonly Input[];
  readonly messages: Message[];
}

export function pathsOf({ paths }: RunOptions): readonly string[] {
  return paths.length > 0 ? paths : ['.'];
}

export function readInput({ bytes, realPath }: Input): TextFile {
  return bytes ? new TextFile(bytes) : readTextFile(realPath);
}

/**
 * The files to work on, each with its config. A broken config is reported once, and its files are left out.
 * A build needs `everything` that a compiler would see, ignored or not.
 */
export async function collectInputs(options: RunOptions, { everything = false } = {}): Promise<Inputs> {
  const { cwd, stdin, changedSince } = options;
  const messages: Message[] = [];
  const onError = (file: string, error: unknown) => messages.push(errorMessage(error, file));
  const files = stdin
    ? [
        {
          path: path.resolve(cwd, stdin.path),
          realPath: path.resolve(cwd, stdin.path),
          isNamed: true,
          bytes: stdin.bytes,
        },
      ]
    : findFiles(pathsOf(options), { cwd, usesGitignore: !everything, onError });
  const configs = new Configs(options);
  const failures = new Set<unknown>();
  const configFor = (folder: string) => configs.forFolder(folder).catch((error: unknown) => void failures.add(error));

  const all: Input[] = [];
  for (const file of files) {
    const config = await configFor(path.dirname(file.path));
    if (!config) continue;
    const isIgnored = [file.path, file.realPath].some((name) => config.ignore.verdict(name, false));
    const skip = (text: string) => file.isNamed && messages.push({ kind: 'skip', path: file.path, text });
    if (isIgnored && !everything) skip("the config's `ignore` covers this file");
    else if (isDdocPage(file.realPath, stdin?.bytes)) skip('this is a Ddoc page, not a module');
    else all.push({ ...file, config, isIgnored });
  }
  // With no files, a mistake in the config or in `--plugin` should still be seen.
  if (files.length === 0) await configFor(cwd);
  const hasChanged = changedSince === undefined ? undefined : changesSince(changedSince, cwd);
  const inputs = hasChanged ? all.filter(({ realPath }) => hasChanged(realPath)) : all;
  if (options.ownsProcess && inputs.length >= MANY_FILES) tuneV8();
  return { inputs, all, messages: [...messages, ...[...failures].map((error) => errorMessage(error))] };
}

const MANY_FILES = 20;

/** A small run does without this, since a changed flag makes Node drop the code caches of its own modules. */
function tuneV8(): void {
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  // The parser's functions call each other in every direction, and inlining them all takes longer than it wins back.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
  // Little survives a minor collection, so waking other threads for it costs more than they save.
  setFlagsFromString('--no-parallel-scavenge');
}
