import path from 'node:path';
import { isInside } from '../messages/paths';
import { UserError } from '../messages/user-error';
import { git, repositoryOf, type GitResult } from './git';

interface Changes {
  /** The commit that the repository is compared with. Without one, every file is new. */
  readonly base: string | undefined;
  readonly files: ReadonlySet<string>;
}

/** Tells by its real path whether a file differs from where this branch left `ref`, or is one that git doesn't track. */
export function changesSince(ref: string, cwd: string): (file: string) => boolean {
  const found = git(cwd, 'rev-parse', '--show-toplevel');
  if (!found.ok) throw new UserError(`\`--changed\` needs a git repository: ${reasonOf(found)}`);
  const top = path.resolve(found.output.replace(/\n$/, ''));
  const base = git(top, 'merge-base', '--end-of-options', ref, 'HEAD');
  // `HEAD` is missing only before the first commit.
  if (!base.ok && ref !== 'HEAD') {
    throw new UserError(`git cannot find where this branch left \`${ref}\``, {
      help: 'put paths before `--changed`; in a shallow clone, fetch the history first',
    });
  }

  const known = new Map([[top, changesIn(top, base.ok ? base.output.trim() : undefined)]]);
  const rootOf = (entry: string) => {
    const root = repositoryOf(path.dirname(entry));
    return root && isInside(top, root) ? root : top;
  };
  const changesOf = (root: string): Changes => {
    if (!known.has(root)) known.set(root, changesIn(root, baseOfNested(root, rootOf(root), changesOf(rootOf(root)))));
    return known.get(root)!;
  };
  return (file) => changesOf(rootOf(file)).files.has(file);
}

/** A submodule is compared with the commit that the outer base records for it, and any other repository with its own last. */
function baseOfNested(root: string, outer: string, { base }: Changes): string | undefined {
  const name = path.relative(outer, root).split(path.sep).join('/');
  const isSubmodule = git(outer, '--literal-pathspecs', 'ls-files', '--stage', '--', name).output.startsWith('160000');
  const commit = isSubmodule ? base && resolve(outer, `${base}:${name}`) : 'HEAD';
  return commit && resolve(root, `${commit}^{commit}`);
}

function resolve(root: string, revision: string): string | undefined {
  const { ok, output } = git(root, 'rev-parse', '--verify', '--quiet', revision);
  return ok ? output.trim() : undefined;
}

function changesIn(root: string, base: string | undefined): Changes {
  const lists = [
    base ? git(root, 'diff', '--name-only', '-z', '--ignore-submodules', base, '--') : git(root, 'ls-files', '-z'),
    git(root, 'ls-files', '-z', '--others', '--exclude-standard'),
  ];
  const failed = lists.find(({ ok }) => !ok);
  if (failed) throw new UserError(`git failed: ${reasonOf(failed)}`);
  const names = lists.flatMap(({ output }) => output.split('\0'));
  return { base, files: new Set(names.map((name) => path.resolve(root, name))) };
}

function reasonOf({ errors }: GitResult): string {
  return errors
    .trim()
    .split('\n')[0]!
    .replace(/^fatal: /, '');
}
