// `// dmeta-disable-next-line NAME`, `// dmeta-disable-line NAME`, and `// dmeta-disable NAME` … `// dmeta-enable NAME`.
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';

export const DISABLE = 'dmeta-disable';

/** Nothing may be put between such a comment and the line below it. */
export function governsNextLine(comment: string): boolean {
  return comment.includes(`${DISABLE}-next-line`);
}

export function governsOwnLine(comment: string): boolean {
  return comment.includes(`${DISABLE}-line`);
}

const DIRECTIVE =
  /^\/[/*+]+\s*dmeta-(disable-next-line|disable-line|disable|enable)(?![\w-])([^]*?)(?:\s--[^]*|[*+]+\/)?$/;

/** One name of one comment, and the lines it covers. An undefined name is every plugin. */
export interface Suppression {
  readonly comment: Range;
  readonly name: string | undefined;
  readonly firstLine: number;
  lastLine: number;
  /** For `dmeta-disable` without a name: the line from which a plugin is enabled again by name. */
  readonly exceptions: Map<string, number>;
  isUsed: boolean;
}

export class Suppressions {
  readonly all: Suppression[] = [];

  constructor(private readonly file: SourceFile) {
    if (!file.text.includes(DISABLE)) return;
    for (const comment of file.commentsIn(file.tree)) {
      const [, kind, list] = DIRECTIVE.exec(file.textOf(comment)) ?? [];
      if (kind === undefined) continue;
      const names = list!.split(/[\s,]+/).filter(Boolean);
      const line = kind === 'disable-next-line' ? file.lines.lineOf(comment.end) + 1 : file.lines.lineOf(comment.start);
      if (kind === 'enable') this.enable(names, line);
      else {
        const lastLine = kind === 'disable' ? Infinity : line;
        for (const name of names.length > 0 ? names : [undefined])
          this.all.push({ comment, name, firstLine: line, lastLine, exceptions: new Map(), isUsed: false });
      }
    }
  }

  /** Whether a site that starts at `offset` is suppressed for a plugin that goes by these names. */
  covers(offset: number, names: readonly string[]): boolean {
    if (this.all.length === 0) return false;
    const line = this.file.lines.lineOf(offset);
    const found = this.all.filter(({ name, firstLine, lastLine, exceptions }) => {
      const isNamed = name === undefined ? !names.some((own) => exceptions.get(own)! < line) : names.includes(name);
      return isNamed && firstLine <= line && line <= lastLine;
    });
    for (const suppression of found) suppression.isUsed = true;
    return found.length > 0;
  }

  /** The names in the comments that cover the line of `offset`. */
  namesAt(offset: number): Suppression['name'][] {
    const line = this.file.lines.lineOf(offset);
    return this.all.filter(({ firstLine, lastLine }) => firstLine <= line && line <= lastLine).map(({ name }) => name);
  }

  private enable(names: readonly string[], line: number): void {
    for (const open of this.all.filter(({ lastLine }) => lastLine === Infinity)) {
      if (names.length === 0 || names.includes(open.name!)) open.lastLine = line;
      else for (const name of names) if (!open.exceptions.has(name)) open.exceptions.set(name, line);
    }
  }
}
