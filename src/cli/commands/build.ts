import path from 'node:path';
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

/** Builds after each change until the process is stopped. */
async function watch(options: BuildOptions, terminal: Terminal): Promise<Exit> {
  const chokidar = require('chokidar') as typeof import('chokidar');
  const { cwd } = options;
  const outDir = path.resolve(cwd, options.outDir);
  const roots = pathsOf(options).map((name) => path.resolve(cwd, name));
  const watcher = chokidar.watch(roots, {
    ignoreInitial: true,
    ignored: (file) =>
      isInside(outDir, file) ||
      (!roots.includes(file) && ['.git', '.dub', 'node_modules'].includes(path.basename(file))),
  });
  watcher.on('error', (error) => terminal.report(errorMessage(error)));
  await new Promise<void>((resolve) => watcher.once('ready', () => resolve()));

  let consulted: readonly string[] = [];
  const rebuild = async () => {
    const result = await build(options);
    consulted = [
      ...new Set([...consulted, ...result.consulted, ...result.messages.flatMap(({ path: file }) => file ?? [])]),
    ];
    watcher.add([...consulted]);
    conclude(result, options, terminal);
  };
  let latest = rebuild();
  let timer: NodeJS.Timeout | undefined;
  watcher.on('all', (event, file) => {
    if (event !== 'unlinkDir' && !/\.di?$|dmeta[^\\/]*$/.test(file) && !consulted.includes(file)) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      latest = latest.then(rebuild).catch((error: unknown) => terminal.report(errorMessage(error)));
    }, QUIET_MS);
  });
  // What keeps the first build from starting, such as a bad `--out-dir`, won't go away by itself.
  await latest.catch(async (error: unknown) => {
    clearTimeout(timer);
    await watcher.close();
    throw error;
  });
  terminal.note('Watching for changes. Press Ctrl-C to stop.');
  return Exit.Success;
}
