import { kindSet } from '../lexer/token-kinds';
import type {
  AnonymousClass,
  ArrayLiteral,
  Expression,
  Initializer,
  IsExpression,
  KeyValuePair,
  NewExpression,
  StringLiteral,
  TemplateParameter,
  Type,
} from '../nodes';
import { parseBases } from './aggregates';
import { NONE, type Cursor } from './cursor';
import { parseDeclarationBlock } from './declarations';
import { parseArguments, parseAssignExpression, parseCall } from './expressions';
import { parseFunctionLiteral } from './functions';
import { FUNDAMENTAL, isQualifier, KEYWORD_LITERALS, startsFunctionLiteral } from './lookahead';
import { parseMember, parseNamed } from './names';
import { runHooks } from './run-hooks';
import { parseTemplateParameter } from './templates';
import {
  parseExpressionOrType,
  parseMixinExpression,
  parseTraits,
  parseType,
  parseTypeof,
  parseTypeOrExpressionList,
} from './types';

const KEYWORD_CALLS = {
  assert: 'AssertExpression',
  import: 'ImportExpression',
  typeid: 'TypeidExpression',
  __rvalue: 'RvalueExpression',
} as const;

export function parsePrimary(p: Cursor): Expression {
  const { start, kind } = p;
  const custom = p.grammar.expression?.has(kind) && runHooks(p, 'expression');
  if (custom) return custom;
  if (kind === 'Identifier') return p.peek() === '=>' ? parseFunctionLiteral(p) : parseNamed(p);
  if (kind === 'String' && p.peek() === 'String') return parseAdjacentStrings(p);
  const single = parseSingleToken(p);
  if (single) return single;
  switch (kind) {
    case '(': {
      if (startsFunctionLiteral(p, p.index)) return parseFunctionLiteral(p);
      const expression = p.parenthesized(parseExpressionOrType);
      return { kind: 'ParenthesizedExpression', start, expression, end: p.end };
    }
    case '[':
      return parseArrayLiteral(p, parseAssignExpression);
    case 'assert':
    case 'import':
    case 'typeid':
    case '__rvalue': {
      p.advance();
      const list = kind === 'typeid' ? parseTypeOrExpressionList(p) : parseAssertArguments(p);
      return { kind: KEYWORD_CALLS[kind], start, arguments: list, end: p.end };
    }
    case '$':
      return { kind: 'KeywordLiteral', start, text: p.take(), end: p.end };
    case '.':
      return parseMember(p, null);
    case 'is':
      return parseIs(p);
    case 'typeof':
      return parseTypeof(p);
    case '__traits':
      return parseTraits(p);
    case 'mixin':
      return parseMixinExpression(p);
    case 'new':
      return parseNew(p, null);
    case '{':
    case 'function':
    case 'delegate':
    case 'ref':
    case 'auto':
      return parseFunctionLiteral(p);
  }
  if (FUNDAMENTAL.has(kind) || isQualifier(kind) || kind === '__vector') return parseUseOfType(p);
  throw p.unexpected('an expression');
}

/** A literal or `this`, which are also what can follow `!` without parentheses. */
export function parseSingleToken(p: Cursor): Expression | null {
  const { start, kind } = p;
  switch (kind) {
    case 'Integer':
      return { kind: 'IntegerLiteral', start, text: p.take(), end: p.end };
    case 'String':
      return parseString(p);
    case 'Float':
      return { kind: 'FloatLiteral', start, text: p.take(), end: p.end };
    case 'Character':
      return { kind: 'CharacterLiteral', start, text: p.take(), end: p.end };
    case 'this':
    case 'super':
      return { kind: 'ThisExpression', start, text: kind, end: p.expect(kind) };
    default:
      return KEYWORD_LITERALS.has(kind) ? { kind: 'KeywordLiteral', start, text: kind, end: p.expect(kind) } : null;
  }
}

function parseString(p: Cursor): StringLiteral {
  return { kind: 'StringLiteral', start: p.start, text: p.take(), end: p.end };
}

function parseAdjacentStrings(p: Cursor): Expression {
  const { start } = p;
  const parts: StringLiteral[] = [];
  while (p.at('String')) parts.push(parseString(p));
  return { kind: 'AdjacentStrings', start, parts, end: p.end };
}

export function parseAssertArguments(p: Cursor): readonly Expression[] {
  return p.list('(', ')', parseAssignExpression);
}

/** A type in an expression is either constructed or asked for a property: `int(3)`, `const(T).init`. */
function parseUseOfType(p: Cursor): Expression {
  const type = parseType(p);
  if (p.at('(')) return parseCall(p, type);
  if (p.at('.')) return parseMember(p, type);
  // In `const S.init` the type has swallowed the property.
  if (type.kind === 'QualifiedType' && type.type.kind === 'MemberExpression' && p.end === type.type.end) {
    const { object, member } = type.type;
    const qualified = object && { ...type, type: object as Type, end: object.end };
    return { kind: 'MemberExpression', start: type.start, object: qualified, member, end: p.end };
  }
  throw p.unexpected('`.` or `(` after a type in an expression');
}

export function parseArrayLiteral(p: Cursor, parseValue: (p: Cursor) => Initializer): ArrayLiteral {
  const { start } = p;
  const elements = p.list('[', ']', (): Initializer | KeyValuePair => {
    const key = parseValue(p);
    return p.eat(':') ? { kind: 'KeyValuePair', start: key.start, key, value: parseValue(p), end: p.end } : key;
  });
  return { kind: 'ArrayLiteral', start, elements, end: p.end };
}

export function parseNew(p: Cursor, outer: Expression | null): NewExpression {
  const start = outer ? outer.start : p.start;
  p.expect('new');
  const placement = p.at('(') ? parseArguments(p) : null;
  const type = p.at('class') ? parseAnonymousClass(p) : parseType(p);
  const list = type.kind !== 'AnonymousClass' && p.at('(') ? parseArguments(p) : null;
  return { kind: 'NewExpression', start, outer, placement, type, arguments: list, end: p.end };
}

function parseAnonymousClass(p: Cursor): AnonymousClass {
  const { start } = p;
  p.advance();
  const list = p.at('(') ? parseArguments(p) : null;
  const bases = p.at('{') ? NONE : parseBases(p);
  return { kind: 'AnonymousClass', start, arguments: list, bases, body: parseDeclarationBlock(p), end: p.end };
}

const TYPE_SPECIALIZATIONS = kindSet(
  'struct',
  'union',
  'class',
  'interface',
  'enum',
  'function',
  'delegate',
  'super',
  'return',
  '__parameters',
  'module',
  'package',
  'const',
  'immutable',
  'inout',
  'shared',
  '__vector',
);

function parseIs(p: Cursor): IsExpression {
  const { start } = p;
  p.advance();
  p.expect('(');
  const type = parseType(p);
  const name = p.optionalName();
  const operator = p.at(':') || p.at('==') ? (p.take() as ':' | '==') : null;
  let specialization: IsExpression['specialization'] = null;
  if (operator) {
    const isKeyword = TYPE_SPECIALIZATIONS.has(p.kind) && (p.peek() === ')' || p.peek() === ',');
    specialization = isKeyword ? p.keyword() : parseType(p);
  }
  const parameters: TemplateParameter[] = [];
  while (p.eat(',') && !p.at(')')) parameters.push(parseTemplateParameter(p));
  return { kind: 'IsExpression', start, type, name, operator, specialization, parameters, end: p.expect(')') };
}
