// Where a folder's config may be. The names are cosmiconfig's, and one listing rules most folders out.
import fs from 'node:fs';
import path from 'node:path';
import { decode } from '../files/encoding';
import { namesIn } from '../files/read';

const DATA = ['.json', '.yaml', '.yml'];
const CODE = ['.js', '.ts', '.cjs', '.mjs'];

/** Files that many tools share. dmeta's part is under the key `dmeta`. */
const SHARED = ['package.json', 'package.yaml', ...[...DATA, ...CODE].map((extension) => `.config/config${extension}`)];

const OWN = [
  ...['.dmetarc', '.config/dmetarc'].flatMap((stem) => ['', ...DATA, ...CODE].map((extension) => stem + extension)),
  ...CODE.map((extension) => `dmeta.config${extension}`),
];

/** Names that are surely meant as a config, and are not read. */
const MISNAMED = ['.dmetarc', '.config/dmetarc', 'dmeta.config']
  .flatMap((stem) => [...DATA, '.jsonc', '.json5', '.toml', '.mts', '.cts'].map((extension) => stem + extension))
  .filter((place) => !OWN.includes(place));

const PLACES = [...OWN, ...SHARED, ...MISNAMED];

function isAmong(places: readonly string[], file: string): boolean {
  return places.some((place) => file.endsWith(path.join(path.sep, place)));
}

export function isConfigPlace(file: string): boolean {
  return isAmong(PLACES, file);
}

export function isShared(file: string): boolean {
  return isAmong(SHARED, file);
}

export function isMisnamed(file: string): boolean {
  return isAmong(MISNAMED, file);
}

/** The files that may be this folder's config. A broken link is among them, and another tool's file is not. */
export function candidatesIn(folder: string): string[] {
  // A folder that can't be listed may still let its files be read.
  const names = namesIn(folder);
  return PLACES.filter((place) => names?.includes(place.split('/')[0]!) ?? true)
    .map((place) => path.join(folder, place))
    .filter(isCandidate);
}

function isCandidate(file: string): boolean {
  try {
    return isShared(file)
      ? /(?<![\w/-])dmeta["']?\s*[:=]/.test(decode(fs.readFileSync(file)))
      : !fs.lstatSync(file).isDirectory();
  } catch {
    // It is absent, or closed and not dmeta's own.
    return false;
  }
}
