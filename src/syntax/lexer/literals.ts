// Each function is given where a literal or comment starts and returns where it ends.
import { ParseError } from '../parse-error';
import { Char, endOfLine, endOfWord, WORD_CHARACTER } from './characters';

export function unterminated(what: string, start: number): ParseError {
  return new ParseError(`this ${what} is never closed`, { start, end: start + 1 });
}

// A dot belongs to the number unless a second dot or a name follows it: `1..2`, `1.max`.
const FRACTION = String.raw`\.(?![.a-zA-Z_\P{ASCII}])[\d_]*`;
const EXPONENT = String.raw`[eE][+-]?_*\d[\d_]*`;
const FLOAT = new RegExp(
  String.raw`0[xX][\da-fA-F_]*(?:\.[\da-fA-F][\da-fA-F_]*)?[pP][+-]?_*\d[\d_]*[fFL]?i?` +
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

/** `"…"`, or a string in backticks. `skipInterpolation` is given the `(` of each `$(`, and returns the end of its `)`. */
export function endOfQuotedString(text: string, quote: number, skipInterpolation?: (open: number) => number): number {
  const close = text.charCodeAt(quote);
  for (let at = quote + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === close) return at + 1;
    if (code === Char.Backslash && close === Char.Quote) at++;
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

const LETTER = /^[\p{ID_Start}_]/u;

/** `q"(…)"`, `q"/…/"` and the heredoc `q"END`. */
export function endOfDelimitedString(text: string, quote: number): number {
  const first = quote + 1;
  if (first >= text.length) throw unterminated('string', quote);
  const wordEnd = /\d/.test(text[first]!) ? first : endOfWord(text, first);
  // A sign that only C11 counts as a letter is a plain delimiter to older compilers.
  const isHeredoc =
    wordEnd > first && (endOfLine(text, wordEnd) === wordEnd || LETTER.test(text.slice(first, wordEnd)));
  const end = isHeredoc ? endOfHeredoc(text, first, wordEnd) : endOfDelimiter(text, first);
  if (end < 0) throw unterminated('string', quote);
  if (text[end] !== '"') throw new ParseError('expected `"` after the closing delimiter', { start: end, end });
  return end + 1;
}

function endOfHeredoc(text: string, wordStart: number, wordEnd: number): number {
  if (endOfLine(text, wordEnd) !== wordEnd) {
    throw new ParseError("a heredoc's opening word must end its line", { start: wordStart, end: wordEnd });
  }
  const closing = new RegExp(String.raw`^${text.slice(wordStart, wordEnd)}(?!${WORD_CHARACTER})`, 'gmu');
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

/** Passes over spaces and comments. A line break stops it, unless it is inside a comment. */
function endOfBlanks(text: string, at: number): number {
  for (;;) {
    if (text.startsWith('/*', at)) at = endOfBlockComment(text, at);
    else if (text.startsWith('/+', at)) at = endOfNestingComment(text, at);
    else if (at < text.length && ' \t\v\f'.includes(text[at]!)) at++;
    else return at;
  }
}

/** `#line` is made of tokens, so a comment can carry it over several lines. Returns -1 for any other `#`. */
export function endOfLineDirective(text: string, hash: number): number {
  let at = endOfBlanks(text, hash + 1);
  if (text.slice(at, endOfWord(text, at)) !== 'line') return -1;
  for (let lineEnd = -1; ; at = text[at] === '"' ? endOfQuotedString(text, at) : at + 1) {
    at = endOfBlanks(text, at);
    if (at > lineEnd) lineEnd = endOfLine(text, at);
    if (at === lineEnd || text.startsWith('//', at)) return lineEnd;
  }
}
