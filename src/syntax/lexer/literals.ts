// Each function is given where a literal or comment starts and returns where it ends.
import { ParseError } from '../parse-error';
import { Char, endOfLine, endOfWord } from './characters';

export function unterminated(what: string, start: number): ParseError {
  return new ParseError(`this ${what} is never closed`, { start, end: start + 1 });
}

// A dot belongs to the number unless a second dot or a name follows it: `1..2`, `1.max`.
const FRACTION = String.raw`\.(?![.\p{ID_Start}_])[\d_]*`;
const EXPONENT = String.raw`[eE][+-]?_*\d[\d_]*`;
const FLOAT = new RegExp(
  String.raw`0[xX][\da-fA-F_]*(?:\.[\da-fA-F_]*)?[pP][+-]?\d[\d_]*[fFL]?i?` +
    String.raw`|(?:\d[\d_]*(?:${FRACTION}(?:${EXPONENT})?|${EXPONENT})|\.\d[\d_]*(?:${EXPONENT})?)[fFLl]?i?` +
    String.raw`|\d[\d_]*(?:[fF]i?|L?i)`,
  'uy',
);
const INTEGER = /(?:0[xX][\da-fA-F_]+|0[bB][01_]+|\d[\d_]*)(?:[uU][Ll]?|[Ll][uU]?)?/y;

/** Returns -1 when the number is an integer. */
export function endOfFloat(text: string, start: number): number {
  FLOAT.lastIndex = start;
  return FLOAT.test(text) ? FLOAT.lastIndex : -1;
}

export function endOfInteger(text: string, start: number): number {
  INTEGER.lastIndex = start;
  INTEGER.test(text);
  return INTEGER.lastIndex;
}

const CHARACTER = /'(?:[^\\'\r\n]|\\(?:&\w+;|[xuU][\da-fA-F]+|[0-7]{1,3}|[^\r\n]))'/uy;

export function endOfCharacter(text: string, start: number): number {
  CHARACTER.lastIndex = start;
  if (CHARACTER.test(text)) return CHARACTER.lastIndex;
  throw new ParseError('a character literal holds exactly one character', { start, end: start + 1 });
}

/** `skipInterpolation` is given the offset of the `(` in each `$(`, and returns the end of its `)`. */
export function endOfEscapedString(text: string, quote: number, skipInterpolation?: (open: number) => number): number {
  for (let at = quote + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === Char.Quote) return at + 1;
    if (code === Char.Backslash) at++;
    else if (code === Char.Dollar && skipInterpolation && text.charCodeAt(at + 1) === Char.OpenParen) {
      at = skipInterpolation(at + 1) - 1;
    }
  }
  throw unterminated('string', quote);
}

export function endOfRawString(text: string, quote: number): number {
  const close = text.indexOf(text[quote]!, quote + 1);
  if (close < 0) throw unterminated('string', quote);
  return close + 1;
}

const CLOSING_DELIMITERS: Partial<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };

/** `q"(…)"`, `q"/…/"` and the heredoc `q"END`. */
export function endOfDelimitedString(text: string, quote: number): number {
  const first = quote + 1;
  if (first >= text.length) throw unterminated('string', quote);
  const wordEnd = /\d/.test(text[first]!) ? first : endOfWord(text, first);
  const end = wordEnd > first ? endOfHeredoc(text, first, wordEnd) : endOfDelimiter(text, first);
  if (end < 0) throw unterminated('string', quote);
  if (text[end] !== '"') throw new ParseError('expected `"` after the closing delimiter', { start: end, end });
  return end + 1;
}

function endOfHeredoc(text: string, wordStart: number, wordEnd: number): number {
  if (endOfLine(text, wordEnd) !== wordEnd) {
    throw new ParseError("a heredoc's opening word must end its line", { start: wordStart, end: wordEnd });
  }
  const closing = new RegExp(String.raw`^${text.slice(wordStart, wordEnd)}(?!\p{ID_Continue})`, 'gmu');
  closing.lastIndex = wordEnd;
  return closing.test(text) ? closing.lastIndex : -1;
}

function endOfDelimiter(text: string, first: number): number {
  const open = String.fromCodePoint(text.codePointAt(first)!);
  const close = CLOSING_DELIMITERS[open] ?? open;
  let depth = 1;
  for (let at = first + open.length; at < text.length; at++) {
    if (text.startsWith(close, at)) {
      if (--depth === 0) return at + close.length;
    } else if (text[at] === open) depth++;
  }
  return -1;
}

export function endOfBlockComment(text: string, start: number): number {
  const close = text.indexOf('*/', start + 2);
  if (close < 0) throw unterminated('comment', start);
  return close + 2;
}

const NESTING_MARK = /\/\+|\+\//g;

export function endOfNestingComment(text: string, start: number): number {
  NESTING_MARK.lastIndex = start + 2;
  for (let depth = 1; depth > 0;) {
    const mark = NESTING_MARK.exec(text);
    if (!mark) throw unterminated('comment', start);
    depth += mark[0] === '/+' ? 1 : -1;
  }
  return NESTING_MARK.lastIndex;
}
