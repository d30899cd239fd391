import { lastAtOrBefore, type Range } from '../syntax/range';

export interface Edit extends Range {
  readonly text: string;
}

/** Insertions come before a replacement that starts at the same place, and otherwise keep their order. */
export function sortEdits<E extends Edit>(edits: readonly E[]): E[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/** `edits` must be sorted, and must not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const parts: string[] = [];
  let copied = 0;
  for (const edit of edits) {
    parts.push(text.slice(copied, edit.start), edit.text);
    copied = edit.end;
  }
  parts.push(text.slice(copied));
  return parts.join('');
}

/** Traces places in a rewritten text back to the text before any edit. */
export class History {
  private readonly rounds: { edits: readonly Edit[]; newStarts: number[] }[] = [];

  record(edits: readonly Edit[]): void {
    let shift = 0;
    const newStarts = edits.map(({ start, end, text }) => {
      const newStart = start + shift;
      shift += text.length - (end - start);
      return newStart;
    });
    this.rounds.push({ edits, newStarts });
  }

  /** A place in new text traces back to the start of the edit that wrote it. */
  originalOffset(offset: number): number {
    for (const { edits, newStarts } of this.rounds.toReversed()) {
      const index = lastAtOrBefore(newStarts, offset);
      const edit = edits[index];
      if (!edit) continue;
      const pastEdit = offset - newStarts[index]! - edit.text.length;
      offset = pastEdit < 0 ? edit.start : edit.end + pastEdit;
    }
    return offset;
  }

  originalRange({ start, end }: Range): Range {
    const first = this.originalOffset(start);
    return { start: first, end: end > start ? Math.max(first, this.originalOffset(end - 1)) + 1 : first };
  }
}
