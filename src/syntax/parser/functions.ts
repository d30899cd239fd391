import { kindSet } from '../lexer/token-kinds';
import type {
  Attribute,
  Contract,
  Declaration,
  FunctionDeclaration,
  FunctionLiteral,
  FunctionParts,
  Invariant,
  Name,
  Parameter,
  ParameterList,
  Type,
  UnpackPattern,
} from '../nodes';
import { parseAttributes, parseMemberAttributes } from './attributes';
import { parseFunctionBody } from './bodies';
import { NONE, type Cursor } from './cursor';
import { parseCDeclarator } from './declarators';
import { parseAssignExpression } from './expressions';
import { MEMBER_ATTRIBUTES, PARAMETER_ATTRIBUTES } from './lookahead';
import { Part } from './nesting';
import { parseAssertArguments } from './primaries';
import { runHooks } from './run-hooks';
import { parseBlock } from './statements';
import { parseConstraint, parseTemplateParameters } from './templates';
import { parseType } from './types';
import { parseUnpackPattern } from './unpacking';

export function parseFunction(
  p: Cursor,
  start: number,
  attributes: readonly Attribute[],
  returnType: Type | null,
): FunctionDeclaration {
  const name = p.name();
  // Spreading would do, but V8 builds such an object field by field, which is many times slower.
  const { templateParameters, parameters, memberAttributes, constraint, contracts, bodyKeyword, body } = parseParts(p);
  return {
    kind: 'FunctionDeclaration',
    start,
    attributes,
    returnType,
    name,
    templateParameters,
    parameters,
    memberAttributes,
    constraint,
    contracts,
    bodyKeyword,
    body,
    end: p.end,
  };
}

/** A constructor, postblit, destructor or class allocator. */
export function parseSpecialFunction(p: Cursor, start: number, attributes: readonly Attribute[]): Declaration {
  const isDestructor = p.eat('~');
  if (isDestructor && !p.at('this')) throw p.unexpected('`this`');
  const keyword = p.keyword();
  if (p.peek() === 'this' && p.peek(2) === ')' && p.kindAt(p.index + 3) !== '(') {
    const parameters: ParameterList = {
      kind: 'ParameterList',
      start: p.start,
      items: NONE,
      end: p.rangeAt(p.index + 2).end,
    };
    p.parenthesized(() => p.advance());
    return { kind: 'Postblit', start, attributes, keyword, ...parseAfterParameters(p, null, parameters), end: p.end };
  }
  const kind = isDestructor ? 'Destructor' : keyword.text === 'this' ? 'Constructor' : 'Allocator';
  return { kind, start, attributes, keyword, ...parseParts(p), end: p.end };
}

function parseParts(p: Cursor): FunctionParts {
  const templateParameters = p.kindAt(p.after(p.index)) === '(' ? parseTemplateParameters(p) : null;
  return parseAfterParameters(p, templateParameters, parseParameters(p));
}

function parseAfterParameters(
  p: Cursor,
  templateParameters: FunctionParts['templateParameters'],
  parameters: ParameterList,
): FunctionParts {
  const memberAttributes = parseMemberAttributes(p);
  const constraint = parseConstraint(p);
  const contracts = parseContracts(p);
  const bodyKeyword = parseBodyKeyword(p);
  let body: FunctionParts['body'] = null;
  if (bodyKeyword || p.at('{')) body = parseFunctionBody(p);
  else if (p.eat('=>')) {
    body = parseAssignExpression(p);
    p.expect(';');
  } else if (!contracts.at(-1)?.body) p.expect(';');
  return { templateParameters, parameters, memberAttributes, constraint, contracts, bodyKeyword, body };
}

function parseBodyKeyword(p: Cursor): FunctionParts['bodyKeyword'] {
  return p.at('do') || (p.atWord('body') && p.peek() === '{') ? p.keyword() : null;
}

function parseContracts(p: Cursor): readonly Contract[] {
  if (!p.at('in') && !p.at('out')) return NONE;
  const contracts: Contract[] = [];
  while (p.at('in') || p.at('out')) contracts.push(parseContract(p));
  return contracts;
}

