import type { Lines, Position } from '../syntax/lines';
import type { Range } from '../syntax/range';

export interface Span extends Position {
  readonly endLine: number;
  readonly endColumn: number;
}

/** Where in a file a message points, with what a code frame needs. */
export interface Place extends Span {
  readonly lineText: string;
}

/** The edits that make one rewrite on its own, for each file that they touch. */
export type Fix = readonly {
  readonly path: string;
  readonly replacements: readonly { readonly span: Span; readonly text: string }[];
}[];

/** Something to tell the user. Messages are plain data, and `report/` alone turns them into text. */
export interface Message {
  /** `dropped` is a file whose edits `fix --verify` took back. */
  readonly kind: 'rewrite' | 'lint' | 'skip' | 'dropped' | 'error';
  readonly text: string;
  /** Absolute. */
  readonly path?: string;
  readonly place?: Place;
  readonly plugin?: string;
  readonly help?: string;
  readonly fix?: Fix;
  /** For a skip: the imports that were looked for in vain, and the dub dependencies that are not on disk. */
  readonly unseen?: { readonly modules: readonly string[]; readonly dependencies: readonly string[] };
  /** What a command printed. */
  readonly output?: string;
}

export function spanOf(lines: Lines, { start, end }: Range): Span {
  const last = lines.positionOf(end);
  return { ...lines.positionOf(start), endLine: last.line, endColumn: last.column };
}

export function placeOf(lines: Lines, range: Range): Place {
  return { ...spanOf(lines, range), lineText: lines.textOfLine(range.start) };
}
