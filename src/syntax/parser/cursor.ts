import type { Focus } from '../focus';
import type { Grammar } from '../hooks';
import { TOKEN_KINDS, type TokenKind } from '../lexer/token-kinds';
import type { Tokens } from '../lexer/tokenize';
import type { Keyword, Name, Type } from '../nodes';
import { MAX_NESTING, ParseError, tooDeep } from '../parse-error';
import type { Range } from '../range';
import { Nesting, type Part } from './nesting';

/** Most lists in a tree are empty, and they all share this one. */
export const NONE: readonly never[] = Object.freeze([]);

/** The parser's place in the tokens. It only moves forward: choices are made by looking ahead. */
export class Cursor {
  index = 0;
  /** The current token's kind and start. */
  kind: TokenKind;
  start: number;
  /** Where the last consumed token ends, which is where a node that was just parsed ends. */
  end = 0;
  /** Where the innermost expression statement starts. */
  statementStart = -1;
  /** The index of the last token in the innermost parameter list. A `...` there is D's own. */
  lastParameterToken = -1;
  /** Which function bodies to check and to keep. Undefined is all of them. */
  bodies: (Pick<Focus, 'skipsCheck'> & { readonly matters: (body: Range) => boolean }) | undefined = undefined;
  private isSemicolonImplied = false;
  private readonly nesting = new Nesting();
  private readonly last: number;

  constructor(
    readonly text: string,
    private readonly tokens: Tokens,
    readonly grammar: Grammar,
    readonly customTypes = new Map<number, { type: Type; next: number } | undefined>(),
    /** The nodes that plugins' hooks have made. */
    readonly customNodes = new Set<Range>(),
  ) {
    this.last = tokens.kinds.length - 1;
    this.kind = this.kindAt(0);
    this.start = tokens.starts[0]!;
  }

  kindAt(index: number): TokenKind {
    return index > this.last || index < 0 ? 'End' : TOKEN_KINDS[this.tokens.kinds[index]!]!;
  }

  rangeAt(index: number): Range {
    const clamped = Math.min(index, this.last);
    return { start: this.tokens.starts[clamped]!, end: this.tokens.ends[clamped]! };
  }

  textAt(index: number): string {
    return this.text.slice(this.tokens.starts[index], this.tokens.ends[index]);
  }

  /** The index after the token at `index`, or after its closer if it opens a bracket. */
  after(index: number): number {
    return (this.tokens.closers[index] || index) + 1;
  }

  peek(distance = 1): TokenKind {
    return this.kindAt(this.index + distance);
  }

  at(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  /** Whether the current token is an identifier that acts as a keyword here. */
  atWord(word: string): boolean {
    return this.kind === 'Identifier' && this.text.startsWith(word, this.start) && this.textAt(this.index) === word;
  }

  advance(): void {
    const { tokens } = this;
    if (this.isSemicolonImplied) this.isSemicolonImplied = false;
    else {
      this.end = tokens.ends[this.index]!;
      if (this.index < this.last) this.index++;
    }
    this.kind = TOKEN_KINDS[tokens.kinds[this.index]!]!;
    this.start = tokens.starts[this.index]!;
  }

  implySemicolon(): void {
    if (this.kind === ';') return;
    this.isSemicolonImplied = true;
    this.kind = ';';
  }

  /** Moves on to the token at `index`. */
  skipTo(index: number): void {
    if (index <= this.index) return;
    this.index = Math.min(index - 1, this.last);
    this.advance();
  }

  /** A second cursor, further on, for parsing ahead. */
  forkAt(index: number): Cursor {
    const fork = new Cursor(this.text, this.tokens, this.grammar, this.customTypes, this.customNodes);
    fork.nesting.continueFrom(this.nesting);
    fork.skipTo(index);
    return fork;
  }

  /** Consumes the current token and returns its text. */
  take(): string {
    const { start } = this;
    this.advance();
    return this.text.slice(start, this.end);
  }

  eat(kind: TokenKind): boolean {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  /** Consumes a token of this kind and returns its end. */
  expect(kind: TokenKind): number {
    if (this.kind !== kind) {
      // A missing `;` is shown where it belongs, not on the next line.
      throw this.unexpected(`\`${kind}\``, kind === ';' ? { start: this.end, end: this.end } : undefined);
    }
    this.advance();
    return this.end;
  }

  name(): Name {
    if (this.kind !== 'Identifier') throw this.unexpected('a name');
    return this.tokenAsName();
  }

  optionalName(): Name | null {
    return this.kind === 'Identifier' ? this.tokenAsName() : null;
  }

  tokenAsName(): Name {
    return { kind: 'Name', start: this.start, text: this.take(), end: this.end };
  }

  keyword<Text extends string>(): Keyword<Text> {
    return { kind: 'Keyword', start: this.start, text: this.take() as Text, end: this.end };
  }

  /** Items between two brackets, separated by commas. A comma may follow the last. */
  list<Item>(open: TokenKind, close: TokenKind, parseItem: (p: Cursor) => Item): readonly Item[] {
    this.expect(open);
    if (this.eat(close)) return NONE;
    const items = [parseItem(this)];
    while (this.eat(',') && this.kind !== close) items.push(parseItem(this));
    // A list is not a statement, so an implied `;` before its end is none.
    if (this.isSemicolonImplied) this.advance();
    if (!this.eat(close)) throw this.unexpected(`\`,\` or \`${close}\``);
    return items;
  }

  /** One item or more, separated by commas. */
  separated<Item>(parseItem: (p: Cursor) => Item): Item[] {
    const items = [parseItem(this)];
    while (this.eat(',')) items.push(parseItem(this));
    return items;
  }

  parenthesized<Inner>(parseInner: (p: Cursor) => Inner): Inner {
    this.expect('(');
    const inner = parseInner(this);
    this.expect(')');
    return inner;
  }

  /** Items up to the `}` that closes the current `{`. */
  braced<Item>(parseItem: (p: Cursor) => Item): Item[] {
    const open = this.index;
    this.expect('{');
    const items: Item[] = [];
    while (!this.eat('}')) {
      if (this.kind === 'End') throw new ParseError('this `{` is never closed', this.rangeAt(open));
      items.push(parseItem(this));
    }
    return items;
  }

  /** Every cycle of calls in the parser passes through `enter` and `leave`. */
  enter(part: Part): void {
    if (this.nesting.enter(part) > MAX_NESTING) throw tooDeep(this.rangeAt(this.index));
  }

  leave<Result>(result: Result): Result {
    this.nesting.leave();
    return result;
  }

  unexpected(wanted: string, range = this.rangeAt(this.index)): ParseError {
    return new ParseError(`expected ${wanted}, found ${this.describe()}`, range);
  }

  private describe(): string {
    if (this.kind === 'End') return 'the end of the file';
    return this.kind === 'String' ? 'a string' : `\`${this.textAt(this.index)}\``;
  }
}
