import fs from 'node:fs';
import path from 'node:path';
import { namesIn } from './read';

/** Reports changes to the entries of some folders, and to nothing below them, so that even a home folder is cheap. */
export class FolderWatcher {
  private readonly watchers = new Map<string, fs.FSWatcher | undefined>();

  constructor(private readonly onChange: (file: string) => void) {}

  /** A folder that is missing is watched from when it appears. */
  add(folder: string): void {
    if (this.watchers.has(folder)) return;
    this.watchers.set(folder, undefined);
    this.add(path.dirname(folder));
    this.open(folder);
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher?.close();
  }

  private open(folder: string): void {
    this.watchers.get(folder)?.close();
    try {
      const watcher = fs.watch(
        folder,
        (event, name) => name && this.changed(path.join(folder, name), event === 'rename'),
      );
      this.watchers.set(
        folder,
        watcher.on('error', () => watcher.close()),
      );
    } catch {
      // It is missing or closed, and the folder above tells when that changes.
      this.watchers.set(folder, undefined);
    }
  }

  private changed(entry: string, mayBeNew: boolean): void {
    this.onChange(entry);
    if (!mayBeNew || !this.watchers.has(entry)) return;
    // A new folder may have been filled before it is watched.
    this.open(entry);
    for (const name of namesIn(entry) ?? []) this.changed(path.join(entry, name), true);
  }
}
