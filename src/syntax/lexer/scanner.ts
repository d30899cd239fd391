import { MAX_NESTING, ParseError, tooDeep } from '../parse-error';
import { Char, codesOf, endOfLine, endOfWord, isDigit, isHexLetter, WORD_CHARACTERS } from './characters';
import {
  endOfBlockComment,
  endOfCharacter,
  endOfDelimitedString,
  endOfFloat,
  endOfInteger,
  endOfLineDirective,
  endOfNestingComment,
  endOfQuotedString,
  endOfRawString,
  unterminated,
} from './literals';
import { codeOf, KEYWORDS, PUNCTUATION, TOKEN_KINDS, type TokenKind } from './token-kinds';

export const END = codeOf('End');
const IDENTIFIER = codeOf('Identifier');
const INTEGER = codeOf('Integer');
const FLOAT = codeOf('Float');
const CHARACTER = codeOf('Character');
const STRING = codeOf('String');
const EOF_KEYWORD = codeOf('__EOF__');

/**
 * A trie of the keywords and operators, one row of 128 per state, so that a token's kind falls out of the
 * loop that reads it and no substring is made. State 0 is the dead end and state 1 the start.
 */
const TRANSITIONS = new Uint16Array(1024 * 128);
const ACCEPTED = new Uint8Array(1024);
let stateCount = 2;
for (const kind of [...KEYWORDS, ...PUNCTUATION]) {
  let state = 1;
  for (let i = 0; i < kind.length; i++) state = TRANSITIONS[state * 128 + kind.charCodeAt(i)] ||= stateCount++;
  ACCEPTED[state] = codeOf(kind);
}

/** Reads one token at a time. After `next`, the token is `start` to `position`. A new scanner ends the last one. */
export class Scanner {
  start = 0;
  position = 0;
  /** Start and end offsets, in pairs. A shebang and `#line` count as comments. */
  readonly comments: number[] = [];
  private stringDepth = 0;
  private readonly codes: Uint8Array;

  constructor(private readonly text: string) {
    this.codes = codesOf(text);
    if (text.startsWith('#!')) this.position = this.comment(0, endOfLine(text, 0));
  }

  next(): number {
    const { codes } = this;
    for (let at = this.position; ;) {
      let code = codes[at]!;
      while (code === Char.Space || (code <= Char.CarriageReturn && code >= Char.Tab)) code = codes[++at]!;
      this.start = at;
      if (WORD_CHARACTERS[code]) return isDigit(code) ? this.number(at) : this.word(at);
      if (code !== Char.Slash && code !== Char.Hash && code <= Char.LastAscii) return this.symbol(at, code);

      const end = this.endOfGap(at, code);
      if (end < 0) return code > Char.LastAscii ? this.unicodeWord(at) : this.symbol(at, code);
      at = end;
    }
  }

  private finish(kind: number, end: number): number {
    this.position = end;
    return kind;
  }

  /** The end of the comment, or of the line break outside ASCII, that starts here. -1 if there is none. */
  private endOfGap(at: number, code: number): number {
    if (code > Char.LastAscii) return '\u2028\u2029'.includes(this.text[at]!) ? at + 1 : -1;
    const end = this.endOfComment(at, code);
    return end < 0 ? end : this.comment(at, end);
  }

  private endOfComment(at: number, code: number): number {
    const { text } = this;
    if (code === Char.Hash) return this.stringDepth === 0 ? endOfLineDirective(text, at) : -1;
    const second = this.codes[at + 1];
    if (second === Char.Slash) return endOfLine(text, at);
    if (second === Char.Star) return endOfBlockComment(text, at);
    return second === Char.Plus ? endOfNestingComment(text, at) : -1;
  }

  private comment(start: number, end: number): number {
    if (this.stringDepth === 0) this.comments.push(start, end);
    return end;
  }

  private word(start: number): number {
    const { text, codes } = this;
    let at = start;
    let state = 1;
    let code = codes[at]!;
    for (; WORD_CHARACTERS[code]; code = codes[++at]!) state = TRANSITIONS[state * 128 + code]!;
    if (code > Char.LastAscii) {
      const end = endOfWord(text, at);
      if (end > at) return this.finish(IDENTIFIER, end);
    } else if (at - start <= 2 && (code === Char.Quote || code === Char.Backtick || code === Char.OpenBrace)) {
      const end = this.endOfPrefixedString(text.slice(start, at + 1), at);
      this.start = start;
      if (end >= 0) return this.string(end);
    }
    const kind = ACCEPTED[state] || IDENTIFIER;
    return kind === EOF_KEYWORD ? this.finish(END, start) : this.finish(kind, at);
  }

