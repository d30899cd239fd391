import fs from 'node:fs';
import path from 'node:path';
import { readTextFile } from '../files/read';
import { placeOf, type Place } from '../messages/message';
import { UserError } from '../messages/user-error';
import { Lines } from '../syntax/lines';

/** Where settings come from: a config file, or the command line. */
export class Origin {
  /** Relative paths in the settings start at `folder`. */
  private constructor(
    readonly folder: string,
    readonly file?: string,
  ) {}

  static ofFile(file: string): Origin {
    return new Origin(path.dirname(file), file);
  }

  /** A config in `.config` speaks for the folder above that. */
  static ofConfig(file: string): Origin {
    const folder = path.dirname(file);
    const isTuckedAway = path.basename(folder) === '.config' && !path.basename(file).startsWith('.');
    return new Origin(isTuckedAway ? path.dirname(folder) : folder, file);
  }

  static ofCommandLine(cwd: string): Origin {
    return new Origin(cwd);
  }

  /** Where a path in the settings leads. From a config in `.config`, it may also start there. */
  resolve(name: string): string {
    const home = this.file === undefined ? this.folder : path.dirname(this.file);
    const beside = path.resolve(home, name);
    return beside !== home && fs.existsSync(beside) ? beside : path.resolve(this.folder, name);
  }

  /** An error that points at the last of `words`, each looked for after the one before. */
  error(message: string, words: readonly string[], help?: string): UserError {
    return new UserError(message, { path: this.file, place: this.locate(words), help });
  }

  // A config can be JSON, YAML or JavaScript, so its text is searched and not its syntax.
  private locate(words: readonly string[]): Place | undefined {
    if (this.file === undefined) return undefined;
    const { text } = readTextFile(this.file);
    const uncommented = text.replace(/(?<=^|\s)(#|\/\/).*$/gm, (comment) => ' '.repeat(comment.length));
    let found;
    for (const word of words.filter((key) => !/^\d*$/.test(key))) {
      const pattern = new RegExp(`(?<![\\w-])${word.replace(/[^\w-]/g, '\\$&')}(?![\\w-])`, 'g');
      pattern.lastIndex = found?.end ?? 0;
      const match = pattern.exec(uncommented);
      if (match) found = { start: match.index, end: pattern.lastIndex };
    }
    return found && placeOf(new Lines(text), found);
  }
}
