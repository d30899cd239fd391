import { kindSet } from '../lexer/token-kinds';
import type {
  BlockStatement,
  CaseStatement,
  Catch,
  ConditionalStatement,
  ConditionVariable,
  Expression,
  GotoStatement,
  IfStatement,
  Statement,
  SwitchStatement,
  TryStatement,
} from '../nodes';
import { parseAsm } from './asm';
import { parseAttribute, parseAttributes } from './attributes';
import { parseChain, parseCondition, startsCondition } from './conditions';
import type { Cursor } from './cursor';
import { parseDeclaration } from './declarations';
import { parseAssignExpression, parseExpression, startsDelete } from './expressions';
import {
  holdsParameters,
  isQualifier,
  skipMemberAttributes,
  skipType,
  startsFunctionLiteral,
  startsTypedDeclaration,
} from './lookahead';
import { parseDo, parseFor, parseForeach } from './loops';
import { Part } from './nesting';
import { runHooks } from './run-hooks';
import { parseType } from './types';
import { startsUnpacking } from './unpacking';

export function parseBlock(p: Cursor): BlockStatement {
  return { kind: 'BlockStatement', start: p.start, statements: p.braced(parseStatement), end: p.end };
}

export function parseStatement(p: Cursor): Statement {
  p.enter(p.at('{') ? Part.Block : p.at('case') || p.at('default') ? Part.Case : Part.Statement);
  const custom = p.grammar.statement?.has(p.kind) && runHooks(p, 'statement');
  if (custom) return p.leave(custom);
  return p.leave(
    parseKeywordStatement(p) ?? (startsDeclaration(p) ? parseDeclaration(p) : parseExpressionStatement(p)),
  );
}

function parseKeywordStatement(p: Cursor): Statement | null {
  const { start } = p;
  switch (p.kind) {
    case 'Identifier': {
      if (p.peek() !== ':') return null;
      const label = p.name();
      p.advance();
      return { kind: 'LabeledStatement', start, label, statement: p.at('}') ? null : parseStatement(p), end: p.end };
    }
    case '{':
      return parseBlock(p);
    case 'if':
      return parseIf(p);
    case 'return':
      p.advance();
      return { kind: 'ReturnStatement', start, value: p.at(';') ? null : parseExpression(p), end: p.expect(';') };
    case 'static':
    case 'version':
    case 'debug':
      if (startsCondition(p)) return parseConditionalStatement(p);
      return p.peek() === 'foreach' || p.peek() === 'foreach_reverse' ? parseForeach(p) : null;
    case 'foreach':
    case 'foreach_reverse':
      return parseForeach(p);
    case 'for':
      return parseFor(p);
    case 'while':
      return { kind: 'WhileStatement', start, condition: parseHeader(p), body: parseStatement(p), end: p.end };
    case 'do':
      return parseDo(p);
    case 'final':
      return p.peek() === 'switch' ? parseSwitch(p) : null;
    case 'switch':
      return parseSwitch(p);
    case 'case':
      return parseCase(p);
    case 'default':
      p.advance();
      p.expect(':');
      return { kind: 'DefaultStatement', start, statements: parseCaseBody(p), end: p.end };
    case 'break':
    case 'continue': {
      const kind = p.take() === 'break' ? 'BreakStatement' : 'ContinueStatement';
      return { kind, start, label: p.optionalName(), end: p.expect(';') };
    }
    case 'goto':
      return parseGoto(p);
    case 'with':
      return { kind: 'WithStatement', start, subject: parseHeader(p), body: parseStatement(p), end: p.end };
    case 'synchronized': {
      if (p.peek() === 'class') return null;
      p.advance();
      const subject = p.at('(') ? p.parenthesized(parseExpression) : null;
      return { kind: 'SynchronizedStatement', start, subject, body: parseStatement(p), end: p.end };
    }
    case 'try':
      return parseTry(p);
    case 'scope': {
      if (p.peek() !== '(' || p.peek(3) !== ')') return null;
      p.advance();
      const event = p.parenthesized(() => p.name());
      return { kind: 'ScopeGuardStatement', start, event, body: parseStatement(p), end: p.end };
    }
    case 'asm':
      return parseAsm(p);
    case 'pragma':
      return { kind: 'PragmaStatement', start, pragma: parseAttribute(p), body: parseStatement(p), end: p.end };
    case ';':
      return { kind: 'EmptyStatement', start, end: p.expect(';') };
    default:
      return null;
  }
}

const ONLY_IN_DECLARATIONS = kindSet(
  'auto',
  'static',
  'alias',
  'enum',
  'struct',
  'union',
  'class',
  'interface',
  'template',
  'scope',
  'extern',
  'align',
  'deprecated',
  'abstract',
  'final',
  'synchronized',
  '__gshared',
  'nothrow',
  'pure',
  'ref',
  '@',
  'version',
  'debug',
);

