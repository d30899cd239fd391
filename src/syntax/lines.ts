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
  /** Where each character of two code units starts. */
  private pairs?: number[];

  constructor(private readonly text: string) {
    LINE_BREAK.lastIndex = 0;
    while (LINE_BREAK.test(text)) this.starts.push(LINE_BREAK.lastIndex);
  }

  positionOf(offset: number): Position {
    const index = lastAtOrBefore(this.starts, offset);
    const start = this.starts[index]!;
    const pairs = (this.pairs ??= Array.from(this.text.matchAll(/[\ud800-\udbff]/g), (match) => match.index));
    return {
      line: index + 1,
      column: offset - start - (lastAtOrBefore(pairs, offset - 1) - lastAtOrBefore(pairs, start - 1)) + 1,
    };
  }

  lineOf(offset: number): number {
    return lastAtOrBefore(this.starts, offset) + 1;
  }

  startOfLine(offset: number): number {
    return this.starts[lastAtOrBefore(this.starts, offset)]!;
  }

  /** The line that holds `offset`, without its line break. */
  textOfLine(offset: number): string {
    const index = lastAtOrBefore(this.starts, offset);
    const next = this.starts[index + 1];
    return this.text.slice(this.starts[index], next && next - (this.text.startsWith('\r\n', next - 2) ? 2 : 1));
  }
}