function parseContract(p: Cursor): Contract {
  const { start } = p;
  const keyword = p.take() as 'in' | 'out';
  let result: Name | null = null;
  let list: Contract['arguments'] = NONE;
  if (keyword === 'in' && p.at('(')) list = parseAssertArguments(p);
  else if (p.eat('(')) {
    result = p.optionalName();
    if (p.at(';')) list = p.list(';', ')', parseAssignExpression);
    else p.expect(')');
  }
  const body = list.length > 0 ? null : parseBlock(p);
  return { kind: 'Contract', start, keyword, result, arguments: list, body, end: p.end };
}

export function parseInvariant(p: Cursor, start: number, attributes: readonly Attribute[]): Invariant {
  p.expect('invariant');
  const list = p.at('(') ? parseAssertArguments(p) : NONE;
  const body = list.length > 0 ? null : parseBlock(p);
  return { kind: 'Invariant', start, attributes, arguments: list, body, end: body ? p.end : p.expect(';') };
}

export function parseParameters(p: Cursor, parseItem = parseParameter): ParameterList {
  const { start, lastParameterToken } = p;
  p.enter(Part.Parameters);
  p.lastParameterToken = p.after(p.index) - 2;
  const items = p.list('(', ')', parseItem);
  p.lastParameterToken = lastParameterToken;
  return p.leave({ kind: 'ParameterList', start, items, end: p.end });
}

export function parseLiteralParameter(p: Cursor): Parameter | UnpackPattern {
  return parseParameter(p, true);
}

function parseParameter(p: Cursor, inLiteral = false): Parameter | UnpackPattern {
  const custom = p.grammar.parameter?.has(p.kind) && runHooks(p, 'parameter');
  if (custom) return custom;
  const { start } = p;
  const attributes = parseAttributes(p, PARAMETER_ATTRIBUTES);
  if (p.at('(')) return parseUnpackPattern(p, start, attributes);
  const next = p.peek();
  const isBareName = inLiteral && p.at('Identifier') && (next === ',' || next === ')' || next === '=' || next === ';');
  const type = isBareName || p.at('...') ? null : parseType(p);
  const { name, cSuffixes } = parseCDeclarator(p, true);
  return {
    kind: 'Parameter',
    start,
    attributes,
    type,
    name,
    cSuffixes,
    default: p.eat('=') ? parseAssignExpression(p) : null,
    isVariadic: p.eat('...'),
    end: p.end,
  };
}

const RETURN_ATTRIBUTES = kindSet('auto', 'ref');

export function parseFunctionLiteral(p: Cursor): FunctionLiteral {
  const { start } = p;
  const keyword = p.at('function') || p.at('delegate') ? (p.take() as 'function' | 'delegate') : null;
  const attributes = p.at('@') ? NONE : parseAttributes(p, RETURN_ATTRIBUTES);
  const returnType = keyword && startsReturnType(p) ? parseType(p) : null;
  let parameters: ParameterList | null = null;
  if (p.at('(')) parameters = parseParameters(p, parseLiteralParameter);
  else if (!keyword && p.at('Identifier')) parameters = parseLoneParameter(p);
  const memberAttributes = parseMemberAttributes(p);
  const contracts = parseContracts(p);
  const bodyKeyword = parseBodyKeyword(p);
  const body = p.eat('=>') ? parseAssignExpression(p) : parseBlock(p);
  return {
    kind: 'FunctionLiteral',
    start,
    keyword,
    attributes,
    returnType,
    parameters,
    memberAttributes,
    contracts,
    bodyKeyword,
    body,
    end: p.end,
  };
}

function startsReturnType(p: Cursor): boolean {
  if (p.at('(') || p.at('{') || p.at('=>') || p.at('@')) return false;
  return !MEMBER_ATTRIBUTES.has(p.kind) || p.peek() === '(' || p.peek() === 'Identifier';
}

/** The `x` of `x => …`. */
function parseLoneParameter(p: Cursor): ParameterList {
  const name = p.name();
  const { start, end } = name;
  const parameter: Parameter = {
    kind: 'Parameter',
    start,
    attributes: NONE,
    type: null,
    name,
    cSuffixes: NONE,
    default: null,
    isVariadic: false,
    end,
  };
  return { kind: 'ParameterList', start, items: [parameter], end };
}
