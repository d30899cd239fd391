export const enum Char {
  Null = 0,
  Tab = 9,
  CarriageReturn = 13,
  Substitute = 26,
  Space = 32,
  Quote = 34,
  Hash = 35,
  Dollar = 36,
  Apostrophe = 39,
  OpenParen = 40,
  Star = 42,
  Plus = 43,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Backslash = 92,
  Backtick = 96,
  LowerA = 97,
  LowerF = 102,
  LowerX = 120,
  OpenBrace = 123,
  LastAscii = 127,
}

let scratch = Buffer.alloc(0);

/**
 * A byte for each code unit of `text`, and a zero after the last; what is not ASCII is above 127. V8 reads these faster
 * than a string, whose form it checks at each character. They last until the next call.
 */
export function codesOf(text: string): Uint8Array {
  if (scratch.length <= text.length) scratch = Buffer.allocUnsafeSlow(2 * text.length + 1);
  scratch[scratch.write(text.replace(/[\u0100-\uffff]/g, '\xff'), 'latin1')] = Char.Null;
  return scratch;
}

/** 1 for each of those bytes that is an ASCII letter, a digit or `_`. */
export const WORD_CHARACTERS = Uint8Array.from({ length: 256 }, (_, code) => +/\w/.test(String.fromCharCode(code)));

// A compiler takes the letters of UAX #31, of C99 or of C11, by its version and its flags. C11 adds these to the first.
const C11_LETTERS =
  String.raw`\xa8\xad\xaf\xb2-\xb5\xb7-\xba\xbc-\xbe\u0100-\u167f\u1681-\u180d\u180f-\u1fff\u200b-\u200d\u202a-\u202e` +
  String.raw`\u2060-\u218f\u2460-\u24ff\u2776-\u2793\u2c00-\u2dff\u2e80-\u2fff\u3004-\u3007\u3021-\u302f\u3031-\ud7ff` +
  String.raw`\uf900-\ufd3d\ufd40-\ufdcf\ufdf0-\ufe44\ufe47-\ufffd\u{10000}-\u{efffd}`;

export const WORD_CHARACTER = String.raw`[\p{ID_Continue}${C11_LETTERS}]`;
const WORD = new RegExp(`${WORD_CHARACTER}*`, 'uy');

export function endOfWord(text: string, from: number): number {
  WORD.lastIndex = from;
  WORD.test(text);
  return WORD.lastIndex;
}

export function isDigit(code: number): boolean {
  return code >= Char.Zero && code <= Char.Nine;
}

export function isHexLetter(code: number): boolean {
  const lowerCase = code | 32;
  return lowerCase >= Char.LowerA && lowerCase <= Char.LowerF;
}

// A zero or a Ctrl-Z ends the file, even in a line comment.
// eslint-disable-next-line no-control-regex
const REST_OF_LINE = /[^\n\r\u2028\u2029\0\x1a]*/y;

export function endOfLine(text: string, from: number): number {
  REST_OF_LINE.lastIndex = from;
  REST_OF_LINE.test(text);
  return REST_OF_LINE.lastIndex;
}
