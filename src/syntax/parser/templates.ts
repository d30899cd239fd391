import type {
  Attribute,
  Declaration,
  Expression,
  TemplateDeclaration,
  TemplateParameter,
  TemplateParameterList,
  TypeOrExpression,
} from '../nodes';
import type { Cursor } from './cursor';
import { parseDeclarationBlock } from './declarations';
import { parseConditionalExpression, parseExpression } from './expressions';
import { skipType } from './lookahead';
import { parseType, parseTypeOrExpression, parseTypeOrExpressionList } from './types';

export function parseTemplateDeclaration(
  p: Cursor,
  start: number,
  attributes: readonly Attribute[],
): TemplateDeclaration {
  const isMixin = p.eat('mixin');
  p.expect('template');
  return {
    kind: 'TemplateDeclaration',
    start,
    attributes,
    isMixin,
    name: p.name(),
    templateParameters: parseTemplateParameters(p),
    constraint: parseConstraint(p),
    body: parseDeclarationBlock(p),
    end: p.end,
  };
}

/** Whatever starts with `mixin`: a mixin template, a use of one, or a string mixin. */
export function parseMixin(p: Cursor, start: number, attributes: readonly Attribute[]): Declaration {
  if (p.peek() === 'template') return parseTemplateDeclaration(p, start, attributes);
  p.expect('mixin');
  if (p.at('(')) {
    return { kind: 'MixinDeclaration', start, attributes, arguments: parseTypeOrExpressionList(p), end: p.expect(';') };
  }
  const leadingName = p.peek() === '=' ? p.name() : null;
  if (leadingName) p.advance();
  const template = parseType(p);
  return {
    kind: 'TemplateMixin',
    start,
    attributes,
    template,
    name: leadingName ?? p.optionalName(),
    end: p.expect(';'),
  };
}

export function parseConstraint(p: Cursor): Expression | null {
  return p.eat('if') ? p.parenthesized(parseExpression) : null;
}

export function parseTemplateParameters(p: Cursor): TemplateParameterList {
  return { kind: 'TemplateParameterList', start: p.start, items: p.list('(', ')', parseTemplateParameter), end: p.end };
}

export function parseOptionalTemplateParameters(p: Cursor): TemplateParameterList | null {
  return p.at('(') ? parseTemplateParameters(p) : null;
}

export function parseTemplateParameter(p: Cursor): TemplateParameter {
  const { start } = p;
  const keyword = p.at('alias') || p.at('this') ? (p.take() as 'alias' | 'this') : null;
  const next = p.peek();
  const isBare = p.at('Identifier') && (next === ',' || next === ')' || next === ':' || next === '=' || next === '...');
  const type = isBare ? null : parseType(p);
  const name = p.name();
  const form = keyword ?? (type ? 'value' : p.eat('...') ? 'sequence' : 'type');
  return {
    kind: 'TemplateParameter',
    start,
    form,
    type,
    name,
    specialization: p.eat(':') ? parseSpecialization(p) : null,
    default: p.eat('=') ? parseTypeOrExpression(p) : null,
    end: p.end,
  };
}

/** A `=` after it starts the default, not an assignment. */
function parseSpecialization(p: Cursor): TypeOrExpression {
  const next = p.kindAt(skipType(p, p.index));
  return next === '=' || next === ',' || next === ')' ? parseType(p) : parseConditionalExpression(p);
}
