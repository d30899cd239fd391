import { diffArrays } from 'diff/lib/diff/array.js';
import type { FileChange } from '../files/write';

const CONTEXT = 3;

/** Lines that are removed or added, and the index in each file at which that happens. */
interface Change {
  readonly oldAt: number;
  readonly newAt: number;
  readonly mark: '-' | '+';
  readonly lines: readonly string[];
}

/** A last line without its line end carries the note that a diff gives it, so it also counts as a difference. */
function linesOf(text: string): string[] {
  const lines = text.split('\n');
  const last = lines.pop();
  if (last) lines.push(`${last}\n\\ No newline at end of file`);
  return lines;
}

/**
 * A diff takes time with the square of the changes in it, so the files are compared piece by piece, between the lines
 * that are known to correspond.
 */
function changesBetween(
  before: readonly string[],
  after: readonly string[],
  anchors: FileChange['anchors'] = [],
): Change[] {
  const changes: Change[] = [];
  let [oldAt, newAt] = [0, 0];
  const compareUpTo = (oldEnd: number, newEnd: number) => {
    for (; oldAt < oldEnd && newAt < newEnd && before[oldAt] === after[newAt]; oldAt++) newAt++;
    if (oldAt === oldEnd && newAt === newEnd) return;
    for (const { added, removed, value } of diffArrays(before.slice(oldAt, oldEnd), after.slice(newAt, newEnd))) {
      if (added || removed) changes.push({ oldAt, newAt, mark: added ? '+' : '-', lines: value });
      if (!added) oldAt += value.length;
      if (!removed) newAt += value.length;
    }
  };
  for (const [oldLine, newLine] of anchors) {
    if (oldLine >= oldAt && oldLine < before.length && before[oldLine] === after[newLine])
      compareUpTo(oldLine, newLine);
  }
  compareUpTo(before.length, after.length);
  return changes;
}

const oldEndOf = ({ oldAt, mark, lines }: Change) => (mark === '-' ? oldAt + lines.length : oldAt);

/** The lines of a unified diff, without its header and without line ends. */
export function hunkLines(before: string, after: string, anchors: FileChange['anchors']): string[] {
  const old = linesOf(before);
  const hunks: Change[][] = [];
  for (const change of changesBetween(old, linesOf(after), anchors)) {
    const last = hunks.at(-1);
    if (last && change.oldAt - oldEndOf(last.at(-1)!) <= 2 * CONTEXT) last.push(change);
    else hunks.push([change]);
  }
  return hunks.flatMap((changes) => linesOfHunk(old, changes));
}

function linesOfHunk(old: readonly string[], changes: readonly Change[]): string[] {
  const first = changes[0]!;
  const start = Math.max(0, first.oldAt - CONTEXT);
  const unchanged = (from: number, to: number) => old.slice(from, to).map((line) => ` ${line}`);
  const lines = changes.flatMap((change, index) => [
    ...(index === 0 ? unchanged(start, change.oldAt) : []),
    ...change.lines.map((line) => change.mark + line),
    ...unchanged(oldEndOf(change), changes[index + 1]?.oldAt ?? oldEndOf(change) + CONTEXT),
  ]);
  const span = (from: number, otherMark: string) => {
    const count = lines.filter((line) => line[0] !== otherMark).length;
    return `${count > 0 ? from + 1 : from},${count}`;
  };
  const header = `@@ -${span(start, '+')} +${span(start + first.newAt - first.oldAt, '-')} @@`;
  return [header, ...lines.flatMap((line) => line.split('\n'))];
}
