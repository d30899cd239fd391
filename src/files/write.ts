import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../messages/user-error';
import type { ChangedLines } from '../rewrite/changed-lines';
import { writeAtomically } from './replace';

export { writeAtomically };

export interface FileChange {
  /** The real path: a symlink's target, not the link. */
  readonly path: string;
  /** Null for a new file. */
  readonly before: Buffer | null;
  readonly after: Buffer;
  /** The lines that the edits have touched, in order. A diff compares only these. */
  readonly changedLines?: readonly ChangedLines[];
}

/** A change as JSON can hold it: with its contents in base64. */
export type StoredChange = Omit<FileChange, 'before' | 'after'> & {
  readonly before: string | null;
  readonly after: string;
};

export function storeChange(change: FileChange): StoredChange {
  return { ...change, before: change.before?.toString('base64') ?? null, after: change.after.toString('base64') };
}

export function restoreChange(stored: StoredChange): FileChange {
  const before = stored.before === null ? null : Buffer.from(stored.before, 'base64');
  return { ...stored, before, after: Buffer.from(stored.after, 'base64') };
}

/** Replaces the file, unless someone else has changed it. */
export function writeChange({ path: file, before, after }: FileChange): void {
  if (before) {
    // Renaming over a file needs no permission on it, so the check that a plain write would get is made here.
    if ((fs.statSync(file).mode & 0o222) === 0) throw new UserError('the file is read-only');
    fs.accessSync(file, fs.constants.W_OK);
    if (!fs.readFileSync(file).equals(before))
      throw new UserError('the file was changed while dmeta ran', { help: 'run dmeta again' });
  } else {
    fs.mkdirSync(path.dirname(file), { recursive: true });
  }
  writeAtomically(file, after);
}
