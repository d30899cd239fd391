import path from 'node:path';
import { UserError } from '../messages/user-error';
import { childProcess } from './spawn';

function git(cwd: string, ...args: string[]): { output: string; failure?: string } {
  const { stdout, stderr, status, error } = childProcess().spawnSync('git', args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (error) throw new UserError(`\`--changed\` needs git, which cannot be run: ${error.message}`);
  return status === 0
    ? { output: stdout }
    : {
        output: '',
        failure: stderr
          .trim()
          .split('\n')[0]!
          .replace(/^fatal: /, ''),
      };
}

/** The real paths of the files that differ from where this branch left `ref`, and of those that git doesn't track. */
export function changedFiles(ref: string, cwd: string): Set<string> {
  const top = git(cwd, 'rev-parse', '--show-toplevel');
  if (top.failure !== undefined) throw new UserError(`\`--changed\` needs a git repository: ${top.failure}`);
  const root = top.output.replace(/\n$/, '');
  const base = git(root, 'merge-base', '--end-of-options', ref, 'HEAD');
  // Before the first commit, every file is new.
  const isUnborn = base.failure !== undefined && ref === 'HEAD';
  if (base.failure !== undefined && !isUnborn) {
    throw new UserError(`git cannot find where this branch left \`${ref}\``, {
      help: 'put paths before `--changed`; in a shallow clone, fetch the history first',
    });
  }
  const lists = [
    isUnborn ? git(root, 'ls-files', '-z') : git(root, 'diff', '--name-only', '-z', base.output.trim(), '--'),
    git(root, 'ls-files', '-z', '--others', '--exclude-standard'),
  ];
  const failure = lists.find((list) => list.failure !== undefined)?.failure;
  if (failure !== undefined) throw new UserError(`git failed: ${failure}`);
  return new Set(lists.flatMap(({ output }) => output.split('\0')).map((name) => path.resolve(root, name)));
}
