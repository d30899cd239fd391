import detectIndent from 'detect-indent';
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { inStringOf } from './lexical';
import { governsNextLine } from './suppressions';

/** How a file is laid out, so that new text can look like the text around it. */
export class Layout {
  private unit?: string;
  private ownLineBraces?: boolean;

  constructor(private readonly file: SourceFile) {}

  get indentUnit(): string {
    return (this.unit ??= detectIndent(this.file.text).indent || '    ');
  }

  /** Whether most `{` that end a line have it to themselves. */
  get bracesOnOwnLine(): boolean {
    const count = (pattern: RegExp) => this.file.text.match(pattern)?.length ?? 0;
    return (this.ownLineBraces ??= count(/^[ \t]*\{[ \t]*$/gm) >= count(/\) ?\{[ \t]*$/gm));
  }

  indentAt(offset: number): string {
    const indent = /[ \t]*/y;
    indent.lastIndex = this.file.lines.startOfLine(offset);
    return indent.exec(this.file.text)![0];
  }

  /** The line end of this line, or of the one before if this is the last. Files can mix them. */
  lineEndAt(offset: number): string {
    const { text } = this.file;
    const next = text.indexOf('\n', offset);
    const lineFeed = next >= 0 ? next : text.lastIndexOf('\n');
    if (lineFeed < 0) return text.includes('\r') ? '\r' : '\n';
    return text[lineFeed - 1] === '\r' ? '\r\n' : '\n';
  }

  startsLine({ start }: Range): boolean {
    return this.file.lines.startOfLine(start) + this.indentAt(start).length === start;
  }

  /** `range` with the space that its removal would leave: its whole line, if it is alone there. */
  withSpace(range: Range): Range {
    const { text, lines } = this.file;
    const lineStart = lines.startOfLine(range.start);
    const rest = /[ \t]*(\r?\n)?/y;
    rest.lastIndex = range.end;
    if (rest.exec(text)![1] === undefined) return { start: range.start, end: rest.lastIndex };
    if (this.startsLine(range)) return { start: lineStart, end: rest.lastIndex };
    return { start: lineStart + text.slice(lineStart, range.start).trimEnd().length, end: range.end };
  }

  onSameLine(a: number, b: number): boolean {
    return this.file.lines.startOfLine(a) === this.file.lines.startOfLine(b);
  }

  /**
   * Lays out new text that goes at `offset`, with its lines indented like the line of `like`. A line that starts
   * inside a string is not indented.
   */
  format(text: string, offset: number, like = offset, isInString?: (at: number) => boolean): string {
    if (!text.includes('\n')) return text;
    const lineEnd = this.lineEndAt(offset);
    const indent = this.indentAt(like);
    isInString ??= inStringOf(text);
    return text.replace(/\r?\n(\t*)(?=(\n)?)/g, (_, tabs: string, blank: string | undefined, at: number) => {
      if (isInString(at)) return lineEnd + tabs;
      return blank ? lineEnd : lineEnd + indent + (tabs && this.indentUnit.repeat(tabs.length));
    });
  }

  /** The end of `range` and of the comments that trail it on its line, if no code follows there. */
  endWithComments(range: Range): number {
    const next = this.file.tokenAfter(range);
    let { end } = range;
    for (const comment of this.file.commentsIn({ start: end, end: next.start })) {
      if (governsNextLine(this.file.textOf(comment))) break;
      if (this.onSameLine(end, comment.start)) end = comment.end;
    }
    return next.kind !== 'End' && this.onSameLine(end, next.start) ? range.end : end;
  }
}
