import type { FundamentalTypeName } from '../lexer/token-kinds';
import type {
  ArrayType,
  Expression,
  FunctionType,
  FundamentalType,
  MixinExpression,
  TraitsExpression,
  Type,
  Typeof,
  TypeOrExpression,
} from '../nodes';
import { parseMemberAttributes } from './attributes';
import type { Cursor } from './cursor';
import { parseAssignExpression, parseExpression, parseIntervalFrom } from './expressions';
import { parseParameters } from './functions';
import { endsItem, FUNDAMENTAL, isOnlyAType, isQualifier, skipIndexesBeforeMember, skipType } from './lookahead';
import { parseMember, parseNamed } from './names';
import { Part } from './nesting';
import { customTypeAt, runHooks, withItemHooks } from './run-hooks';

export function parseType(p: Cursor): Type {
  p.enter(Part.Type);
  const { start, kind } = p;
  if (isQualifier(kind) && p.peek() !== '(') {
    p.advance();
    return p.leave({ kind: 'QualifiedType', start, qualifier: kind, type: parseType(p), end: p.end });
  }
  return p.leave(parseTypeSuffixes(p, parseBasicType(p)));
}

export function parseBasicType(p: Cursor): Type {
  const { start, kind } = p;
  const custom = p.grammar.type?.has(kind) && customTypeAt(p, p.index);
  if (custom) {
    p.skipTo(custom.next);
    return custom.type;
  }
  if (kind === 'Identifier') return parseMembers(p, parseNamed(p));
  if (FUNDAMENTAL.has(kind)) return parseFundamentalType(p);
  if (isQualifier(kind)) {
    p.advance();
    return { kind: 'QualifiedType', start, qualifier: kind, type: p.parenthesized(parseType), end: p.end };
  }
  switch (kind) {
    case '.':
      return parseMembers(p, parseMember(p, null));
    case 'typeof':
      return parseMembers(p, parseTypeof(p));
    case 'mixin':
      return parseMembers(p, parseMixinExpression(p));
    case '__traits':
      return parseMembers(p, parseTraits(p));
    case 'this':
    case 'super':
      p.advance();
      return parseMembers(p, { kind: 'ThisExpression', start, text: kind, end: p.end });
    case 'auto':
      if (p.peek() !== '[') throw p.unexpected('a type');
      return { kind: 'AutoType', start, end: p.expect('auto') };
    case '__vector':
      p.advance();
      return { kind: 'VectorType', start, element: p.parenthesized(parseType), end: p.end };
    default:
      throw p.unexpected('a type');
  }
}

export function parseFundamentalType(p: Cursor): FundamentalType {
  const { start, kind } = p;
  return { kind: 'FundamentalType', start, name: kind as FundamentalTypeName, end: p.expect(kind) };
}

function parseMembers(p: Cursor, type: Type): Type {
  while (skipIndexesBeforeMember(p, p.index) >= 0) {
    while (p.at('[')) type = parseArrayType(p, type);
    type = parseMember(p, type);
  }
  return type;
}

function parseTypeSuffixes(p: Cursor, type: Type): Type {
  for (;;) {
    const { kind } = p;
    if (kind === '*') type = { kind: 'PointerType', start: type.start, target: type, end: p.expect('*') };
    else if (kind === '[') type = parseArrayType(p, type);
    else if (kind === 'function' || kind === 'delegate') {
      p.advance();
      type = parseFunctionType(p, type, kind);
    } else return type;
  }
}

export function parseFunctionType(p: Cursor, returnType: Type, keyword: FunctionType['keyword']): FunctionType {
  return {
    kind: 'FunctionType',
    start: returnType.start,
    returnType,
    keyword,
    parameters: parseParameters(p),
    memberAttributes: parseMemberAttributes(p),
    end: p.end,
  };
}

function parseArrayType(p: Cursor, element: Type): ArrayType {
  return { kind: 'ArrayType', start: element.start, element, index: parseArrayIndex(p), end: p.end };
}

export function parseArrayIndex(p: Cursor): ArrayType['index'] {
  p.expect('[');
  if (p.eat(']')) return null;
  const index = p.kindAt(skipType(p, p.index)) === ']' ? parseType(p) : parseIntervalFrom(p, parseAssignExpression(p));
  p.expect(']');
  return index;
}

export function parseTypeof(p: Cursor): Typeof {
  const { start } = p;
  p.expect('typeof');
  p.expect('(');
  const operand = p.eat('return') ? null : parseExpressionOrType(p);
  return { kind: 'Typeof', start, operand, end: p.expect(')') };
}

export function parseMixinExpression(p: Cursor): MixinExpression {
  const { start } = p;
  p.expect('mixin');
  return { kind: 'MixinExpression', start, arguments: parseTypeOrExpressionList(p), end: p.end };
}

export function parseTraits(p: Cursor): TraitsExpression {
  const { start } = p;
  p.expect('__traits');
  const { name, arguments: list } = parseNameAndArguments(p);
  return { kind: 'TraitsExpression', start, name, arguments: list, end: p.end };
}

/** `(name, arguments)`, as `__traits` and `pragma` have it. */
export function parseNameAndArguments(p: Cursor): Pick<TraitsExpression, 'name' | 'arguments'> {
  p.expect('(');
  const name = p.name();
  const list: TypeOrExpression[] = [];
  while (p.eat(',') && !p.at(')')) list.push(parseTypeOrExpression(p));
  p.expect(')');
  return { name, arguments: list };
}

/** A type if the whole item reads as one, as the compiler decides it in template arguments. */
export function parseTypeOrExpression(p: Cursor): TypeOrExpression {
  return endsItem(p.kindAt(skipType(p, p.index))) ? parseType(p) : (parseTypeWithSuffix(p) ?? parseAssignExpression(p));
}

export function parseTemplateArgumentValue(p: Cursor): TypeOrExpression {
  const item = parseTypeOrExpression(p);
  return endsItem(p.kind) ? item : withItemHooks(p, item as Expression, 'templateArgument');
}

/**
 * A type that is no expression, followed by a plugin's suffix. A final `*` could also multiply: it is taken as
 * part of the type when no space comes before it.
 */
export function parseTypeWithSuffix(p: Cursor): TypeOrExpression | undefined {
  const end = p.grammar.afterOperand ? skipType(p, p.index) : -1;
  if (!p.grammar.afterOperand?.has(p.kindAt(end)) || !isOnlyAType(p, p.index, end)) return undefined;
  if (p.kindAt(end - 1) === '*' && p.rangeAt(end - 2).end < p.rangeAt(end - 1).start) return undefined;
  const type = parseType(p);
  return runHooks(p, 'afterOperand', type) ?? type;
}

export function parseTypeOrExpressionList(p: Cursor): readonly TypeOrExpression[] {
  return p.list('(', ')', parseTypeOrExpression);
}

/** Whether the item at the cursor is a type that no expression could be mistaken for, such as `int[]`. */
export function startsPlainType(p: Cursor): boolean {
  const end = skipType(p, p.index);
  return endsItem(p.kindAt(end)) && isOnlyAType(p, p.index, end);
}

/** An expression, unless the whole item can only be a type. */
export function parseExpressionOrType(p: Cursor): TypeOrExpression {
  return startsPlainType(p) ? parseType(p) : (parseTypeWithSuffix(p) ?? parseExpression(p));
}
