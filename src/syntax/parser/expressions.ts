import { kindSet } from '../lexer/token-kinds';
import type {
  Argument,
  AssignOperator,
  BinaryOperator,
  CallExpression,
  CastExpression,
  Expression,
  Interval,
  Qualifier,
  TypeOrExpression,
} from '../nodes';
import { ParseError } from '../parse-error';
import { BINARY_PRECEDENCE, Precedence } from '../precedence';
import type { Cursor } from './cursor';
import { endsItem, isQualifier } from './lookahead';
import { parseIdentifier, parseMaybeNamed, parseMember } from './names';
import { Part } from './nesting';
import { parseNew, parsePrimary, parseSingleToken } from './primaries';
import { runHooks, withItemHooks } from './run-hooks';
import { parseType, startsPlainType } from './types';

const ASSIGN_OPERATORS = kindSet(
  '=',
  '+=',
  '-=',
  '*=',
  '/=',
  '%=',
  '&=',
  '|=',
  '^=',
  '~=',
  '<<=',
  '>>=',
  '>>>=',
  '^^=',
);

export function parseExpression(p: Cursor): Expression {
  let left = parseAssignExpression(p);
  while (p.eat(',')) left = binary(left, ',', parseAssignExpression(p));
  return left;
}

export function parseAssignExpression(p: Cursor): Expression {
  // Many expressions are one name or number, which need not go down through every level of precedence.
  if ((p.at('Identifier') || p.at('Integer')) && endsItem(p.peek()) && !p.grammar.extendsLoneTokens)
    return p.at('Identifier') ? parseIdentifier(p) : parseSingleToken(p)!;
  // Each call that is open while the operand is parsed costs stack at every level of nesting, so there are few.
  const left = parseConditionalFrom(p, parseBinaryFrom(p, parseUnaryExpression(p), Precedence.OrOr));
  const { kind } = p;
  if (kind === ',' || kind === ')' || kind === ';' || !ASSIGN_OPERATORS.has(kind)) return left;
  p.advance();
  p.enter(Part.Assigned);
  const right = p.leave(parseAssignExpression(p));
  return { kind: 'AssignExpression', start: left.start, left, operator: kind as AssignOperator, right, end: p.end };
}

export function parseConditionalExpression(p: Cursor): Expression {
  return parseConditionalFrom(p, parseBinaryFrom(p, parseUnaryExpression(p), Precedence.OrOr));
}

/** A chain `a ? b : c ? d : e` is read in a loop, since generated code makes long ones. */
function parseConditionalFrom(p: Cursor, first: Expression): Expression {
  let result = first;
  if (!p.at('?')) return result;
  const arms: [Expression, Expression][] = [];
  while (p.eat('?')) {
    p.enter(Part.Branch);
    arms.push([result, p.leave(parseExpression(p))]);
    p.expect(':');
    result = parseBinaryFrom(p, parseUnaryExpression(p), Precedence.OrOr);
  }
  for (const [condition, then] of arms.reverse()) {
    result = { kind: 'ConditionalExpression', start: condition.start, condition, then, else: result, end: p.end };
  }
  return result;
}

function binary(left: Expression, operator: BinaryOperator, right: Expression): Expression {
  return { kind: 'BinaryExpression', start: left.start, left, operator, right, end: right.end };
}

function parseBinaryFrom(p: Cursor, operand: Expression, lowest: Precedence): Expression {
  let left = withOperandHooks(p, operand);
  for (let previous = Precedence.Comma; ;) {
    const { kind } = p;
    if (kind === ',' || kind === ')' || kind === ';') return left;
    const operator = (kind === '!' ? `!${p.peek()}` : kind) as BinaryOperator;
    const precedence = BINARY_PRECEDENCE.get(operator);
    if (precedence === undefined || precedence < lowest) return left;
    if (precedence === Precedence.Comparison && previous === precedence) {
      throw new ParseError('comparisons cannot be chained', p.rangeAt(p.index), 'put one of them in parentheses');
    }
    p.advance();
    if (kind === '!') p.advance();
    left = binary(left, operator, parseBinaryFrom(p, parseUnaryExpression(p), precedence + 1));
    previous = precedence;
  }
}

