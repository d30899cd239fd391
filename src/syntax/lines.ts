import { endOfLine } from './lexer/characters';
import { lastAtOrBefore } from './range';

/** A place as editors count it: from 1, with the column in characters. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

/** Turns offsets into lines. */
export class Lines {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    LINE_BREAK.lastIndex = 0;
    while (LINE_BREAK.test(text)) this.starts.push(LINE_BREAK.lastIndex);
  }

  positionOf(offset: number): Position {
    const index = lastAtOrBefore(this.starts, offset);
    const before = this.text.slice(this.starts[index], offset);
    return { line: index + 1, column: before.length - (before.match(/[\ud800-\udbff]/g)?.length ?? 0) + 1 };
  }

  lineOf(offset: number): number {
    return lastAtOrBefore(this.starts, offset) + 1;
  }

  startOfLine(offset: number): number {
    return this.starts[lastAtOrBefore(this.starts, offset)]!;
  }

  /** The line that holds `offset`, without its line break. */
  textOfLine(offset: number): string {
    const start = this.startOfLine(offset);
    return this.text.slice(start, endOfLine(this.text, start));
  }
}
