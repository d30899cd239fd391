import path from 'node:path';
import { Configs, type Config, type ConfigChoice } from '../config/config';
import { findFiles, type FoundFile } from '../files/find';
import { errorMessage } from '../report/error-message';
import type { Message } from '../report/message';

export interface RunOptions extends ConfigChoice {
  readonly paths: readonly string[];
}

export interface Input extends FoundFile {
  readonly config: Config;
  readonly isIgnored: boolean;
}

export function pathsOf({ paths }: RunOptions): readonly string[] {
  return paths.length > 0 ? paths : ['.'];
}

/**
 * The files to work on, each with its config. A broken config is reported once, and its files are left out.
 * A build needs `everything` that a compiler would see, ignored or not.
 */
export async function collectInputs(options: RunOptions, { everything = false } = {}): Promise<{ inputs: Input[]; messages: Message[] }> {
  const { cwd } = options;
  const messages: Message[] = [];
  const onError = (file: string, error: unknown) => messages.push(errorMessage(error, file));
  const files = findFiles(pathsOf(options), { cwd, usesGitignore: !everything, onError });
  const configs = new Configs(options);
  const failures = new Set<unknown>();
  const configFor = (folder: string) => configs.forFolder(folder).catch((error: unknown) => void failures.add(error));

  const inputs: Input[] = [];
  for (const file of files) {
    const config = await configFor(path.dirname(file.path));
    if (!config) continue;
    const isIgnored = [file.path, file.realPath].some((name) => config.ignore.verdict(name, false));
    if (everything || !isIgnored) inputs.push({ ...file, config, isIgnored });
    else if (file.isNamed) messages.push({ kind: 'skip', path: file.path, text: "the config's `ignore` covers this file" });
  }
  // With no files, a mistake in the config or in `--plugin` should still be seen.
  if (files.length === 0) await configFor(cwd);
  return { inputs, messages: [...messages, ...[...failures].map((error) => errorMessage(error))] };
}
