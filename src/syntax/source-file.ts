import { holdingAny, offsetsOf, type Focus } from './focus';
import { PLAIN_D, type Grammar } from './hooks';
import { TOKEN_KINDS, type TokenKind } from './lexer/token-kinds';
import { tokenize } from './lexer/tokenize';
import { Lines } from './lines';
import type { Module, Node } from './nodes';
import { Parents } from './parents';
import { isStackOverflow, MAX_REWRITTEN_TOKENS, MAX_TOKENS, ParseError, tooDeepForStack } from './parse-error';
import { Cursor } from './parser/cursor';
import { parseModule } from './parser/declarations';
import { lastAtOrBefore, type Range } from './range';
import { withInnerTokens, type ParsedString, type TokenList } from './token-strings';

export interface Token extends Range {
  readonly kind: TokenKind;
}

/** A parsed file. */
export class SourceFile {
  readonly tree: Module;
  /** @internal Whether a range holds something that the focus is on. */
  isInFocus: (range: Range) => boolean;
  /** @internal The words that the focus is on. */
  readonly focusWords: Focus['words'];
  /** @internal The token strings that are code, in order. */
  codeStrings: readonly ParsedString[] = [];
  private tokens: TokenList;
  private parents: Parents;
  private customStarts: readonly number[];
  private lineIndex?: Lines;

  /** @internal Throws a `ParseError` if the text is not D. */
  constructor(
    readonly path: string,
    readonly text: string,
    /** @internal */ readonly grammar: Grammar = PLAIN_D,
    { words, skipsCheck, isRewritten }: Focus = {},
  ) {
    const tokens = (this.tokens = tokenize(text, isRewritten ? MAX_REWRITTEN_TOKENS : MAX_TOKENS));
    this.focusWords = words;
    const offsets = words && offsetsOf(words, text, this.tokens);
    const cursor = new Cursor(text, tokens, grammar);
    cursor.bodies = { skipsCheck, matters: offsets ? holdingAny(offsets) : () => true };
    try {
      this.tree = parseModule(cursor);
    } catch (error) {
      throw isStackOverflow(error) ? tooDeepForStack(cursor.rangeAt(cursor.index)) : error;
    }
    this.customStarts = Array.from(cursor.customNodes, ({ start }) => start);
    this.isInFocus = offsets ? holdingAny(offsets.concat(this.customStarts)) : () => true;
    this.parents = new Parents(this.tree);
  }

  /** @internal Whether the file has nodes of plugins' syntax. */
  get hasCustomNodes(): boolean {
    return this.customStarts.length > 0;
  }

  /** @internal Makes the code of these strings, which are in order, part of the tree, the tokens and the comments. */
  addCodeStrings(strings: readonly ParsedString[]): void {
    for (const { literal, code } of strings) Object.assign(literal, { code });
    this.codeStrings = this.codeStrings.concat(strings).sort((a, b) => a.literal.start - b.literal.start);
    this.tokens = withInnerTokens(this.tokens, strings);
    this.customStarts = this.customStarts.concat(strings.flatMap(({ customStarts }) => customStarts));
    if (this.focusWords)
      this.isInFocus = holdingAny(offsetsOf(this.focusWords, this.text, this.tokens).concat(this.customStarts));
    this.parents = new Parents(this.tree);
  }

  /** The name in the module declaration, or else the file's. */
  get moduleName(): string {
    return this.tree.declaration?.name.text ?? this.path.replace(/^.*[\\/]|\.[^.]*$/g, '');
  }

  /** @internal */
  get lines(): Lines {
    return (this.lineIndex ??= new Lines(this.text));
  }

  textOf(range: Range): string {
    return this.text.slice(range.start, range.end);
  }

  parentOf(node: Node): Node | undefined {
    return this.parents.of(node);
  }

  /** The nodes around `node`, from its parent out to the module. */
  *ancestorsOf(node: Node): Generator<Node, void> {
    for (let parent = this.parentOf(node); parent; parent = this.parentOf(parent)) yield parent;
  }

  /** The tokens that start inside `range`. */
  tokensIn(range: Range): Token[] {
    const { starts } = this.tokens;
    const found: Token[] = [];
    for (let index = lastAtOrBefore(starts, range.start - 1) + 1; index < starts.length - 1; index++) {
      if (starts[index]! >= range.end) break;
      found.push(this.token(index));
    }
    return found;
  }

  tokenBefore(range: Range): Token | undefined {
    const index = lastAtOrBefore(this.tokens.starts, range.start - 1);
    return index < 0 ? undefined : this.token(index);
  }

  /** After the last token comes one of kind `End`. */
  tokenAfter(range: Range): Token {
    const { starts } = this.tokens;
    return this.token(Math.min(lastAtOrBefore(starts, range.end - 1) + 1, starts.length - 1));
  }

  /** The comments that start inside `range`. A shebang and `#line` count as comments. */
  commentsIn(range: Range): Range[] {
    const { comments } = this.tokens;
    const found: Range[] = [];
    // Starts are at the even indexes.
    let index = lastAtOrBefore(comments, range.start - 1) + 1;
    for (index += index % 2; index < comments.length && comments[index]! < range.end; index += 2) {
      found.push({ start: comments[index]!, end: comments[index + 1]! });
    }
    return found;
  }

  private token(index: number): Token {
    const { kinds, starts, ends } = this.tokens;
    return { kind: TOKEN_KINDS[kinds[index]!]!, start: starts[index]!, end: ends[index]! };
  }
}

export function tryParse(path: string, text: string, grammar: Grammar, focus?: Focus): SourceFile | ParseError {
  try {
    return new SourceFile(path, text, grammar, focus);
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
}