function startsDeclaration(p: Cursor): boolean {
  const { kind } = p;
  if (kind === 'Identifier') return !startsDelete(p) && startsTypedDeclaration(p);
  const next = p.peek();
  if (kind === 'import') return next !== '(';
  if (kind === 'mixin' && (next !== '(' || p.kindAt(p.after(p.index + 1)) === ';')) return true;
  if (kind === '(' || (kind === 'ref' && next === '(')) return startsUnpacking(p);
  if (kind === 'auto' && next === 'ref' && p.peek(2) === '(') return !startsFunctionLiteral(p, p.index + 2);
  if (isQualifier(kind)) return !startsQualifiedExpression(p);
  return ONLY_IN_DECLARATIONS.has(kind) || startsTypedDeclaration(p);
}

/** `const S(1).f();` and `const(S).f();` are expressions, but `const f(int n) { … }` declares a function. */
function startsQualifiedExpression(p: Cursor): boolean {
  const end = skipType(p, p.index);
  if (p.kindAt(end) !== '(') return p.kindAt(end) === '.';
  const next = p.kindAt(skipMemberAttributes(p, p.after(end)));
  return next === '.' || (next === ';' && holdsParameters(p, end) !== 'surely');
}

function parseExpressionStatement(p: Cursor): Statement {
  const { start, statementStart: outer } = p;
  p.statementStart = start;
  const expression = parseExpression(p);
  p.statementStart = outer;
  return { kind: 'ExpressionStatement', start, expression, end: p.expect(';') };
}

const CONDITION_ATTRIBUTES = kindSet('auto', 'ref', 'scope', 'const', 'immutable', 'inout', 'shared');

/** A keyword and its parentheses, which may declare a variable. */
function parseHeader(p: Cursor): Expression | ConditionVariable {
  p.advance();
  return p.parenthesized(parseConditionOrVariable);
}

function parseConditionOrVariable(p: Cursor): Expression | ConditionVariable {
  const first = skipMemberAttributes(p, p.index, CONDITION_ATTRIBUTES);
  const isInferred = first > p.index && p.kindAt(first + 1) === '=';
  const name = isInferred ? first : skipType(p, first);
  if (p.kindAt(name) !== 'Identifier' || p.kindAt(name + 1) !== '=') return parseExpression(p);
  const { start } = p;
  const attributes = parseAttributes(p, CONDITION_ATTRIBUTES);
  const type = isInferred ? null : parseType(p);
  const declared = p.name();
  p.expect('=');
  return {
    kind: 'ConditionVariable',
    start,
    attributes,
    type,
    name: declared,
    initializer: parseExpression(p),
    end: p.end,
  };
}

function parseIf(p: Cursor): IfStatement {
  return parseChain(
    p,
    () => p.at('if'),
    parseHeader,
    parseStatement,
    ({ start, condition, then }, otherwise): IfStatement => ({
      kind: 'IfStatement',
      start,
      condition,
      then,
      else: otherwise,
      end: p.end,
    }),
  );
}

function parseConditionalStatement(p: Cursor): ConditionalStatement {
  return parseChain(
    p,
    startsCondition,
    parseCondition,
    parseStatement,
    ({ start, condition, then }, otherwise): ConditionalStatement => ({
      kind: 'ConditionalStatement',
      start,
      condition,
      then,
      else: otherwise,
      end: p.end,
    }),
  );
}

function parseSwitch(p: Cursor): SwitchStatement {
  const { start } = p;
  const isFinal = p.eat('final');
  return { kind: 'SwitchStatement', start, isFinal, condition: parseHeader(p), body: parseStatement(p), end: p.end };
}

function parseCase(p: Cursor): CaseStatement {
  const { start } = p;
  const values = p.list('case', ':', parseAssignExpression);
  let last: Expression | null = null;
  if (p.eat('..')) {
    p.expect('case');
    last = parseAssignExpression(p);
    p.expect(':');
  }
  return { kind: 'CaseStatement', start, values, last, statements: parseCaseBody(p), end: p.end };
}

const AFTER_CASE_BODY = kindSet('case', 'default', '}', 'else', 'End');

function parseCaseBody(p: Cursor): Statement[] {
  const statements: Statement[] = [];
  while (!AFTER_CASE_BODY.has(p.kind)) statements.push(parseStatement(p));
  return statements;
}

function parseGoto(p: Cursor): GotoStatement {
  const { start } = p;
  p.advance();
  const target = p.at('case') || p.at('default') ? p.keyword<'case' | 'default'>() : p.name();
  const value = target.text === 'case' && !p.at(';') ? parseExpression(p) : null;
  return { kind: 'GotoStatement', start, target, value, end: p.expect(';') };
}

function parseTry(p: Cursor): TryStatement {
  const { start } = p;
  p.advance();
  const body = parseStatement(p);
  const catches: Catch[] = [];
  while (p.at('catch')) catches.push(parseCatch(p));
  if (catches.length === 0 && !p.at('finally')) throw p.unexpected('`catch` or `finally`');
  return {
    kind: 'TryStatement',
    start,
    body,
    catches,
    finally: p.eat('finally') ? parseStatement(p) : null,
    end: p.end,
  };
}

export function parseCatch(p: Cursor): Catch {
  const { start } = p;
  p.advance();
  const type = p.eat('(') ? parseType(p) : null;
  const name = type && p.optionalName();
  if (type) p.expect(')');
  return { kind: 'Catch', start, type, name, body: parseStatement(p), end: p.end };
}
