// `#line` directives that make a compiler report the original file and line for rewritten text.
import { endOfLine } from '../syntax/lexer/characters';
import { lastAtOrBefore } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { stringsAround } from '../syntax/token-strings';
import { walk } from '../syntax/walk';
import { applyEdits, type Edit, type History } from './edit';
import { keepingLines } from './mixin-lines';

/** From `start` on, the compiler calls the file `path` and adds `shift` to each line's number. */
interface Stretch {
  readonly start: number;
  readonly path: string;
  readonly shift: number;
}

const DIRECTIVE = /^#\s*line\s+([\d_]+|__LINE__)(?:\s+"([^"]*)")?/;

/** In place of the original's path, this asks for no directives at all. */
export const NO_ORIGINAL = '';

/**
 * The start of a mixin whose text has a directive, and the line that this names. The front end of DMD 2.113 adds
 * twice the lines above the `mixin` keyword to such a line, so the keyword is put on line 1.
 */
const PLACED_MIXIN = /\bmixin\((?=(?:(?!mixin\()[^{};])*?"#line (\d+) \\")/g;
const AT_PLACED_MIXIN = new RegExp(PLACED_MIXIN.source, 'y');

function directive(line: number, path: string): string {
  return `#line ${line} "${path}"`;
}

/** Names the original of a text whose lines have not moved. A shebang must stay first. */
export function withOriginalPath(text: string, path: string): string {
  if (path === NO_ORIGINAL) return text;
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
      if (number === undefined || stringsAround(original, comment).length > 0) continue;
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
    if (this.path === NO_ORIGINAL) return '';
    const { line, path } = this.placeOf(offset);
    return directive(line, path);
  }

  /** The final text, with a directive before each token that the compiler would otherwise misplace. */
  annotate(file: SourceFile): string {
    if (this.path === NO_ORIGINAL) return file.text;
    const edits: Edit[] = [];
    const insert = (start: number, text: string) => edits.push({ start, end: start, text });
    const leading = this.leadingMixins(file);
    let current: Omit<Stretch, 'start'> | undefined = { path: this.path, shift: 0 };
    let previousEnd = 0;
    const strings = new Map(file.codeStrings.map(({ literal }) => [literal.start, literal]));
    for (const token of file.tokensIn(file.tree)) {
      if (token.start < previousEnd) continue;
      const gap = file.text.slice(previousEnd, token.start);
      if (gap.includes('#') && this.stretches.length > 1) current = undefined;
      previousEnd = token.end;
      const line = file.lines.lineOf(token.start);
      const wanted = this.placeOf(token.start);
      if (current?.path !== wanted.path || line + current.shift !== wanted.line) {
        current = { path: wanted.path, shift: wanted.line - line };
        const indent = /(?<=\n)[ \t]*$/.exec(gap)?.[0];
        insert(
          token.start - (indent?.length ?? 0),
          `${indent === undefined ? '\n' : ''}${directive(wanted.line, wanted.path)}\n`,
        );
      }
      const literal = strings.get(token.start);
      if (literal) {
        const kept = keepingLines(file, literal, (offset) => this.placeOf(offset).line);
        edits.push(...kept.edits);
        previousEnd = literal.end;
        current = { path: current.path, shift: current.shift + kept.addedLines };
      } else if (this.isPlacedMixin(file, token.start)) {
        const end = leading.get(token.start);
        insert(token.start, `${end === undefined ? '' : '(('}\n#line 1\n`);
        if (end !== undefined) insert(end, '))');
        current = undefined;
      } else if (file.text.startsWith('q{', token.start) && this.isWritten(token.start, 'q{')) {
        for (const { index, 0: opening, 1: inner } of file.textOf(token).matchAll(PLACED_MIXIN)) {
          insert(token.start + index, '\n#line 1\n');
          insert(token.start + index + opening.length, `\n#line ${inner}\n`);
          current = undefined;
        }
      }
    }
    edits.sort((a, b) => a.start - b.start);
    return withOriginalPath(applyEdits(file.text, edits), this.path);
  }

  /**
   * The ends of the mixins that need parentheses. An expression takes its line from its first token, and DMD reads
   * `(mixin(…)).a` as a type on the line of the parenthesis, so there are two pairs.
   */
  private leadingMixins(file: SourceFile): Map<number, number> {
    const ends = new Map<number, number>();
    if (!file.text.includes('"#line ')) return ends;
    walk(file.tree, (node) => {
      if (node.kind !== 'MixinExpression') return;
      const parent = file.parentOf(node)!;
      const isFirst = parent.start === node.start && parent.kind.endsWith('Expression');
      if (isFirst || (parent.kind === 'ParenthesizedExpression' && /[.(+-]/.test(file.tokenAfter(parent).kind[0]!)))
        ends.set(node.start, node.end);
    });
    return ends;
  }

  private isPlacedMixin(file: SourceFile, offset: number): boolean {
    AT_PLACED_MIXIN.lastIndex = offset;
    return AT_PLACED_MIXIN.test(file.text) && this.isWritten(offset, 'mixin');
  }

  /** Whether the `word` at `offset` comes from a rewrite. */
  private isWritten(offset: number, word: string): boolean {
    return !this.original.text.startsWith(word, this.history.originalOffset(offset));
  }

  private placeOf(offset: number): { line: number; path: string } {
    const original = this.history.originalOffset(offset);
    const { path, shift } = this.stretches[lastAtOrBefore(this.starts, original)]!;
    return { line: this.original.lines.lineOf(original) + shift, path };
  }
}
