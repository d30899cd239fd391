// Names are spelled alike in types and expressions: `a`, `a.b`, `a.b!c`.
import type { Identifier, MemberExpression, NamedArgument, TemplateInstance, TypeOrExpression } from '../nodes';
import type { Cursor } from './cursor';
import { FUNDAMENTAL, startsTemplateArguments } from './lookahead';
import { parseSingleToken } from './primaries';
import { parseFundamentalType, parseTemplateArgumentValue } from './types';

export function parseIdentifier(p: Cursor): Identifier {
  if (!p.at('Identifier')) throw p.unexpected('a name');
  return { kind: 'Identifier', start: p.start, text: p.take(), end: p.end };
}

export function parseNamed(p: Cursor): Identifier | TemplateInstance {
  return withTemplateArguments(p, parseIdentifier(p));
}

export function parseMember(p: Cursor, object: TypeOrExpression | null): MemberExpression | TemplateInstance {
  const start = object ? object.start : p.start;
  p.expect('.');
  return withTemplateArguments(p, { kind: 'MemberExpression', start, object, member: p.name(), end: p.end });
}

function withTemplateArguments<T extends Identifier | MemberExpression>(p: Cursor, template: T): T | TemplateInstance {
  if (!p.at('!') || !startsTemplateArguments(p, p.index)) return template;
  p.advance();
  const list = p.at('(') ? p.list('(', ')', parseTemplateArgument) : [parseSingleTemplateArgument(p)];
  return { kind: 'TemplateInstance', start: template.start, template, arguments: list, end: p.end };
}

function parseTemplateArgument(p: Cursor): TypeOrExpression | NamedArgument {
  return parseMaybeNamed(p, parseTemplateArgumentValue);
}

export function parseSingleTemplateArgument(p: Cursor): TypeOrExpression {
  if (p.at('Identifier')) return parseIdentifier(p);
  const argument = FUNDAMENTAL.has(p.kind) ? parseFundamentalType(p) : parseSingleToken(p);
  if (!argument) throw p.unexpected('a template argument');
  return argument;
}

/** `value` or `name: value`. */
export function parseMaybeNamed<Value extends NamedArgument['value']>(
  p: Cursor,
  parseValue: (p: Cursor) => Value,
): Value | NamedArgument {
  if (!p.at('Identifier') || p.peek() !== ':') return parseValue(p);
  const name = p.name();
  p.advance();
  return { kind: 'NamedArgument', start: name.start, name, value: parseValue(p), end: p.end };
}
