import { MAX_TOKENS, tooManyTokens } from '../parse-error';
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

export function tokenize(text: string): Tokens {
  const scanner = new Scanner(text);
  let capacity = Math.min(text.length >> 2, MAX_TOKENS) + 16;
  let kinds = new Uint8Array(capacity);
  let starts = new Int32Array(capacity);
  let ends = new Int32Array(capacity);
  let count = 0;
  let kind;
  do {
    if (count > MAX_TOKENS) throw tooManyTokens(scanner.start);
    if (count === capacity) {
      capacity *= 2;
      kinds = copyInto(new Uint8Array(capacity), kinds);
      starts = copyInto(new Int32Array(capacity), starts);
      ends = copyInto(new Int32Array(capacity), ends);
    }
    kinds[count] = kind = scanner.next();
    starts[count] = scanner.start;
    ends[count++] = scanner.position;
  } while (kind !== END);
  kinds = kinds.subarray(0, count);
  return {
    kinds,
    starts: starts.subarray(0, count),
    ends: ends.subarray(0, count),
    closers: matchBrackets(kinds),
    comments: scanner.comments,
  };
}

function copyInto<T extends Uint8Array | Int32Array>(larger: T, old: ArrayLike<number>): T {
  larger.set(old);
  return larger;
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
