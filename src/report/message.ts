import type { Lines, Position } from '../syntax/lines';
import type { Range } from '../syntax/range';

/** Where in a file a message points, with what a code frame needs. */
export interface Place extends Position {
  readonly endLine: number;
  readonly endColumn: number;
  readonly lineText: string;
}

/** Something to tell the user. Messages are plain data, and `report/` alone turns them into text. */
export interface Message {
  readonly kind: 'rewrite' | 'lint' | 'skip' | 'error';
  readonly text: string;
  /** Absolute. */
  readonly path?: string;
  readonly place?: Place;
  readonly plugin?: string;
  readonly help?: string;
}

export function placeOf(lines: Lines, { start, end }: Range): Place {
  const last = lines.positionOf(end);
  return { ...lines.positionOf(start), endLine: last.line, endColumn: last.column, lineText: lines.textOfLine(start) };
}
