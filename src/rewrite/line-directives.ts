// `#line` directives that make a compiler report the original file and line for rewritten text.
import { endOfLine } from '../syntax/lexer/characters';
import { lastAtOrBefore } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { applyEdits, type Edit, type History } from './edit';

/** From `start` on, the compiler calls the file `path` and adds `shift` to each line's number. */
interface Stretch {
  readonly start: number;
  readonly path: string;
  readonly shift: number;
}

const DIRECTIVE = /^#\s*line\s+([\d_]+|__LINE__)(?:\s+"([^"]*)")?/;

function directive(line: number, path: string): string {
  return `#line ${line} "${path}"`;
}

/** Names the original of a text whose lines have not moved. A shebang must stay first. */
export function withOriginalPath(text: string, path: string): string {
  if (!text.startsWith('#!')) return `${directive(1, path)}\n${text}`;
  const end = endOfLine(text, 0);
  return `${text.slice(0, end)}\n${directive(1, path)}\n${text.slice(end)}`;
}

export class OriginalLines {
  /** The original may have directives of its own. */
  private readonly stretches: Stretch[];
  private readonly starts: number[];

  constructor(
    private readonly original: SourceFile,
    private readonly path: string,
    private readonly history: History,
  ) {
    this.stretches = [{ start: 0, path, shift: 0 }];
    for (const comment of original.commentsIn(original.tree)) {
      const [, number, named] = DIRECTIVE.exec(original.textOf(comment)) ?? [];
      if (number === undefined) continue;
      const before = this.stretches.at(-1)!;
      const shift =
        number === '__LINE__'
          ? before.shift - 1
          : Number(number.replaceAll('_', '')) - original.lines.lineOf(comment.start) - 1;
      this.stretches.push({ start: comment.end, path: named ?? before.path, shift });
    }
    this.starts = this.stretches.map(({ start }) => start);
  }

  /** The directive for what stands at `offset` in the latest text. */
  directiveAt(offset: number): string {
    const { line, path } = this.placeOf(offset);
    return directive(line, path);
  }

  /** The final text, with a directive before each token that the compiler would otherwise misplace. */
  annotate(file: SourceFile): string {
    const edits: Edit[] = [];
    let current: Omit<Stretch, 'start'> | undefined = { path: this.path, shift: 0 };
    let previousEnd = 0;
    for (const token of file.tokensIn(file.tree)) {
      const gap = file.text.slice(previousEnd, token.start);
      if (gap.includes('#') && this.stretches.length > 1) current = undefined;
      previousEnd = token.end;
      const line = file.lines.lineOf(token.start);
      const wanted = this.placeOf(token.start);
      if (current?.path === wanted.path && line + current.shift === wanted.line) continue;
      current = { path: wanted.path, shift: wanted.line - line };
      const indent = /(?<=\n)[ \t]*$/.exec(gap)?.[0];
      const start = token.start - (indent?.length ?? 0);
      edits.push({
        start,
        end: start,
        text: `${indent === undefined ? '\n' : ''}${directive(wanted.line, wanted.path)}\n`,
      });
    }
    return withOriginalPath(applyEdits(file.text, edits), this.path);
  }

  private placeOf(offset: number): { line: number; path: string } {
    const original = this.history.originalOffset(offset);
    const { path, shift } = this.stretches[lastAtOrBefore(this.starts, original)]!;
    return { line: this.original.lines.lineOf(original) + shift, path };
  }
}
