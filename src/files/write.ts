import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../messages/user-error';
import type { ChangedLines } from '../rewrite/changed-lines';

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

/** Replaces the file in one step, unless someone else has changed it. */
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

/**
 * Keeps the mode and the owner. write-file-atomic would do this, but it ignores a short write, so on a full disk
 * it renames a truncated file over the original.
 */
export function writeAtomically(file: string, bytes: Buffer): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  const temporary = path.join(path.dirname(file), `.dmeta-${process.pid}.tmp`);
  const descriptor = fs.openSync(temporary, 'w', old ? 0o600 : 0o666);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
      if (old) keepOwnership(descriptor, old);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

function keepOwnership(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch (error) {
    // Only root may give a file away.
    if (!['EPERM', 'EINVAL', 'ENOSYS'].includes((error as NodeJS.ErrnoException).code!)) throw error;
  }
  fs.fchmodSync(descriptor, mode);
}
