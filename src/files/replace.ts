// Gives a file new content, and leaves it the mode, owner and group that it has.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../messages/user-error';

/**
 * Renames a new file over the old one. Other hard links keep the old text, since an edit is known to be right only
 * where it was made. write-file-atomic would do this, but it ignores a short write, so on a full disk it renames a
 * truncated file over the original.
 *
 * Only root may give a file away, so someone else's file is overwritten instead. That takes more than one step, and
 * until the last the new file stands beside it with the whole text.
 */
export function writeAtomically(file: string, bytes: Buffer): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  const temporary = path.join(path.dirname(file), `.dmeta-${process.pid}.tmp`);
  try {
    const canReplace = withOpen(fs.openSync(temporary, 'w', old ? 0o600 : 0o666), (descriptor) => {
      fs.writeFileSync(descriptor, bytes);
      const isAlike = !old || takeOver(descriptor, file, old);
      fs.fsyncSync(descriptor);
      return isAlike;
    });
    if (canReplace) fs.renameSync(temporary, file);
    else withOpen(fs.openSync(file, 'r+'), (descriptor) => overwrite(descriptor, bytes));
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

function withOpen<Result>(descriptor: number, use: (descriptor: number) => Result): Result {
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Makes the open file like `file`. Returns false if `file` should be overwritten instead. */
function takeOver(descriptor: number, file: string, { uid, gid, mode, nlink }: fs.Stats): boolean {
  if (!setOwner(descriptor, uid, gid)) {
    if (nlink === 1 && isWritable(file)) return false;
    if (!setOwner(descriptor, fs.fstatSync(descriptor).uid, gid) && nlink > 1) {
      throw new UserError('the file would lose its group, or its other hard links would change too', {
        help: "run dmeta as a member of the file's group",
      });
    }
  }
  // This comes last, since a change of owner clears the set-user-ID and set-group-ID bits.
  fs.fchmodSync(descriptor, mode);
  return true;
}

function setOwner(descriptor: number, uid: number, gid: number): boolean {
  const current = fs.fstatSync(descriptor);
  try {
    if (current.uid !== uid || current.gid !== gid) fs.fchownSync(descriptor, uid, gid);
    return true;
  } catch (error) {
    if (['EPERM', 'EINVAL', 'ENOSYS', 'ENOTSUP'].includes((error as NodeJS.ErrnoException).code!)) return false;
    throw error;
  }
}

function isWritable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.R_OK | fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** The file is cut to size last, so that after a failure the old text still has its room. */
function overwrite(descriptor: number, bytes: Buffer): void {
  const put = (content: Buffer) => {
    for (let at = 0; at < content.length;) at += fs.writeSync(descriptor, content, at, content.length - at, at);
    fs.ftruncateSync(descriptor, content.length);
  };
  const before = fs.readFileSync(descriptor);
  try {
    put(bytes);
  } catch (error) {
    put(before);
    throw error;
  }
  fs.fsyncSync(descriptor);
}
