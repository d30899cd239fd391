import fs from 'node:fs';
import { UserError } from '../messages/user-error';
import { decode, encodingOf, type Encoding } from './encoding';

const MAX_MEGABYTES = 32;

/** A file's bytes, which are decoded only if its text is asked for. */
export class TextFile {
  readonly encoding: Encoding;
  private decoded?: string;

  constructor(readonly bytes: Buffer) {
    checkSize(bytes.length);
    this.encoding = encodingOf(bytes);
    const mayBeBinary = this.encoding.name !== 'UTF-8' || bytes.subarray(0, 4 * HEAD).includes(0);
    if (mayBeBinary && isBinary(this.text)) {
      throw new UserError('this is a binary file, not text', {
        help: 'rename it, or list it under `ignore` in the config',
      });
    }
  }

  get text(): string {
    return (this.decoded ??= decode(this.bytes));
  }

  includes(word: string): boolean {
    return this.encoding.name === 'UTF-8' ? this.bytes.includes(word) : this.text.includes(word);
  }
}

function checkSize(size: number): void {
  if (size <= MAX_MEGABYTES * 2 ** 20) return;
  throw new UserError(`the file is larger than ${MAX_MEGABYTES} MB`, { help: 'list it under `ignore` in the config' });
}

export function readTextFile(path: string): TextFile {
  checkSize(fs.statSync(path).size);
  return new TextFile(fs.readFileSync(path));
}

/** How many characters decide whether a file is binary. */
const HEAD = 4096;

/** A NUL ends a D file, so one after plain text is no sign, and nor is anything after `__EOF__`. */
function isBinary(text: string): boolean {
  const head = text.slice(0, HEAD);
  const end = head.indexOf('\0');
  if (end < 0 || head.includes('__EOF__')) return false;
  return !head.slice(0, end).includes(';') || /[^\P{Cc}\s]/u.test(head.slice(0, end));
}

/** To a compiler, a file that starts with `Ddoc` is a page of text, whatever its extension. */
export function isDdocPage(path: string, bytes?: Buffer): boolean {
  try {
    return decode(bytes?.subarray(0, DDOC_BYTES) ?? headOf(path, DDOC_BYTES)).startsWith('Ddoc');
  } catch {
    // Whatever reads the whole file reports what is wrong with it.
    return false;
  }
}

/** A byte-order mark and four letters, in the widest encoding. */
const DDOC_BYTES = 20;

function headOf(path: string, length: number): Buffer {
  const head = Buffer.alloc(length);
  const descriptor = fs.openSync(path, 'r');
  try {
    return head.subarray(0, fs.readSync(descriptor, head));
  } finally {
    fs.closeSync(descriptor);
  }
}

export function isFile(path: string): boolean {
  return statsOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statsOf(path)?.isDirectory() ?? false;
}

/** Null if there is no such file. */
export function contentOf(file: string): Buffer | null {
  return isFile(file) ? fs.readFileSync(file) : null;
}

/** Undefined if the folder can't be listed. */
export function namesIn(folder: string): string[] | undefined {
  try {
    return fs.readdirSync(folder);
  } catch {
    return undefined;
  }
}

export function sizeOf(path: string): number {
  return statsOf(path)?.size ?? 0;
}

function statsOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    // A file where a folder should be, a loop of links or a closed folder: there is nothing to read.
    return undefined;
  }
}
