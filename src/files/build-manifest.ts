// The record of what `dmeta build` wrote into a folder, which is all that it may overwrite or remove there.
import fs from 'node:fs';
import path from 'node:path';
import { isInside } from '../messages/paths';
import { UserError } from '../messages/user-error';

const NAME = '.dmeta-build.json';
const VERSION = 1;

/** The SHA-256 of each file, by its absolute path. */
export type Manifest = Map<string, string>;

export function manifestPath(outDir: string): string {
  return path.join(outDir, NAME);
}

export function isBuildOutput(folder: string): boolean {
  return fs.existsSync(manifestPath(folder));
}

export function readManifest(outDir: string): Manifest {
  if (!isBuildOutput(outDir)) return new Map();
  const text = fs.readFileSync(manifestPath(outDir), 'utf8');
  try {
    const { version, files } = JSON.parse(text) as { version: unknown; files: Record<string, string> };
    const entries = Object.entries(files).map(([name, hash]) => [path.resolve(outDir, name), hash] as const);
    if (version === VERSION && entries.every(([file]) => isInside(outDir, file))) return new Map(entries);
  } catch {
    // Reported below, like a record that parses but is not right.
  }
  throw new UserError('the record of the last build is damaged, or from a later dmeta', {
    path: manifestPath(outDir),
    help: 'delete the output folder, and build again',
  });
}

export function manifestBytes(outDir: string, manifest: Manifest): Buffer {
  const files = [...manifest]
    .map(([file, hash]) => [path.relative(outDir, file).split(path.sep).join('/'), hash])
    .sort();
  return Buffer.from(`${JSON.stringify({ version: VERSION, files: Object.fromEntries(files) as object }, null, 2)}\n`);
}
