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
}

/** The files to work on, each with its config. A broken config is reported once, and its files are left out. */
export async function collectInputs(options: RunOptions): Promise<{ inputs: Input[]; messages: Message[] }> {
  const { cwd } = options;
  const messages: Message[] = [];
  const paths = options.paths.length > 0 ? options.paths : ['.'];
  const files = findFiles(paths, cwd, (file, error) => messages.push(errorMessage(error, file)));
  const configs = new Configs(options);
  const failures = new Set<unknown>();
  const configFor = (folder: string) => configs.forFolder(folder).catch((error: unknown) => void failures.add(error));

  const inputs: Input[] = [];
  for (const file of files) {
    const config = await configFor(path.dirname(file.path));
    if (!config) continue;
    const isIgnored = config.ignore.verdict(file.path, false) || config.ignore.verdict(file.realPath, false);
    if (!isIgnored) inputs.push({ ...file, config });
    else if (file.isNamed) messages.push({ kind: 'skip', path: file.path, text: "the config's `ignore` covers this file" });
  }
  // With no files, a mistake in the config or in `--plugin` should still be seen.
  if (files.length === 0) await configFor(cwd);
  return { inputs, messages: [...messages, ...[...failures].map((error) => errorMessage(error))] };
}
