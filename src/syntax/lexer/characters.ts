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

const WORD = /[\p{ID_Continue}]*/uy;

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

const REST_OF_LINE = /[^\n\r\u2028\u2029]*/y;

export function endOfLine(text: string, from: number): number {
  REST_OF_LINE.lastIndex = from;
  REST_OF_LINE.test(text);
  return REST_OF_LINE.lastIndex;
}
