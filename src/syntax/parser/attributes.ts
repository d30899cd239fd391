import { kindSet, type TokenKind } from '../lexer/token-kinds';
import type { Attribute, Node } from '../nodes';
import { NONE, type Cursor } from './cursor';
import { parseCall } from './expressions';
import { parseModuleName } from './imports';
import { isQualifier, MEMBER_ATTRIBUTES } from './lookahead';
import { parseNamed, parseSingleTemplateArgument } from './names';
import { parseBasicType, parseNameAndArguments, parseTypeOrExpression, parseTypeOrExpressionList } from './types';
import { startsUnpacking } from './unpacking';

export const DECLARATION_ATTRIBUTES = kindSet(
  'const',
  'immutable',
  'inout',
  'shared',
  'static',
  'extern',
  'align',
  'deprecated',
  'pragma',
  'private',
  'package',
  'protected',
  'public',
  'export',
  'abstract',
  'final',
  'override',
  'synchronized',
  'auto',
  'scope',
  '__gshared',
  'nothrow',
  'pure',
  'ref',
  'return',
  'enum',
  '__rvalue',
);

const BUILT_IN = new Set(['safe', 'trusted', 'system', 'nogc', 'property', 'disable', 'live']);

/** Any `@` attributes, and those of `keywords` that act as attributes here. */
export function parseAttributes(p: Cursor, keywords: ReadonlySet<TokenKind>): readonly Attribute[] {
  if (!atAttribute(p, keywords)) return NONE;
  const attributes = [parseAttribute(p)];
  while (atAttribute(p, keywords)) attributes.push(parseAttribute(p));
  return attributes;
}

export function parseMemberAttributes(p: Cursor): readonly Attribute[] {
  return parseAttributes(p, MEMBER_ATTRIBUTES);
}

function atAttribute(p: Cursor, keywords: ReadonlySet<TokenKind>): boolean {
  const { kind } = p;
  if (kind === 'Identifier') return false;
  if (!keywords.has(kind)) return kind === '@';
  const next = p.peek();
  if (isQualifier(kind)) return next !== '(' || startsUnpacking(p, p.index + 1);
  if (kind === 'static') return next !== 'if' && next !== 'assert' && next !== 'foreach' && next !== 'foreach_reverse';
  if (kind === 'enum') return !startsEnumType(p);
  return kind !== 'auto' || next !== '[';
}

/** `enum` also marks a manifest constant, and a loop variable of `static foreach`. */
function startsEnumType(p: Cursor): boolean {
  const isNamed = p.peek() === 'Identifier';
  const next = p.peek(isNamed ? 2 : 1);
  const inForeach = p.peek(-1) === '(' || p.peek(-1) === ',';
  return next === '{' || next === ':' || (isNamed && next === ';' && !inForeach);
}

export function parseAttribute(p: Cursor): Attribute {
  const { start, kind } = p;
  p.advance();
  if (kind === '@' && p.at('Identifier') && BUILT_IN.has(p.textAt(p.index))) {
    return { kind: 'Attribute', start, name: `@${p.take()}`, arguments: NONE, end: p.end };
  }
  return { kind: 'Attribute', start, name: kind, arguments: parseAttributeArguments(p, kind), end: p.end };
}

function parseAttributeArguments(p: Cursor, kind: TokenKind): readonly Node[] {
  if (kind === '@') return parseUserAttribute(p);
  if (kind === 'pragma') {
    const { name, arguments: rest } = parseNameAndArguments(p);
    return [name, ...rest];
  }
  if (!p.at('(')) return NONE;
  if (kind === 'extern') return p.parenthesized(parseLinkage);
  if (kind === 'package') return [p.parenthesized(parseModuleName)];
  if (kind === 'align' && p.peek() === 'default') return [p.parenthesized(() => p.keyword())];
  return kind === 'align' || kind === 'deprecated' ? parseTypeOrExpressionList(p) : NONE;
}

function parseUserAttribute(p: Cursor): readonly Node[] {
  if (p.at('(')) return parseTypeOrExpressionList(p);
  if (p.at('__vector')) return [parseBasicType(p)];
  if (!p.at('Identifier')) return [parseSingleTemplateArgument(p)];
  const named = parseNamed(p);
  return [p.at('(') ? parseCall(p, named) : named];
}

/** The linkage as one name (`C++`, `Objective-C`), then any C++ namespaces or `class` or `struct`. */
function parseLinkage(p: Cursor): readonly Node[] {
  if (p.at(')')) return NONE;
  const { start } = p;
  let { text } = p.name();
  if (p.eat('++')) text += '++';
  else if (p.eat('-')) text += `-${p.name().text}`;
  const parts: Node[] = [{ kind: 'Name', start, text, end: p.end }];
  while (p.eat(',') && !p.at(')')) parts.push(p.at('class') || p.at('struct') ? p.keyword() : parseTypeOrExpression(p));
  return parts;
}
