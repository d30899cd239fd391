import fs from 'node:fs';
import { decode, type Encoding } from './encoding';

export interface TextFile {
  readonly bytes: Buffer;
  readonly text: string;
  readonly encoding: Encoding;
}

export function readTextFile(path: string): TextFile {
  const bytes = fs.readFileSync(path);
  return { bytes, ...decode(bytes) };
}

export function isFile(path: string): boolean {
  try {
    return fs.statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    // A file where a folder should be, a loop of links or a closed folder: there is nothing to read.
    return false;
  }
}
