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

/** The text may be D, but it is more than dmeta takes. */
export class LimitError extends ParseError {}

/** The parser recurses once per level of nesting, so this keeps it inside Node's default stack. */
export const MAX_NESTING = 500;

export function tooDeep(range: Range): ParseError {
  return new LimitError(`code is nested more than ${MAX_NESTING} levels deep`, range);
}

export function isStackOverflow(error: unknown): boolean {
  return (error as Partial<Error> | undefined)?.message === 'Maximum call stack size exceeded';
}

/** Fewer levels can fill the stack if each holds many operators, as `a || b && c | d + e * (` does. */
export function tooDeepForStack(range: Range): ParseError {
  return new LimitError(
    'code is nested too deeply for the stack',
    range,
    'move an inner part into a declaration of its own',
  );
}

/** A rewrite holds two trees of a file at once. This many tokens keep them inside a 512 MB heap. */
export const MAX_TOKENS = 1_500_000;

/** Rewrites make a file longer, and must not fail on one that is just inside the limit. */
export const MAX_REWRITTEN_TOKENS = 2 * MAX_TOKENS;

export class TokenLimitError extends LimitError {}

export function tooManyTokens(start: number, limit: number): ParseError {
  return new TokenLimitError(
    `the file has more than ${limit.toLocaleString('en')} tokens`,
    { start, end: start },
    'list it under `ignore` in the config',
  );
}
