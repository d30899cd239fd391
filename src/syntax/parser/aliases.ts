import { kindSet } from '../lexer/token-kinds';
import type { AliasAssignment, AliasBinding, Attribute, Declaration, TypeOrExpression } from '../nodes';
import { parseAttributes } from './attributes';
import { NONE, type Cursor } from './cursor';
import { parseAssignExpression } from './expressions';
import { holdsParameters, skipMemberAttributes, skipType } from './lookahead';
import { parseOptionalTemplateParameters } from './templates';
import { parseFunctionType, parseType, parseTypeWithSuffix } from './types';
import { parseDeclarator } from './variables';

const TYPE_ATTRIBUTES = kindSet(
  'extern',
  'align',
  'deprecated',
  'static',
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
  'const',
  'immutable',
  'inout',
  'shared',
);

export function parseAlias(p: Cursor, start: number, attributes: readonly Attribute[]): Declaration {
  p.expect('alias');
  if (p.at('this') && p.peek() === '=') {
    p.advance();
    p.advance();
    return { kind: 'AliasThis', start, attributes, target: parseType(p), end: p.expect(';') };
  }
  const afterName = p.peek() === '(' ? p.after(p.index + 1) : p.index + 1;
  if (p.at('Identifier') && p.kindAt(afterName) === '=') {
    return { kind: 'AliasDeclaration', start, attributes, bindings: p.separated(parseBinding), end: p.expect(';') };
  }
  const typeAttributes = parseAttributes(p, TYPE_ATTRIBUTES);
  const type = parseType(p);
  if (p.eat('this')) return { kind: 'AliasThis', start, attributes, target: type, end: p.expect(';') };
  const declarators = p.separated(() => parseDeclarator(p, true));
  return { kind: 'OldAliasDeclaration', start, attributes, typeAttributes, type, declarators, end: p.expect(';') };
}

function parseBinding(p: Cursor): AliasBinding {
  const name = p.name();
  const templateParameters = parseOptionalTemplateParameters(p);
  p.expect('=');
  // The `ref` of `ref (x) => x` belongs to the function literal.
  const isLiteral = p.at('ref') ? p.peek() === '(' : p.at('auto') && p.peek(2) === '(';
  const attributes = isLiteral ? NONE : parseAttributes(p, TYPE_ATTRIBUTES);
  return {
    kind: 'AliasBinding',
    start: name.start,
    name,
    templateParameters,
    attributes,
    value: parseTarget(p),
    end: p.end,
  };
}

export function parseAliasAssignment(p: Cursor, start: number): AliasAssignment {
  const name = p.name();
  p.expect('=');
  return { kind: 'AliasAssignment', start, attributes: NONE, name, value: parseTarget(p), end: p.expect(';') };
}

function parseTarget(p: Cursor): TypeOrExpression {
  const typeEnd = skipType(p, p.index);
  if (endsBinding(p, typeEnd)) return parseType(p);
  const isFunctionType =
    p.kindAt(typeEnd) === '(' &&
    endsBinding(p, skipMemberAttributes(p, p.after(typeEnd))) &&
    holdsParameters(p, typeEnd) !== 'no';
  return isFunctionType
    ? parseFunctionType(p, parseType(p), null)
    : (parseTypeWithSuffix(p) ?? parseAssignExpression(p));
}

function endsBinding(p: Cursor, index: number): boolean {
  return p.kindAt(index) === ';' || p.kindAt(index) === ',';
}
