// Which lines the edits of all rounds have touched, so that a diff need compare no others.
import { newStartsOf, type Edit } from './edit';

/** The lines from `oldStart` up to `oldEnd` have become those from `newStart` up to `newEnd`. They count from 0. */
export type ChangedLines = readonly [oldStart: number, oldEnd: number, newStart: number, newEnd: number];

/** The same in characters. */
type Replacement = [oldStart: number, oldEnd: number, newStart: number, newEnd: number];

/** `rounds` are the sorted edits that lead from `before` to `after`. */
export function changedLinesOf(before: string, after: string, rounds: readonly (readonly Edit[])[]): ChangedLines[] {
  const [oldLineAt, newLineAt] = [lineCounter(before), lineCounter(after)];
  const changed: ChangedLines[] = [];
  for (const [oldStart, oldEnd, newStart, newEnd] of rounds.reduce(compose, [])) {
    let [oldLine, newLine] = [oldLineAt(oldStart), newLineAt(newStart)];
    const last = changed.at(-1);
    if (last && (oldLine < last[1] || newLine < last[3])) [oldLine, , newLine] = changed.pop()!;
    const restOfLine = startsLine(before, oldEnd) && startsLine(after, newEnd) ? 0 : 1;
    changed.push([oldLine, oldLineAt(oldEnd) + restOfLine, newLine, newLineAt(newEnd) + restOfLine]);
  }
  return changed;
}

/** The replacements that do what `earlier` and then `edits` do. Those that overlap in the text between become one. */
function compose(earlier: readonly Replacement[], edits: readonly Edit[]): Replacement[] {
  const newStarts = newStartsOf(edits);
  const composed: Replacement[] = [];
  // What to add to an offset in the text between, past all that is taken so far, for the old text and for the new.
  let [toOld, toNew] = [0, 0];
  let reach = 0;
  for (let [first, second] = [0, 0]; first < earlier.length || second < edits.length;) {
    const [made, edit] = [earlier[first], edits[second]];
    const isEarlier = !edit || (made !== undefined && (made[2] - edit.start || made[3] - edit.end) <= 0);
    const [start, end] = isEarlier ? [made![2], made![3]] : [edit.start, edit.end];
    if (composed.length === 0 || start >= reach) composed.push([start + toOld, 0, start + toNew, 0]);
    if (isEarlier) toOld = earlier[first++]![1] - end;
    else toNew = newStarts[second++]! + edit.text.length - end;
    reach = Math.max(reach, end);
    const last = composed.at(-1)!;
    [last[1], last[3]] = [reach + toOld, reach + toNew];
  }
  return composed;
}

function startsLine(text: string, offset: number): boolean {
  return offset === 0 || text[offset - 1] === '\n';
}

/** Gives the line of offsets that come in order. As in a diff, only a line feed ends a line. */
function lineCounter(text: string): (offset: number) => number {
  let [line, end] = [0, text.indexOf('\n')];
  return (offset) => {
    for (; end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) line++;
    return line;
  };
}