  private unicodeWord(start: number): number {
    const end = endOfWord(this.text, start);
    if (end === start) throw this.strayCharacter(start);
    return this.finish(IDENTIFIER, end);
  }

  private endOfPrefixedString(opening: string, quote: number): number {
    const { text } = this;
    switch (opening) {
      case 'r"':
      case 'x"':
        return endOfRawString(text, quote);
      case 'q"':
        return endOfDelimitedString(text, quote);
      case 'q{':
      case 'iq{':
        return this.endOfTokens(quote, '{', '}');
      case 'i"':
      case 'i`':
        return endOfQuotedString(text, quote, (open) => this.endOfTokens(open, '(', ')'));
      default:
        return -1;
    }
  }

  /** Token strings and interpolations hold D tokens, so a bracket in an inner string or comment doesn't count. */
  private endOfTokens(start: number, open: TokenKind, close: TokenKind): number {
    if (++this.stringDepth > MAX_NESTING) throw tooDeep({ start, end: start + 1 });
    this.position = start + 1;
    for (let depth = 1; depth > 0;) {
      const kind = TOKEN_KINDS[this.next()];
      if (kind === 'End') throw unterminated('string', start);
      if (kind === open) depth++;
      else if (kind === close) depth--;
    }
    this.stringDepth--;
    return this.position;
  }

  private string(end: number): number {
    const suffix = this.text[end];
    return this.finish(STRING, suffix === 'c' || suffix === 'w' || suffix === 'd' ? end + 1 : end);
  }

  private number(start: number): number {
    // Most numbers are plain integers, and tables hold thousands, so those are read without a regular expression.
    const { text, codes } = this;
    const isHex = codes[start] === Char.Zero && codes[start + 1] === Char.LowerX;
    const first = isHex ? start + 2 : start;
    let at = first;
    while (isDigit(codes[at]!) || (isHex && isHexLetter(codes[at]!))) at++;
    if (at > first && codes[at] !== Char.Dot && !WORD_CHARACTERS[codes[at]!]) return this.finish(INTEGER, at);
    const end = endOfFloat(text, start);
    return end < 0 ? this.finish(INTEGER, endOfInteger(text, start)) : this.finish(FLOAT, end);
  }

  private symbol(start: number, code: number): number {
    const { codes } = this;
    if (code === Char.Dot && isDigit(codes[start + 1]!)) return this.number(start);
    let state = TRANSITIONS[128 + code]!;
    if (state === 0) return this.quotedOrEnd(start, code);
    let at = start + 1;
    // Every prefix of an operator is an operator, so the longest match needs no backing up.
    for (let next; codes[at]! <= Char.LastAscii && (next = TRANSITIONS[state * 128 + codes[at]!]); at++) state = next;
    return this.finish(ACCEPTED[state]!, at);
  }

  private quotedOrEnd(start: number, code: number): number {
    if (code === Char.Quote) return this.string(endOfQuotedString(this.text, start));
    if (code === Char.Backtick) return this.string(endOfRawString(this.text, start));
    if (code === Char.Apostrophe) return this.finish(CHARACTER, endOfCharacter(this.text, start));
    if (code === Char.Null || code === Char.Substitute) return this.finish(END, start);
    throw this.strayCharacter(start);
  }

  private strayCharacter(start: number): ParseError {
    const code = this.text.codePointAt(start)!;
    const range = { start, end: start + 1 };
    // The file decoder keeps each byte that isn't UTF-8 as a lone low surrogate.
    if (code >= 0xdc80 && code <= 0xdcff) {
      const byte = (code & 0xff).toString(16).toUpperCase();
      return new ParseError(`the byte 0x${byte} is not UTF-8`, range, 'save the file as UTF-8');
    }
    const name = code.toString(16).toUpperCase().padStart(4, '0');
    return new ParseError(`the character U+${name} cannot stand outside a string or comment`, range);
  }
}
