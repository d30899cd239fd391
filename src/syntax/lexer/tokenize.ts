import { MAX_REWRITTEN_TOKENS, MAX_TOKENS, tooManyTokens } from '../parse-error';
import { END, Scanner } from './scanner';
import { codeOf } from './token-kinds';

/** A file's tokens as parallel arrays. The last token is `End`. */
export interface Tokens {
  readonly kinds: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /**
   * For an opening bracket, the index of the token that closes it, or of `End`. Lookahead jumps over brackets
   * with it, which is what keeps the parser linear.
   */
  readonly closers: Int32Array;
  /** Start and end offsets, in pairs. */
  readonly comments: readonly number[];
}

// The six brackets are listed together, each closer after its opener.
const FIRST_BRACKET = codeOf('(');
const OPEN_BRACE = codeOf('{');
const LAST_BRACKET = codeOf('}');

// Every file is read into these and then copied out, so none needs arrays that grow. Unused pages cost nothing.
const KINDS = new Uint8Array(MAX_REWRITTEN_TOKENS + 1);
const STARTS = new Int32Array(MAX_REWRITTEN_TOKENS + 1);
const ENDS = new Int32Array(MAX_REWRITTEN_TOKENS + 1);

export function tokenize(text: string, limit = MAX_TOKENS): Tokens {
  const scanner = new Scanner(text);
  const count = scanAll(scanner, limit);
  const kinds = KINDS.slice(0, count);
  return {
    kinds,
    starts: STARTS.slice(0, count),
    ends: ENDS.slice(0, count),
    closers: matchBrackets(kinds),
    comments: scanner.comments,
  };
}

function scanAll(scanner: Scanner, limit: number): number {
  for (let count = 0; count <= limit; count++) {
    const kind = (KINDS[count] = scanner.next());
    STARTS[count] = scanner.start;
    ENDS[count] = scanner.position;
    if (kind === END) return count + 1;
  }
  throw tooManyTokens(scanner.start, limit);
}

/** A mismatch is left for the parser, which can say what it expected. Braces win, so one slip stays local. */
function matchBrackets(kinds: Uint8Array): Int32Array {
  const closers = new Int32Array(kinds.length);
  const open: number[] = [];
  for (let index = 0; index < kinds.length; index++) {
    const kind = kinds[index]!;
    if (kind < FIRST_BRACKET || kind > LAST_BRACKET) continue;
    if ((kind - FIRST_BRACKET) % 2 === 0) {
      open.push(index);
      closers[index] = kinds.length - 1;
      continue;
    }
    if (kind === LAST_BRACKET) while (open.length > 0 && kinds[open.at(-1)!] !== OPEN_BRACE) open.pop();
    if (open.length > 0 && kinds[open[open.length - 1]!] === kind - 1) closers[open.pop()!] = index;
  }
  return closers;
}
