// What the lexer makes of new text, which is often less than a whole piece of D.
import { END, Scanner } from '../syntax/lexer/scanner';
import { codeOf } from '../syntax/lexer/token-kinds';
import { ParseError } from '../syntax/parse-error';
import type { Range } from '../syntax/range';

const STRING = codeOf('String');

/** Gives `visit` each token until it returns false or the text stops being D. Returns the comments' offsets, in pairs. */
function scan(text: string, visit: (token: Range, isString: boolean) => boolean | void): readonly number[] {
  const scanner = new Scanner(text);
  try {
    for (let kind = scanner.next(); kind !== END; kind = scanner.next()) {
      if (visit({ start: scanner.start, end: scanner.position }, kind === STRING) === false) break;
    }
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  }
  return scanner.comments;
}

export function tokensOf(text: string): Range[] {
  const tokens: Range[] = [];
  scan(text, (token) => void tokens.push(token));
  return tokens;
}

/** The test of whether an offset lies inside one of the string literals of `text`. */
export function inStringOf(text: string): (offset: number) => boolean {
  if (!/["`]|q\{/.test(text)) return () => false;
  const isInside = new Uint8Array(text.length + 1);
  scan(text, ({ start, end }, isString) => void (isString && isInside.fill(1, start + 1, end)));
  return (offset) => isInside[offset] === 1;
}

export function endsInLineComment(text: string): boolean {
  if (!text.includes('//', text.lastIndexOf('\n'))) return false;
  const comments = scan(text, () => true);
  return comments.at(-1) === text.length && text.startsWith('//', comments.at(-2));
}

/** How much of the text on each side of a seam `fuses` needs. */
export const SEAM_REACH = 32;

/** Whether the token that ends `before` would run on into `after`, as `return` does into `a`, or `/` into `*`. */
export function fuses(before: string, after: string): boolean {
  if (!/[^\s()[\]{},;]/.test(before.slice(-1)) || !/[^\s()[\]},;]/.test(after.charAt(0))) return false;
  if (/["`]/.test(before.slice(-1))) return /[cwd]/.test(after.charAt(0));
  const tail = /[^\s()[\]{},;"'`]*$/.exec(before.slice(-SEAM_REACH))![0].replace(/^.*[*+]\//, '');
  let end = 0;
  if (tail) scan(tail + after.slice(0, SEAM_REACH), (token) => (end = token.end) < tail.length);
  return end !== tail.length;
}

/** As `fuses`, for operators alone. Letters that a plugin puts side by side are meant as one name. */
export function operatorsFuse(before: string, after: string): boolean {
  return /^[-+*/&|^<>=]{2}$/.test(before.slice(-1) + after.charAt(0)) && fuses(before, after);
}