function withOperandHooks(p: Cursor, operand: Expression): Expression {
  const isOffered = p.grammar.afterOperand?.has(p.kind) && p.index !== p.lastParameterToken;
  return (isOffered && runHooks(p, 'afterOperand', operand)) || operand;
}

export function parseUnaryExpression(p: Cursor): Expression {
  p.enter(Part.Operand);
  const { start, kind } = p;
  switch (kind) {
    case 'Identifier':
      if (!startsDelete(p)) break;
      p.advance();
      return p.leave({ kind: 'DeleteExpression', start, operand: parseUnaryExpression(p), end: p.end });
    case '&':
    case '++':
    case '--':
    case '*':
    case '-':
    case '+':
    case '!':
    case '~':
      p.advance();
      return p.leave({ kind: 'UnaryExpression', start, operator: kind, operand: parseUnaryExpression(p), end: p.end });
    case 'cast':
      if (p.peek() !== '(' && p.grammar.expression?.has(kind)) break;
      return p.leave(parseCast(p));
    case 'throw':
      p.advance();
      return p.leave({ kind: 'ThrowExpression', start, operand: parseAssignExpression(p), end: p.end });
  }
  const operand = parsePostfixes(p, parsePrimary(p));
  // `^^` binds tighter than a prefix operator on its left, but takes one on its right: `-a ^^ -b`.
  return p.leave(p.eat('^^') ? binary(operand, '^^', parseUnaryExpression(p)) : operand);
}

const AFTER_DELETE = kindSet('Identifier', 'this', 'super', 'cast', 'new', '*');

/** `delete` is an ordinary name in today's D, so `delete(p)` is a call and `delete p` the old operator. */
export function startsDelete(p: Cursor): boolean {
  return p.atWord('delete') && AFTER_DELETE.has(p.peek());
}

function parseCast(p: Cursor): CastExpression {
  const { start } = p;
  p.advance();
  p.expect('(');
  let count = 0;
  while (isQualifier(p.peek(count)) || p.peek(count) === 'ref') count++;
  const qualifiers: Qualifier[] = [];
  const hasType = p.peek(count) !== ')';
  if (hasType) p.eat('ref');
  else while (!p.at(')')) qualifiers.push(p.take() as Qualifier);
  const type = hasType ? parseType(p) : null;
  p.expect(')');
  return { kind: 'CastExpression', start, qualifiers, type, operand: parseUnaryExpression(p), end: p.end };
}

function parsePostfixes(p: Cursor, operand: Expression): Expression {
  const { start } = operand;
  for (;;) {
    const { kind } = p;
    const custom = p.grammar.postfix?.has(kind) && runHooks(p, 'postfix', operand);
    if (custom) {
      operand = custom;
    } else if (kind === '.') {
      operand = p.peek() === 'new' && p.eat('.') ? parseNew(p, operand) : parseMember(p, operand);
    } else if (kind === '(') {
      operand = parseCall(p, operand);
    } else if (kind === '[') {
      const list = p.list('[', ']', parseIndexArgument);
      operand = { kind: 'IndexExpression', start, object: operand, arguments: list, end: p.end };
    } else if (kind === '++' || kind === '--') {
      operand = { kind: 'PostfixExpression', start, operand, operator: kind, end: p.expect(kind) };
    } else return operand;
  }
}

export function parseCall(p: Cursor, callee: TypeOrExpression): CallExpression {
  return { kind: 'CallExpression', start: callee.start, callee, arguments: parseArguments(p), end: p.end };
}

export function parseArguments(p: Cursor): readonly Argument[] {
  return p.list('(', ')', parseArgument);
}

export function parseArgument(p: Cursor): Argument {
  return parseMaybeNamed(p, parseArgumentValue);
}

function parseArgumentValue(p: Cursor): Expression {
  return withItemHooks(p, parseAssignExpression(p), 'argument');
}

/** A type can stand here when the whole expression is one: `(T[int]).init`. */
function parseIndexArgument(p: Cursor): TypeOrExpression | Interval {
  return startsPlainType(p) ? parseType(p) : parseIntervalFrom(p, parseAssignExpression(p));
}

/** `lower .. upper` if the dots follow, else `lower`. */
export function parseIntervalFrom(p: Cursor, lower: Expression): Expression | Interval {
  if (!p.eat('..')) return lower;
  return { kind: 'Interval', start: lower.start, lower, upper: parseAssignExpression(p), end: p.end };
}
