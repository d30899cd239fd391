import fs from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { isFile, readTextFile } from './read';

/** Patterns in .gitignore's syntax, which apply below one folder. */
export class IgnoreRules {
  private readonly patterns: Ignore;

  constructor(
    private readonly folder: string,
    patterns: string | readonly string[],
  ) {
    this.patterns = ignore({ ignorecase: false }).add(patterns);
  }

  /** True or false if a pattern speaks of the path, else undefined. */
  verdict(target: string, isFolder: boolean): boolean | undefined {
    const relative = path.relative(this.folder, target).split(path.sep).join('/');
    if (!ignore.isPathValid(relative)) return undefined;
    const { ignored, unignored } = this.patterns.test(isFolder ? `${relative}/` : relative);
    return ignored || (unignored ? false : undefined);
  }
}

export function gitignoreIn(folder: string): IgnoreRules[] {
  const file = path.join(folder, '.gitignore');
  return isFile(file) ? [new IgnoreRules(folder, readTextFile(file).text)] : [];
}

/** The .gitignore files above `folder` in its repository, outermost first. Outside a repository, up to `cwd`. */
export function gitignoresAbove(folder: string, cwd: string): IgnoreRules[] {
  const folders = [folder];
  for (let above = path.dirname(folder); above !== folders.at(-1); above = path.dirname(above)) folders.push(above);
  const root = folders.findIndex((candidate) => fs.existsSync(path.join(candidate, '.git')));
  const top = root >= 0 ? root : folders.indexOf(cwd);
  return folders
    .slice(1, top + 1)
    .reverse()
    .flatMap(gitignoreIn);
}

/** The innermost rules that speak of the path decide, as in git. */
export function isIgnored(rules: readonly IgnoreRules[], target: string, isFolder: boolean): boolean {
  for (const level of rules.toReversed()) {
    const verdict = level.verdict(target, isFolder);
    if (verdict !== undefined) return verdict;
  }
  return false;
}
