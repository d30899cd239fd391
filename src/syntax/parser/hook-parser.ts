import type { TokenKind } from '../lexer/token-kinds';
import type {
  Argument,
  BlockStatement,
  Declaration,
  Expression,
  ForeachHead,
  ForeachVariable,
  Initializer,
  Keyword,
  Name,
  Parameter,
  Statement,
  Type,
  UnpackPattern,
} from '../nodes';
import { ParseError } from '../parse-error';
import type { Range } from '../range';
import type { Token } from '../source-file';
import type { Cursor } from './cursor';
import { parseDeclaration } from './declarations';
import { parseArgument, parseAssignExpression, parseExpression, parseUnaryExpression } from './expressions';
import { parseLiteralParameter } from './functions';
import { holdsParameters } from './lookahead';
import { holdsForeachHeader, parseForeachAggregate, parseForeachHeader, parseForeachVariable } from './loops';
import { parsePrimary } from './primaries';
import { parseBlock, parseStatement } from './statements';
import { parseType } from './types';
import { parseInitializer } from './variables';

/** What a syntax hook parses with. A `distance` counts tokens from the current one, which is 0. */
export class Parser {
  /** @internal */
  constructor(private readonly cursor: Cursor) {}

  /** Where the current token starts, and where the last consumed one ends: the bounds of a node. */
  get start(): number {
    return this.cursor.start;
  }

  get end(): number {
    return this.cursor.end;
  }

  peek(distance = 0): TokenKind {
    return distance === 0 ? this.cursor.kind : this.cursor.peek(distance);
  }

  textAt(distance: number): string {
    return this.cursor.textAt(this.cursor.index + distance);
  }

  rangeAt(distance: number): Range {
    return this.cursor.rangeAt(this.cursor.index + distance);
  }

  /** The distance of the token after the one at `distance`, or after its closer if it opens a bracket. */
  after(distance: number): number {
    return this.cursor.after(this.cursor.index + distance) - this.cursor.index;
  }

  /** Whether the parentheses at `distance` could hold parameters: `maybe` if they could be arguments too. */
  holdsParameters(distance: number): 'no' | 'maybe' | 'surely' {
    return holdsParameters(this.cursor, this.cursor.index + distance);
  }

  /** Whether a `foreach`'s parentheses could stand at `distance`: `maybe` if they could hold an expression too. */
  holdsForeachHeader(distance: number): 'no' | 'maybe' | 'surely' {
    return holdsForeachHeader(this.cursor, this.cursor.index + distance);
  }

  /** Whether `node` is the first thing in an expression statement. */
  startsStatement(node: Range): boolean {
    return node.start === this.cursor.statementStart;
  }

  /** Makes the parser see a `;` here, unless one follows anyway. */
  endStatement(): void {
    this.cursor.implySemicolon();
  }

  eat(kind: TokenKind): boolean {
    return this.cursor.eat(kind);
  }

  expect(kind: TokenKind): Token {
    return { kind, start: this.cursor.start, end: this.cursor.expect(kind) };
  }

  /** Consumes the current token, whatever it is. */
  keyword<Text extends string>(): Keyword<Text> {
    return this.cursor.keyword();
  }

  /** Items between two tokens, separated by commas. */
  list<Item>(open: TokenKind, close: TokenKind, parseItem: () => Item): readonly Item[] {
    return this.cursor.list(open, close, parseItem);
  }

  /** One item or more, separated by commas. */
  separated<Item>(parseItem: () => Item): readonly Item[] {
    return this.cursor.separated(parseItem);
  }

  /** Stops with a syntax error, at the current token unless `range` is given. */
  fail(message: string, help?: string, range: Range = this.cursor.rangeAt(this.cursor.index)): never {
    throw new ParseError(message, range, help);
  }

  name(): Name {
    return this.cursor.name();
  }

  type(): Type {
    return parseType(this.cursor);
  }

  expression(): Expression {
    return parseExpression(this.cursor);
  }

  /** An expression without a top-level comma. */
  assignExpression(): Expression {
    return parseAssignExpression(this.cursor);
  }

  unaryExpression(): Expression {
    return parseUnaryExpression(this.cursor);
  }

  /** An operand, without the members, calls and indexes that follow it. */
  primaryExpression(): Expression {
    return parsePrimary(this.cursor);
  }

  initializer(): Initializer {
    return parseInitializer(this.cursor);
  }

  argument(): Argument {
    return parseArgument(this.cursor);
  }

  /** A function literal's parameter, where a lone word is a name. */
  parameter(): Parameter | UnpackPattern {
    return parseLiteralParameter(this.cursor);
  }

  /** `(variables; aggregate)`, with any separator that a plugin adds. Spread it into a node. */
  foreachHeader(): Omit<ForeachHead, 'keyword'> {
    return parseForeachHeader(this.cursor);
  }

  foreachVariable(): ForeachVariable | UnpackPattern {
    return parseForeachVariable(this.cursor);
  }

  foreachAggregate(): ForeachHead['aggregate'] {
    return parseForeachAggregate(this.cursor);
  }

  statement(): Statement {
    return parseStatement(this.cursor);
  }

  block(): BlockStatement {
    return parseBlock(this.cursor);
  }

  declaration(): Declaration {
    return parseDeclaration(this.cursor);
  }
}
