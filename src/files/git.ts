import fs from 'node:fs';
import path from 'node:path';
import { childProcess } from './spawn';

export interface GitResult {
  readonly ok: boolean;
  readonly output: string;
  readonly errors: string;
}

export function isRepository(folder: string): boolean {
  return fs.existsSync(path.join(folder, '.git'));
}

/** `folder` and each folder above it, innermost first. */
export function foldersUpFrom(folder: string): string[] {
  const above = path.dirname(folder);
  return above === folder ? [folder] : [folder, ...foldersUpFrom(above)];
}

/** The top of the working tree that holds `folder`. */
export function repositoryOf(folder: string): string | undefined {
  return foldersUpFrom(folder).find(isRepository);
}

/** Git sets these for a hook. They describe one repository as seen from its top, and mislead in any other folder. */
const HOOK_VARIABLES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR|OBJECT_DIRECTORY)$/;

export function git(cwd: string, ...args: string[]): GitResult {
  const findsItsOwn = repositoryOf(cwd) !== undefined;
  const inherited = Object.entries(process.env).filter(([name]) => !(findsItsOwn && HOOK_VARIABLES.test(name)));
  // A repository's settings can name a program as its monitor, and listing files should run none.
  const { stdout, stderr, status, error } = childProcess().spawnSync('git', ['-c', 'core.fsmonitor=', ...args], {
    cwd,
    env: { ...Object.fromEntries(inherited), LC_ALL: 'C' },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (error) return { ok: false, output: '', errors: `git cannot be run: ${error.message}` };
  return { ok: status === 0, output: stdout, errors: stderr };
}
