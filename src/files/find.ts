import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../messages/user-error';
import { isBuildOutput } from './build-manifest';
import { EVERYTHING, patternsIn, selectionIn, type Selection } from './selection';

export interface FoundFile {
  /** The absolute path by which it was found. */
  readonly path: string;
  /** Where that leads, through any symlinks. */
  readonly realPath: string;
  /** Whether the user named this very file. */
  readonly isNamed: boolean;
}

interface Search {
  readonly cwd: string;
  readonly usesGitignore: boolean;
  readonly onError: (path: string, error: unknown) => void;
}

const NEVER_ENTERED = new Set(['.git', '.hg', '.svn', '.dub', 'node_modules']);
const D_FILE = /\.di?$/;

/**
 * The D files at and below `targets`, each once and in a stable order. What the user names is taken even if
 * git ignores it. Symlinks are followed last, so a file is known by its own name when it has one here.
 */
export function findFiles(targets: readonly string[], { cwd, usesGitignore, onError }: Search): FoundFile[] {
  const files = new Map<string, FoundFile>();
  const entered = new Set<string>();
  const links: string[] = [];

  const addFile = (file: string, realPath: string, isNamed = false) => {
    if (!files.has(realPath)) files.set(realPath, { path: file, realPath, isNamed });
  };
  const attempt = (target: string, action: () => void) => {
    try {
      action();
    } catch (error) {
      onError(target, error);
    }
  };
  const enter = (folder: string, realFolder: string, selection: Selection) => {
    if (entered.has(realFolder)) return;
    entered.add(realFolder);
    for (const entry of fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const [child, realChild] = [path.join(folder, entry.name), path.join(realFolder, entry.name)];
      if (NEVER_ENTERED.has(entry.name) || (entry.isFile() && !D_FILE.test(entry.name))) continue;
      if (!selection.includes(child, entry.isDirectory())) continue;
      if (entry.isSymbolicLink()) links.push(child);
      else if (entry.isDirectory() && !isBuildOutput(child))
        attempt(child, () => enter(child, realChild, selection.within(child)));
      else if (entry.isFile()) addFile(child, realChild);
    }
  };

  for (const target of targets.map((given) => path.resolve(cwd, given))) {
    attempt(target, () => {
      const stats = fs.statSync(target);
      if (stats.isDirectory()) {
        const realPath = fs.realpathSync(target);
        enter(target, realPath, usesGitignore ? selectionIn(target, realPath, cwd) : EVERYTHING);
      } else if (stats.isFile() && D_FILE.test(target)) addFile(target, fs.realpathSync(target), true);
      else throw new UserError('this is not a .d or .di file');
    });
  }
  for (const link of links) {
    if (!D_FILE.test(link) && !fs.existsSync(link)) continue;
    attempt(link, () => {
      const stats = fs.statSync(link, { throwIfNoEntry: false });
      // A link that leads nowhere, such as an editor's lock, holds no source.
      if (!stats) return;
      if (stats.isFile() && D_FILE.test(link)) addFile(link, fs.realpathSync(link));
      if (!stats.isDirectory() || isBuildOutput(link)) return;
      // Git doesn't look behind a link, so the patterns decide there.
      const selection = usesGitignore ? patternsIn(path.dirname(link), cwd) : EVERYTHING;
      if (selection.includes(link, true)) enter(link, fs.realpathSync(link), selection.within(link));
    });
  }
  return [...files.values()];
}
