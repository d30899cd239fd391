import fs from 'node:fs';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { UserError } from '../report/user-error';

export interface FileChange {
  /** The real path: a symlink's target, not the link. */
  readonly path: string;
  /** Null for a new file. */
  readonly before: Buffer | null;
  readonly after: Buffer;
}

/** Replaces the file in one step, keeping its mode and owner. */
export function writeChange({ path: file, before, after }: FileChange): void {
  if (before) {
    // Renaming over a file needs no permission on it, so the check that a plain write would get is made here.
    if ((fs.statSync(file).mode & 0o222) === 0) throw new UserError('the file is read-only');
    fs.accessSync(file, fs.constants.W_OK);
    if (!fs.readFileSync(file).equals(before)) throw new UserError('the file was changed while dmeta ran', { help: 'run dmeta again' });
  } else {
    fs.mkdirSync(path.dirname(file), { recursive: true });
  }
  writeFileAtomic.sync(file, after);
}
