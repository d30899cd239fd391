// While `fix --verify` tries edits out, the originals wait in a journal, so that not even a kill can lose one.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../messages/user-error';
import { contentOf, isFile } from './read';
import { restoreChange, storeChange, writeAtomically, type FileChange, type StoredChange } from './write';

const NAME = '.dmeta-verify.json';
const VERSION = 1;

interface Content {
  readonly version: number;
  readonly pid: number;
  /** Their paths are relative to the journal. */
  readonly files: readonly StoredChange[];
}

export class Journal {
  private constructor(
    readonly path: string,
    readonly changes: readonly FileChange[],
    private readonly pid: number,
  ) {}

  static create(folder: string, changes: readonly FileChange[]): Journal {
    const files = changes.map(({ path: file, before, after }) =>
      storeChange({ path: path.relative(folder, file), before, after }),
    );
    const journal = new Journal(path.join(folder, NAME), changes, process.pid);
    writeAtomically(
      journal.path,
      Buffer.from(JSON.stringify({ version: VERSION, pid: process.pid, files } satisfies Content)),
    );
    return journal;
  }

  /** The journal that a run left in `folder` or above it. */
  static find(folder: string): Journal | undefined {
    const file = path.join(folder, NAME);
    if (!isFile(file)) return path.dirname(folder) === folder ? undefined : Journal.find(path.dirname(folder));
    try {
      const { version, pid, files } = JSON.parse(fs.readFileSync(file, 'utf8')) as Content;
      const changes = files.map((stored) => restoreChange({ ...stored, path: path.resolve(folder, stored.path) }));
      if (version === VERSION && changes.every((change) => /\.di?$/.test(change.path)))
        return new Journal(file, changes, pid);
    } catch {
      // Reported below, like a journal that parses but is not right.
    }
    throw new UserError('the journal of an unfinished `fix --verify` is damaged, or from a later dmeta', {
      path: file,
    });
  }

  get isInUse(): boolean {
    try {
      return this.pid !== process.pid && process.kill(this.pid, 0) && !isZombie(this.pid);
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'EPERM';
    }
  }

  /** Puts the originals back and ends the journal. A file that someone has edited keeps that edit, with its original beside it. */
  rollBack(): string[] {
    const copies: string[] = [];
    for (const change of this.changes) {
      if (undoChange(change) || !change.before) continue;
      copies.push(`${change.path}.dmeta-orig`);
      writeAtomically(copies.at(-1)!, change.before);
    }
    this.end();
    return copies;
  }

  end(): void {
    fs.rmSync(this.path, { force: true });
  }
}

/** A killed process that its parent has not collected yet still answers to its number. */
function isZombie(pid: number): boolean {
  const status = `/proc/${pid}/status`;
  return isFile(status) && /^State:\s*Z/m.test(fs.readFileSync(status, 'utf8'));
}

/** Returns false, and does nothing, if the file is neither as it was nor as dmeta wrote it. */
export function undoChange({ path: file, before, after }: FileChange): boolean {
  const current = contentOf(file);
  if (!current?.equals(after)) return current && before ? current.equals(before) : current === before;
  if (before) writeAtomically(file, before);
  else {
    fs.rmSync(file);
    if (fs.readdirSync(path.dirname(file)).length === 0) fs.rmdirSync(path.dirname(file));
  }
  return true;
}
