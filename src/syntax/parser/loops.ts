import { kindSet } from '../lexer/token-kinds';
import type {
  DoStatement,
  Expression,
  ForeachHead,
  ForeachStatement,
  ForeachVariable,
  ForStatement,
  UnpackPattern,
} from '../nodes';
import { parseAttributes } from './attributes';
import type { Cursor } from './cursor';
import { parseExpression, parseIntervalFrom } from './expressions';
import { holds } from './lookahead';
import { runHooks } from './run-hooks';
import { parseStatement } from './statements';
import { parseExpressionOrType, parseType } from './types';
import { parseUnpackPattern } from './unpacking';

export function parseDo(p: Cursor): DoStatement {
  const { start } = p;
  p.advance();
  const body = parseStatement(p);
  p.expect('while');
  const condition = p.parenthesized(parseExpression);
  // Old D let the `;` go.
  p.eat(';');
  return { kind: 'DoStatement', start, body, condition, end: p.end };
}

export function parseFor(p: Cursor): ForStatement {
  const { start } = p;
  p.advance();
  p.expect('(');
  const initializer = parseStatement(p);
  const condition = p.at(';') ? null : parseExpression(p);
  p.expect(';');
  const increment = p.at(')') ? null : parseExpression(p);
  p.expect(')');
  return { kind: 'ForStatement', start, initializer, condition, increment, body: parseStatement(p), end: p.end };
}

export function parseForeach(p: Cursor): ForeachStatement {
  const { start } = p;
  const isStatic = p.eat('static');
  const keyword = p.keyword<'foreach' | 'foreach_reverse'>();
  const { variables, separator, aggregate } = parseForeachHeader(p);
  return {
    kind: 'ForeachStatement',
    start,
    isStatic,
    keyword,
    variables,
    separator,
    aggregate,
    body: parseStatement(p),
    end: p.end,
  };
}

export function parseForeachHeader(p: Cursor): Omit<ForeachHead, 'keyword'> {
  p.expect('(');
  const variables = p.separated(parseForeachVariable);
  const separator = p.grammar.foreachSeparator?.has(p.kind) && runHooks(p, 'foreachSeparator');
  if (!separator) p.expect(';');
  const aggregate = parseForeachAggregate(p);
  p.expect(')');
  return { variables, separator: separator || null, aggregate };
}

/** A `;` settles it. A plugin's separator after a name may also be an operator of an expression. */
export function holdsForeachHeader(p: Cursor, open: number): 'no' | 'maybe' | 'surely' {
  if (p.kindAt(open) !== '(') return 'no';
  if (holds(p, open, ';')) return 'surely';
  for (let index = open + 1; index < p.after(open) - 1; index = p.after(index)) {
    if (p.kindAt(index) === 'Identifier' && p.grammar.foreachSeparator?.has(p.kindAt(index + 1))) return 'maybe';
  }
  return 'no';
}

export function parseForeachAggregate(p: Cursor): ForeachHead['aggregate'] {
  const first = parseExpressionOrType(p);
  return p.at('..') ? parseIntervalFrom(p, first as Expression) : first;
}

const VARIABLE_ATTRIBUTES = kindSet('ref', 'const', 'immutable', 'inout', 'shared', 'scope', 'alias', 'enum', 'auto');

export function parseForeachVariable(p: Cursor): ForeachVariable | UnpackPattern {
  const { start } = p;
  const attributes = parseAttributes(p, VARIABLE_ATTRIBUTES);
  if (p.at('(')) return parseUnpackPattern(p, start, attributes);
  const next = p.peek();
  const isBare =
    p.at('Identifier') && (next === ';' || next === ',' || next === ')' || p.grammar.foreachSeparator?.has(next));
  return { kind: 'ForeachVariable', start, attributes, type: isBare ? null : parseType(p), name: p.name(), end: p.end };
}
