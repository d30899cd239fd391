import path from 'node:path';
import { isConfigPlace } from '../../config/config-places';
import { FolderWatcher } from '../../files/folder-watcher';
import { foldersUpFrom } from '../../files/git';
import { errorMessage } from '../../messages/error-message';
import { displayPath, isInside } from '../../messages/paths';
import { count } from '../../report/text';
import { UserError } from '../../messages/user-error';
import { build, type BuildOptions, type BuildResult } from '../../run/build';
import { pathsOf } from '../../run/inputs';
import { Exit, type Terminal } from '../terminal';

export async function buildCommand(options: BuildOptions, watches: boolean, terminal: Terminal): Promise<Exit> {
  if (options.outDir === '') throw new UserError('`--out-dir` needs a folder');
  return watches ? watch(options, terminal) : conclude(await build(options), options, terminal);
}

function conclude(
  { fileCount, written, removed, messages }: BuildResult,
  { outDir, cwd }: BuildOptions,
  terminal: Terminal,
): Exit {
  for (const message of messages) terminal.report(message);
  const errors = messages.filter(({ kind }) => kind === 'error').length;
  const parts = [
    `${written} written`,
    ...(removed > 0 ? [`${removed} removed`] : []),
    ...(errors > 0 ? [count(errors, 'error')] : []),
  ];
  terminal.note(
    `Built ${count(fileCount, 'file')} into ${displayPath(path.resolve(cwd, outDir), cwd)}: ${parts.join(', ')}.`,
  );
  return errors > 0 ? Exit.Error : Exit.Success;
}

/** An editor saves in several steps, and a checkout changes many files: one build follows the last event. */
const QUIET_MS = 60;

const SOURCE = /\.(di?|[chi])$/;

function isSetting(file: string): boolean {
  return isConfigPlace(file) || ['dub.json', 'dub.sdl'].includes(path.basename(file));
}

/** Builds after each change until the process is stopped. */
async function watch(options: BuildOptions, terminal: Terminal): Promise<Exit> {
  const chokidar = require('chokidar') as typeof import('chokidar');
  const { cwd } = options;
  const outDir = path.resolve(cwd, options.outDir);
  const roots = pathsOf(options).map((name) => path.resolve(cwd, name));
  const sources = chokidar.watch(roots, {
    ignoreInitial: true,
    ignored: (file) =>
      isInside(outDir, file) ||
      (!roots.includes(file) && ['.git', '.dub', 'node_modules'].includes(path.basename(file))),
  });
  sources.on('error', (error) => terminal.report(errorMessage(error)));
  await new Promise<void>((resolve) => sources.once('ready', () => resolve()));

  const consulted = new Set<string>();
  const settings = new FolderWatcher((file) => (isSetting(file) || consulted.has(file)) && schedule());
  // A config or a recipe can appear in any folder above the sources.
  for (const folder of roots.flatMap((root) => foldersUpFrom(path.dirname(root))))
    settings.add(path.join(folder, '.config'));
  const onConfigFile = (file: string) => {
    consulted.add(file);
    settings.add(path.dirname(file));
  };
  const rebuild = async () => {
    const result = await build({ ...options, onConfigFile });
    for (const file of [...result.consulted, ...result.messages.flatMap((message) => message.path ?? [])]) {
      if (!consulted.has(file)) sources.add(file);
      consulted.add(file);
    }
    conclude(result, options, terminal);
  };
  let latest = rebuild();
  let timer: NodeJS.Timeout | undefined;
  const schedule = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      latest = latest.then(rebuild).catch((error: unknown) => terminal.report(errorMessage(error)));
    }, QUIET_MS);
  };
  sources.on('all', (event, file) => {
    if (event === 'unlinkDir' || SOURCE.test(file) || isSetting(file) || consulted.has(file)) schedule();
  });
  // What keeps the first build from starting, such as a bad `--out-dir`, won't go away by itself.
  await latest.catch(async (error: unknown) => {
    clearTimeout(timer);
    settings.close();
    await sources.close();
    throw error;
  });
  terminal.note('Watching for changes. Press Ctrl-C to stop.');
  return Exit.Success;
}
