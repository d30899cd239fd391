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
  OpenBrace = 123,
  LastAscii = 127,
  LineSeparator = 0x2028,
  ParagraphSeparator = 0x2029,
}

/** 1 for each ASCII character that can stand in an identifier. */
export const WORD_CHARACTERS = Uint8Array.from({ length: 128 }, (_, code) => +/\w/.test(String.fromCharCode(code)));

const WORD = /[\p{ID_Continue}]*/uy;

export function endOfWord(text: string, from: number): number {
  WORD.lastIndex = from;
  WORD.test(text);
  return WORD.lastIndex;
}

export function isDigit(code: number): boolean {
  return code >= Char.Zero && code <= Char.Nine;
}

const REST_OF_LINE = /[^\n\r\u2028\u2029]*/y;

export function endOfLine(text: string, from: number): number {
  REST_OF_LINE.lastIndex = from;
  REST_OF_LINE.test(text);
  return REST_OF_LINE.lastIndex;
}
