import type { Range } from './range';

/** The text is not D. */
export class ParseError extends Error implements Range {
  readonly start: number;
  readonly end: number;

  constructor(
    message: string,
    range: Range,
    readonly help?: string,
  ) {
    super(message);
    this.name = 'ParseError';
    this.start = range.start;
    this.end = range.end;
  }
}

/** The parser recurses once per level of nesting, so this keeps it well inside Node's default stack. */
export const MAX_NESTING = 500;

export function tooDeep(range: Range): ParseError {
  return new ParseError(`code is nested more than ${MAX_NESTING} levels deep`, range);
}

/** A rewrite holds two trees of a file at once. This many tokens keep them inside a 512 MB heap. */
export const MAX_TOKENS = 1_500_000;

export function tooManyTokens(start: number): ParseError {
  return new ParseError(
    `the file has more than ${MAX_TOKENS.toLocaleString('en')} tokens`,
    { start, end: start },
    'list it under `ignore` in the config',
  );
}
