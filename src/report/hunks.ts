import { diffArrays } from 'diff/lib/diff/array.js';
import type { FileChange } from '../files/write';

const CONTEXT = 3;

/** Each line with its line end, so that a missing last one counts as a difference. */
function linesOf(text: string): string[] {
  const lines: string[] = [];
  for (let start = 0; start < text.length;)
    lines.push(text.slice(start, (start = text.indexOf('\n', start) + 1 || text.length)));
  return lines;
}

/**
 * Every line, marked ` `, `-` or `+`. A diff takes time with the square of the changes in it, so the files are
 * compared piece by piece, between the lines that are known to correspond.
 */
function markedLines(
  before: readonly string[],
  after: readonly string[],
  anchors: FileChange['anchors'] = [],
): string[] {
  const marked: string[] = [];
  let [oldAt, newAt] = [0, 0];
  const compareUpTo = (oldEnd: number, newEnd: number) => {
    for (const { added, removed, value } of diffArrays(before.slice(oldAt, oldEnd), after.slice(newAt, newEnd))) {
      for (const line of value) marked.push((added ? '+' : removed ? '-' : ' ') + line);
    }
    [oldAt, newAt] = [oldEnd, newEnd];
  };
  for (const [oldLine, newLine] of anchors) {
    if (oldLine >= oldAt && oldLine < before.length && before[oldLine] === after[newLine])
      compareUpTo(oldLine, newLine);
  }
  compareUpTo(before.length, after.length);
  return marked;
}

/** The lines of a unified diff, without its header and without line ends. */
export function hunkLines(before: string, after: string, anchors: FileChange['anchors']): string[] {
  const marked = markedLines(linesOf(before), linesOf(after), anchors);
  const hunks: { start: number; end: number }[] = [];
  marked.forEach((line, index) => {
    if (line[0] === ' ') return;
    const last = hunks.at(-1);
    if (last && index - CONTEXT <= last.end) last.end = index + 1 + CONTEXT;
    else hunks.push({ start: Math.max(0, index - CONTEXT), end: index + 1 + CONTEXT });
  });

  let [oldLine, newLine, done] = [0, 0, 0];
  return hunks.flatMap(({ start, end }) => {
    const lines = marked.slice(start, end);
    const [oldCount, newCount] = ['+', '-'].map((mark) => lines.filter((line) => line[0] !== mark).length) as [
      number,
      number,
    ];
    const [oldStart, newStart] = [oldLine + start - done, newLine + start - done];
    [oldLine, newLine, done] = [oldStart + oldCount, newStart + newCount, end];
    return [
      `@@ -${oldStart + +(oldCount > 0)},${oldCount} +${newStart + +(newCount > 0)},${newCount} @@`,
      ...lines.flatMap((line) => (line.endsWith('\n') ? line.slice(0, -1) : [line, '\\ No newline at end of file'])),
    ];
  });
}
