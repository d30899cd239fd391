// Brings an output folder up to date with as few writes as possible, since build tools go by modification times.
import fs from 'node:fs';
import path from 'node:path';
import { isInside } from '../messages/paths';
import { UserError } from '../messages/user-error';
import { manifestBytes, manifestPath, readManifest } from './build-manifest';
import { hashOf } from './hash';
import { contentOf } from './read';
import { writeChange } from './write';

/** Where a path leads, even if its last parts don't exist yet. */
export function resolveLinks(target: string): string {
  return fs.existsSync(target)
    ? fs.realpathSync(target)
    : path.join(resolveLinks(path.dirname(target)), path.basename(target));
}

/**
 * Makes `outDir` hold `outputs`, and removes the other files that earlier builds wrote, unless `keepsStale`.
 * It refuses before the first write if a file of someone else's is in the way.
 */
export function syncOutDir(outDir: string, outputs: ReadonlyMap<string, Buffer>, keepsStale: boolean) {
  const manifest = readManifest(outDir);
  const changes = [...outputs].map(([file, after]) => ({ path: file, before: contentOf(file), after }));
  for (const { path: file, before, after } of changes) {
    if (resolveLinks(file) !== file)
      throw new UserError('a symbolic link here leads elsewhere, so dmeta will not write through it', { path: file });
    if (before && !manifest.has(file) && !before.equals(after)) {
      throw new UserError('this file is in the way, and dmeta did not write it', {
        path: file,
        help: 'choose another `--out-dir`',
      });
    }
  }
  const saveManifest = () => {
    const [before, after] = [contentOf(manifestPath(outDir)), manifestBytes(outDir, manifest)];
    if (!before?.equals(after)) writeChange({ path: manifestPath(outDir), before, after });
  };

  // The record comes first, so that a build that is cut short still knows its own files.
  for (const [file, bytes] of outputs) manifest.set(file, hashOf(bytes));
  saveManifest();
  const written = changes.filter(({ before, after }) => !before?.equals(after));
  for (const change of written) writeChange(change);

  let removed = 0;
  for (const [file, hash] of keepsStale ? [] : [...manifest].filter(([name]) => !outputs.has(name))) {
    const content = contentOf(file);
    manifest.delete(file);
    // A file that someone has edited since is theirs now.
    if (!content || hashOf(content) !== hash || resolveLinks(file) !== file) continue;
    fs.rmSync(file);
    removeEmptyFolders(path.dirname(file), outDir);
    removed++;
  }
  saveManifest();
  return { written: written.length, removed };
}

function removeEmptyFolders(folder: string, outDir: string): void {
  for (
    ;
    folder !== outDir && isInside(outDir, folder) && fs.readdirSync(folder).length === 0;
    folder = path.dirname(folder)
  ) {
    fs.rmdirSync(folder);
  }
}
