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

  static ofCommandLine(cwd: string): Origin {
    return new Origin(cwd);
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
