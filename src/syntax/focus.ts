// Most of a file is of no interest to a run. A focus says which part is, so that the rest is neither kept nor walked.
import { codeOf, type TokenKind } from './lexer/token-kinds';
import type { Tokens } from './lexer/tokenize';
import { lastAtOrBefore, type Range } from './range';

export interface Focus {
  /** Only code that holds one of these words, or a node of a plugin's syntax, matters. Undefined is all code. */
  readonly words?: readonly string[];
  /** Whether a function body can go unchecked, so that it is parsed only if it is looked into. */
  readonly skipsCheck?: (body: Range) => boolean;
  /** Whether the text is the output of rewrites, which may have more tokens than an input. */
  readonly isRewritten?: boolean;
}

/** Where the words stand. A keyword counts only as a token, which rules out comments and longer names. */
export function offsetsOf(
  words: readonly string[],
  text: string,
  { kinds, starts }: Pick<Tokens, 'kinds' | 'starts'>,
): number[] {
  const offsets: number[] = [];
  for (const word of new Set(words)) {
    const code = /^[A-Z]/.test(word) ? -1 : codeOf(word as TokenKind);
    if (code >= 0) for (let index = -1; (index = kinds.indexOf(code, index + 1)) >= 0;) offsets.push(starts[index]!);
    else for (let at = -1; (at = text.indexOf(word, at + 1)) >= 0;) offsets.push(at);
  }
  return offsets;
}

/** The test of whether a range holds any of `offsets`. */
export function holdingAny(offsets: readonly number[]): (range: Range) => boolean {
  const sorted = Int32Array.from(offsets).sort();
  return ({ start, end }) => {
    const last = lastAtOrBefore(sorted, end - 1);
    return last >= 0 && sorted[last]! >= start;
  };
}
