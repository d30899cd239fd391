import { lastAtOrBefore, type Range } from '../syntax/range';

export interface Edit extends Range {
  readonly text: string;
  readonly copies?: readonly Copy[];
  /** A closing brace goes after any other insertion at its place. */
  readonly isClosing?: boolean;
  /** For an insertion: which of the texts beside it the plugin has put it at. */
  readonly attachedTo?: 'previous' | 'next';
}

/** A range of the old text that an edit's text repeats, at offset `at` in it. */
export interface Copy extends Range {
  readonly at: number;
}

/** `edit` with `text` put at offset `at` of its own, which is not inside a copy. */
export function spliced(edit: Edit, at: number, text: string): Edit {
  return {
    ...edit,
    text: edit.text.slice(0, at) + text + edit.text.slice(at),
    copies: edit.copies?.map((copy) => (copy.at < at ? copy : { ...copy, at: copy.at + text.length })),
  };
}

/** Insertions come before a replacement that starts at the same place, and otherwise keep their order. */
export function sortEdits<E extends Edit>(edits: readonly E[]): E[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end || +!!a.isClosing - +!!b.isClosing);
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

/** Where each of the sorted edits starts once they are all applied. */
export function newStartsOf(edits: readonly Edit[]): number[] {
  let shift = 0;
  return edits.map(({ start, end, text }) => {
    const newStart = start + shift;
    shift += text.length - (end - start);
    return newStart;
  });
}

/** Traces places in a rewritten text back to the text before any edit. */
export class History {
  private readonly rounds: { edits: readonly Edit[]; newStarts: number[]; length: number }[] = [];

  constructor(private readonly original: string) {}

  /** The edits of each round. */
  get edits(): (readonly Edit[])[] {
    return this.rounds.map(({ edits }) => edits);
  }

  record(edits: readonly Edit[], result: string): void {
    this.rounds.push({ edits, newStarts: newStartsOf(edits), length: result.length });
  }

  /** After how many rounds the text was `text`, or -1. Texts are too large to keep, so one of its length is made again. */
  roundsThatGave(text: string): number {
    const last = this.rounds.findLastIndex(({ length }) => length === text.length);
    let earlier = this.original;
    for (let count = 0; ; count++) {
      if (earlier === text) return count;
      if (count > last) return -1;
      earlier = applyEdits(earlier, this.rounds[count]!.edits);
    }
  }

  /** Copied text traces back to its source, and new text to the end of the copy before it, or else to its edit's start. */
  originalOffset(offset: number): number {
    for (let round = this.rounds.length - 1; round >= 0; round--) {
      const { edits, newStarts } = this.rounds[round]!;
      const index = lastAtOrBefore(newStarts, offset);
      const edit = edits[index];
      if (!edit) continue;
      const inEdit = offset - newStarts[index]!;
      const copy = edit.copies?.findLast(({ at }) => at <= inEdit);
      if (inEdit >= edit.text.length) offset = edit.end + inEdit - edit.text.length;
      else offset = copy ? Math.min(copy.start + inEdit - copy.at, copy.end) : edit.start;
    }
    return offset;
  }

  originalRange({ start, end }: Range): Range {
    const first = this.originalOffset(start);
    return { start: first, end: end > start ? Math.max(first, this.originalOffset(end - 1)) + 1 : first };
  }
}
