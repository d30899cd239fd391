import { kindSet } from '../lexer/token-kinds';
import type { AggregateDeclaration, Attribute, EnumDeclaration, EnumMember, Type } from '../nodes';
import { parseAttributes } from './attributes';
import { NONE, type Cursor } from './cursor';
import { parseDeclarationBlock } from './declarations';
import { parseAssignExpression } from './expressions';
import { parseConstraint, parseOptionalTemplateParameters } from './templates';
import { parseType } from './types';

const AGGREGATE_KINDS = {
  struct: 'StructDeclaration',
  union: 'UnionDeclaration',
  class: 'ClassDeclaration',
  interface: 'InterfaceDeclaration',
} as const;

export function parseAggregate(p: Cursor, start: number, attributes: readonly Attribute[]): AggregateDeclaration {
  const kind = AGGREGATE_KINDS[p.take() as keyof typeof AGGREGATE_KINDS];
  const hasBases = kind === 'ClassDeclaration' || kind === 'InterfaceDeclaration';
  const name = hasBases ? p.name() : p.optionalName();
  const templateParameters = parseOptionalTemplateParameters(p);
  const earlyConstraint = parseConstraint(p);
  const bases = hasBases && p.eat(':') ? parseBases(p) : NONE;
  const constraint = earlyConstraint ?? parseConstraint(p);
  const body = p.eat(';') ? null : parseDeclarationBlock(p);
  return { kind, start, attributes, name, templateParameters, bases, constraint, body, end: p.end };
}

const BASE_PROTECTION = kindSet('public', 'protected', 'package', 'private');

export function parseBases(p: Cursor): readonly Type[] {
  return p.separated(() => {
    // Old D allowed `class B : public A`.
    if (BASE_PROTECTION.has(p.kind)) p.advance();
    return parseType(p);
  });
}

export function parseEnum(p: Cursor, start: number, attributes: readonly Attribute[]): EnumDeclaration {
  p.expect('enum');
  return {
    kind: 'EnumDeclaration',
    start,
    attributes,
    name: p.optionalName(),
    baseType: p.eat(':') ? parseType(p) : null,
    members: p.eat(';') ? null : p.list('{', '}', parseEnumMember),
    end: p.end,
  };
}

const ENUM_MEMBER_ATTRIBUTES = kindSet('deprecated');

function parseEnumMember(p: Cursor): EnumMember {
  const { start } = p;
  const attributes = parseAttributes(p, ENUM_MEMBER_ATTRIBUTES);
  const next = p.peek();
  const isBare = p.at('Identifier') && (next === '=' || next === ',' || next === '}');
  return {
    kind: 'EnumMember',
    start,
    attributes,
    type: isBare ? null : parseType(p),
    name: p.name(),
    value: p.eat('=') ? parseAssignExpression(p) : null,
    end: p.end,
  };
}
