// Which entries of a folder belong to the project. Git is asked where it can answer; elsewhere its files are read.
import path from 'node:path';
import { decode } from './encoding';
import { foldersUpFrom, git, isRepository, repositoryOf } from './git';
import { IgnoreRules } from './ignore-rules';
import { contentOf } from './read';

export interface Selection {
  includes(entry: string, isFolder: boolean): boolean;
  /** The selection for the entries of a folder that this one includes. */
  within(folder: string): Selection;
}

export const EVERYTHING: Selection = { includes: () => true, within: () => EVERYTHING };

/** The selection for the entries of a folder that the user names, and which is therefore not ignored itself. */
export function selectionIn(folder: string, realFolder: string, cwd: string): Selection {
  const root = repositoryOf(realFolder);
  const isIgnored = (top: string) =>
    top !== realFolder && git(top, 'check-ignore', '-q', '--no-index', `./${path.relative(top, realFolder)}`).ok;
  return (root && !isIgnored(root) && Listing.of(folder)) || patternsIn(folder, cwd);
}

/** By the .gitignore files from the top of the repository down to `folder`. Outside a repository, from `cwd`. */
export function patternsIn(folder: string, cwd: string): Selection {
  const folders = foldersUpFrom(folder);
  const top = folders.indexOf(repositoryOf(folder) ?? cwd);
  return folders
    .slice(0, Math.max(top, 0) + 1)
    .reduceRight((patterns, next) => patterns.overriddenFor(next).descend(next), new Patterns([]));
}

/** What git tracks, and what it would offer to add. */
class Listing implements Selection {
  private constructor(private readonly entries: ReadonlySet<string>) {}

  static of(folder: string): Listing | undefined {
    const { ok, output, errors } = git(folder, 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
    if (!ok) return undefined;
    // A folder that git can't open stays in, so that the walk reports it.
    const closed = [...errors.matchAll(/could not open directory '(.*)'/g)].map(([, name]) =>
      path.resolve(repositoryOf(folder) ?? folder, name!),
    );
    const entries = new Set<string>();
    for (const name of [...output.split('\0'), ...closed]) {
      for (let key = keyOf(path.resolve(folder, name)); !entries.has(key); key = path.dirname(key)) entries.add(key);
    }
    return new Listing(entries);
  }

  includes(entry: string): boolean {
    return this.entries.has(keyOf(entry));
  }

  within(folder: string): Selection {
    return isRepository(folder) ? new Patterns([]).within(folder) : this;
  }
}

/** On macOS and Windows, git may spell a name otherwise than its folder does. */
function keyOf(file: string): string {
  return ['darwin', 'win32'].includes(process.platform) ? file.normalize().toLowerCase() : file;
}

class Patterns implements Selection {
  /** Outermost first. */
  constructor(private readonly levels: readonly IgnoreRules[]) {}

  /** The innermost rules that speak of the path decide, as in git. */
  includes(entry: string, isFolder: boolean): boolean {
    for (const level of this.levels.toReversed()) {
      const verdict = level.verdict(entry, isFolder);
      if (verdict !== undefined) return !verdict;
    }
    return true;
  }

  within(folder: string): Selection {
    return (isRepository(folder) && Listing.of(folder)) || this.descend(folder);
  }

  descend(folder: string): Patterns {
    const outer = isRepository(folder)
      ? rulesIn(folder, '.git/info/exclude')
      : this.levels.map((level) => level.admitting(folder));
    return new Patterns([...outer, ...rulesIn(folder, '.gitignore')]);
  }

  /** Without the rules that keep `folder` out. */
  overriddenFor(folder: string): Patterns {
    return this.includes(folder, true)
      ? this
      : new Patterns(this.levels.filter((level) => !level.verdict(folder, true)));
  }
}

function rulesIn(folder: string, name: string): IgnoreRules[] {
  const content = contentOf(path.join(folder, name));
  return content ? [new IgnoreRules(folder, decode(content))] : [];
}
