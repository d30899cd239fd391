import { diffArrays } from 'diff/lib/diff/array.js';
import type { ChangedLines } from '../rewrite/changed-lines';

const CONTEXT = 3;

/** Comparing takes time with the square of the lines that differ. Past this many, a stretch is shown as replaced whole. */
const MAX_DIFFERENCES = 2000;

/** A last line without its line end carries the note that a diff gives it, so it also counts as a difference. */
function linesOf(text: string): string[] {
  const lines = text.split('\n');
  const last = lines.pop();
  if (last) lines.push(`${last}\n\\ No newline at end of file`);
  return lines;
}

/**
 * Whether the files are the same outside `touched`. They may not be if the old one is not the text that was edited,
 * or if a byte of a UTF-16 character looks like a line feed.
 */
function accountsForAll(touched: readonly ChangedLines[], before: readonly string[], after: readonly string[]) {
  let [oldAt, newAt] = [0, 0];
  const isSameUpTo = (oldEnd: number, newEnd: number) => {
    while (oldAt < oldEnd && before[oldAt] === after[newAt]) [oldAt, newAt] = [oldAt + 1, newAt + 1];
    return oldAt === oldEnd && newAt === newEnd;
  };
  for (const [oldStart, oldEnd, newStart, newEnd] of touched) {
    if (oldStart > before.length || newStart > after.length || !isSameUpTo(oldStart, newStart)) return false;
    [oldAt, newAt] = [Math.min(oldEnd, before.length), Math.min(newEnd, after.length)];
  }
  return isSameUpTo(before.length, after.length);
}

/** The lines that differ among those that are touched. Neighbours are joined, so that all that is removed comes first. */
function changesIn(touched: readonly ChangedLines[], before: readonly string[], after: readonly string[]) {
  const changes: ChangedLines[] = [];
  for (const [oldStart, oldEnd, newStart, newEnd] of touched) {
    let [oldAt, newAt] = [oldStart, newStart];
    for (const { added, removed, count } of compare(before.slice(oldStart, oldEnd), after.slice(newStart, newEnd))) {
      let [oldFrom, newFrom] = [oldAt, newAt];
      if (!added) oldAt += count;
      if (!removed) newAt += count;
      if (count === 0 || !(added || removed)) continue;
      if (changes.at(-1)?.[1] === oldFrom) [oldFrom, , newFrom] = changes.pop()!;
      changes.push([oldFrom, oldAt, newFrom, newAt]);
    }
  }
  return changes;
}

function compare(before: string[], after: string[]): { added?: boolean; removed?: boolean; count: number }[] {
  const kept = new Set(before);
  const parts = after.some((line) => kept.has(line)) && diffArrays(before, after, { maxEditLength: MAX_DIFFERENCES });
  return (
    parts || [
      { removed: true, count: before.length },
      { added: true, count: after.length },
    ]
  );
}

/** The lines of a unified diff, without its header and without line ends. */
export function hunkLines(oldText: string, newText: string, touched?: readonly ChangedLines[]): string[] {
  const [before, after] = [linesOf(oldText), linesOf(newText)];
  if (!touched || !accountsForAll(touched, before, after)) touched = [[0, before.length, 0, after.length]];
  const hunks: ChangedLines[][] = [];
  for (const change of changesIn(touched, before, after)) {
    const last = hunks.at(-1);
    if (last && change[0] - last.at(-1)![1] <= 2 * CONTEXT) last.push(change);
    else hunks.push([change]);
  }
  return hunks.flatMap((changes) => linesOfHunk(before, after, changes));
}

function linesOfHunk(before: readonly string[], after: readonly string[], changes: readonly ChangedLines[]): string[] {
  const [oldFirst, , newFirst] = changes[0]!;
  const lead = Math.min(CONTEXT, oldFirst);
  const marked = (mark: string, lines: readonly string[]) => lines.map((line) => mark + line);
  const lines = changes.flatMap(([oldStart, oldEnd, newStart, newEnd], index) => [
    ...(index === 0 ? marked(' ', before.slice(oldStart - lead, oldStart)) : []),
    ...marked('-', before.slice(oldStart, oldEnd)),
    ...marked('+', after.slice(newStart, newEnd)),
    ...marked(' ', before.slice(oldEnd, changes[index + 1]?.[0] ?? oldEnd + CONTEXT)),
  ]);
  const span = (from: number, otherMark: string) => {
    const count = lines.filter((line) => line[0] !== otherMark).length;
    return `${count > 0 ? from + 1 : from},${count}`;
  };
  const header = `@@ -${span(oldFirst - lead, '+')} +${span(newFirst - lead, '-')} @@`;
  return [header, ...lines.flatMap((line) => line.split('\n'))];
}
