// Moves code to the right, for a rewrite that puts it inside a new block or loop.
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import type { Edit } from './edit';
import type { Layout } from './layout';

export interface Indent extends Range {
  readonly levels: number;
}

/** `edits`, with their new lines indented where they lie in one of `indents`, and the edits that indent the old lines. */
export function withIndentation(
  file: SourceFile,
  layout: Layout,
  edits: readonly Edit[],
  indents: readonly Indent[],
): readonly Edit[] {
  if (indents.length === 0) return edits;
  const spans = indents.map((indent) => ({ ...indent, end: layout.endWithComments(indent) }));
  const paddingAt = (offset: number) =>
    layout.indentUnit.repeat(
      spans.reduce((sum, { start, end, levels }) => sum + (start <= offset && offset <= end ? levels : 0), 0),
    );
  const lineStarts = [...new Set(indents.flatMap((indent) => lineStartsIn(file, indent)))];
  return [
    ...lineStarts
      .filter((offset) => !edits.some(({ start, end }) => start < offset && offset < end))
      .map((offset) => ({ start: offset, end: offset, text: paddingAt(offset) })),
    ...edits.map((edit) => padded(edit, paddingAt(edit.start))),
  ];
}

/** Those of the lines that are not blank. A line that starts inside a token is part of a string's value. */
function lineStartsIn(file: SourceFile, range: Range): number[] {
  const starts: number[] = [];
  for (let before: Range = { start: range.start, end: range.start }; before.end < range.end;) {
    const next = file.tokenAfter(before);
    if (next.kind === 'End') break;
    const gap = file.text.slice(before.end, next.start + 1);
    for (const { index } of gap.matchAll(/\n(?=[ \t]*\S)/g)) starts.push(before.end + index + 1);
    before = next;
  }
  return starts;
}

/** Copied text is left as it is, since it may hold a string. */
function padded(edit: Edit, padding: string): Edit {
  const isCopied = (index: number) =>
    edit.copies?.some(({ at, start, end }) => at <= index && index < at + end - start);
  const breaks: number[] = [];
  const text = edit.text.replace(/\n(?!\r?\n)/g, (lineFeed, index: number) =>
    !isCopied(index) && breaks.push(index) ? lineFeed + padding : lineFeed,
  );
  const moved = (at: number) => at + padding.length * breaks.filter((index) => index < at).length;
  return { ...edit, text, copies: edit.copies?.map((copy) => ({ ...copy, at: moved(copy.at) })) };
}
