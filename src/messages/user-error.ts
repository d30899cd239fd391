import type { Place } from './message';

const SYSTEM_ERRORS: Partial<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of this path is not a folder',
  EEXIST: 'a file is in the way',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EFBIG: 'the file would be larger than the system allows',
  EDQUOT: 'the disk quota is used up',
  ELOOP: 'symbolic links form a loop',
};

interface Details {
  readonly path?: string;
  readonly place?: Place;
  readonly help?: string;
  readonly output?: string;
}

/** A mistake in the input or the surroundings. It is shown as a message, without a stack trace. */
export class UserError extends Error {
  constructor(
    message: string,
    readonly details: Details = {},
  ) {
    super(message);
    this.name = 'UserError';
  }

  /** The same error if it is one, or a failed system call in plain words. Anything else is a fault in dmeta. */
  static from(error: unknown): UserError | undefined {
    if (error instanceof UserError) return error;
    const { code, syscall, message } = (error ?? {}) as NodeJS.ErrnoException;
    return syscall && code ? new UserError(SYSTEM_ERRORS[code] ?? message) : undefined;
  }
}
