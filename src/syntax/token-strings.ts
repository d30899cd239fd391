// The code in a `q{…}` that is mixed in. It is parsed in place, so its nodes and tokens have the file's own offsets.
import { isCustom } from './categories';
import type { Grammar } from './hooks';
import { tokenize, type Tokens } from './lexer/tokenize';
import type { MixinDeclaration, MixinExpression, Node, StringLiteral } from './nodes';
import { isStackOverflow, ParseError } from './parse-error';
import { Cursor } from './parser/cursor';
import { parseDeclarationBlock } from './parser/declarations';
import { parseExpression } from './parser/expressions';
import { parseBlock } from './parser/statements';
import { parseType } from './parser/types';
import { lastAtOrBefore, type Range } from './range';
import type { SourceFile } from './source-file';

type Code = NonNullable<StringLiteral['code']>;

/** A mixin that compiles a string. */
export interface Place {
  readonly file: SourceFile;
  readonly node: MixinDeclaration | MixinExpression;
  /** Whether it is in another package, where a module's name may mean another file. */
  readonly isForeign?: boolean;
}

/** A string with its content parsed. The tokens run from brace to brace. */
export interface ParsedString {
  readonly literal: StringLiteral;
  readonly code: Code;
  readonly tokens: Tokens;
  readonly customStarts: readonly number[];
  /** For a constant: where it is mixed in. */
  readonly places?: readonly Place[];
}

export type TokenList = Omit<Tokens, 'closers'>;

const inBraces = (parse: (p: Cursor) => Code) => (p: Cursor) => {
  p.expect('{');
  const code = parse(p);
  p.expect('}');
  return code;
};

const PARSERS = {
  declarations: [(p: Cursor) => parseDeclarationBlock(p)],
  statements: [(p: Cursor) => parseBlock(p)],
  value: [inBraces(parseExpression), inBraces(parseType)],
};

export type Form = keyof typeof PARSERS;

/** The mixin whose whole argument `node` is. */
export function mixinOf(file: SourceFile, node: Node): Place['node'] | undefined {
  const parent = file.parentOf(node);
  const isMixin = parent?.kind === 'MixinDeclaration' || parent?.kind === 'MixinExpression';
  return isMixin && parent.arguments.length === 1 && parent.arguments[0] === node ? parent : undefined;
}

/** What a text must be at all of `places`. If they differ, a rewrite that suits one may not suit another. */
export function formFor(places: readonly Place[]): Form | undefined {
  const forms = new Set(places.map(formAt));
  return forms.size === 1 ? [...forms][0] : undefined;
}

function formAt({ file, node }: Place): Form {
  if (node.kind === 'MixinExpression') return 'value';
  const parent = [...file.ancestorsOf(node)].find((outer) => !isCustom(outer))!;
  return /^(Module|DeclarationBlock)$|Declaration$/.test(parent.kind) ? 'declarations' : 'statements';
}

/** Undefined if the content is not code of this form. */
export function parseString(
  { text, grammar }: { text: string; grammar: Grammar },
  literal: StringLiteral,
  form: Form,
): ParsedString | undefined {
  for (const parse of PARSERS[form]) {
    try {
      const tokens = tokensOf(literal);
      const p = new Cursor(text, tokens, grammar);
      const code = parse(p);
      if (p.at('End')) return { literal, code, tokens, customStarts: Array.from(p.customNodes, ({ start }) => start) };
    } catch (error) {
      if (!(error instanceof ParseError || isStackOverflow(error))) throw error;
    }
  }
  return undefined;
}

function tokensOf({ text, start, end }: StringLiteral): Tokens {
  const tokens = tokenize(text.slice(1, text.lastIndexOf('}') + 1));
  const moved = (offset: number) => offset + start + 1;
  const ends = tokens.ends.map(moved);
  // The closing brace takes in a suffix, as in `q{…}c`.
  ends[ends.length - 2] = end;
  return { ...tokens, starts: tokens.starts.map(moved), ends, comments: tokens.comments.map(moved) };
}

/** `outer` with the tokens of `strings`, which are in order. Of each string's own token, the `q` is left. */
export function withInnerTokens(outer: TokenList, strings: readonly ParsedString[]): TokenList {
  const length = strings.reduce((sum, { tokens }) => sum + tokens.kinds.length - 1, outer.kinds.length);
  const [kinds, starts, ends] = [new Uint8Array(length), new Int32Array(length), new Int32Array(length)];
  let [taken, count] = [0, 0];
  const append = (source: TokenList, from: number, to: number) => {
    kinds.set(source.kinds.subarray(from, to), count);
    starts.set(source.starts.subarray(from, to), count);
    ends.set(source.ends.subarray(from, to), count);
    count += to - from;
  };
  for (const { literal, tokens } of strings) {
    append(outer, taken, (taken = lastAtOrBefore(outer.starts, literal.start) + 1));
    ends[count - 1] = literal.start + 1;
    append(tokens, 0, tokens.kinds.length - 1);
  }
  append(outer, taken, outer.kinds.length);
  const comments = outer.comments.concat(strings.flatMap(({ tokens }) => tokens.comments)).sort((a, b) => a - b);
  return { kinds, starts, ends, comments };
}

/** The strings of code that `range` lies inside, outermost first. */
export function stringsAround(file: SourceFile, { start, end }: Range): ParsedString[] {
  return file.codeStrings.filter(({ literal }) => literal.start < start && start < literal.end && end <= literal.end);
}

/** Where the code at `range` is mixed in, if it is in a constant. */
export function placesOf(file: SourceFile, range: Range): readonly Place[] | undefined {
  return stringsAround(file, range).findLast(({ places }) => places)?.places;
}

/** Whether `node` is a constant's string of code. What stands around it says nothing about the code. */
export function isMixedInElsewhere(file: SourceFile, node: Node): boolean {
  return node.kind === 'StringLiteral' && node.code !== undefined && !mixinOf(file, node);
}
