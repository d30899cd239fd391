import fs from 'node:fs';
import path from 'node:path';

/** `folder` and those above it, innermost first. */
export function* foldersFrom(folder: string): Generator<string> {
  for (let below; folder !== below; below = folder, folder = path.dirname(folder)) yield folder;
}

/** In a submodule or a linked work tree, `.git` is a file. */
export function isRepository(folder: string): boolean {
  return ['.git', '.hg'].some((name) => fs.existsSync(path.join(folder, name)));
}

/** The root of the innermost repository that holds `folder`. */
export function repositoryOf(folder: string): string | undefined {
  for (const candidate of foldersFrom(folder)) if (isRepository(candidate)) return candidate;
  return undefined;
}
