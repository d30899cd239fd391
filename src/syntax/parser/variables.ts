import type { Attribute, BitField, Declaration, Declarator, Initializer, Type } from '../nodes';
import type { Cursor } from './cursor';
import { parseCDeclarator } from './declarators';
import { parseAssignExpression, parseConditionalExpression } from './expressions';
import { parseFunction } from './functions';
import { holdsFields, startsCDeclarator } from './lookahead';
import { parseMaybeNamed } from './names';
import { Part } from './nesting';
import { parseArrayLiteral } from './primaries';
import { runHooks, withItemHooks } from './run-hooks';
import { parseOptionalTemplateParameters } from './templates';
import { parseType } from './types';

/** A declaration that starts with a type, or with a name when its attributes stand in for the type. */
export function parseVariableOrFunction(p: Cursor, start: number, attributes: readonly Attribute[]): Declaration {
  const isInferred =
    attributes.length > 0 &&
    p.at('Identifier') &&
    (p.peek() === '=' || (p.peek() === '(' && !startsCDeclarator(p, p.index + 1)));
  const type = isInferred ? null : parseType(p);
  if (p.at('Identifier') && p.peek() === '(' && p.kindAt(p.after(p.index + 1)) !== '=') {
    return parseFunction(p, start, attributes, type);
  }
  // The loop is here, not in calls of its own: a function literal in an initializer is the deepest cycle of calls.
  const items: (Declarator | BitField)[] = [];
  do items.push(type && (p.at(':') || p.peek() === ':') ? parseBitField(p) : parseDeclarator(p));
  while (p.eat(','));
  return finishVariables(p, start, attributes, type, items.slice());
}

function finishVariables(
  p: Cursor,
  start: number,
  attributes: readonly Attribute[],
  type: Type | null,
  declarators: readonly (Declarator | BitField)[],
): Declaration {
  const end = p.expect(';');
  if (declarators.every((item) => item.kind === 'Declarator')) {
    return { kind: 'VariableDeclaration', start, attributes, type, declarators, end };
  }
  return { kind: 'BitFieldDeclaration', start, attributes, type: type!, declarators, end };
}

function parseBitField(p: Cursor): BitField {
  const { start } = p;
  const name = p.optionalName();
  p.expect(':');
  const width = parseConditionalExpression(p);
  return { kind: 'BitField', start, name, width, initializer: p.eat('=') ? parseInitializer(p) : null, end: p.end };
}

export function parseDeclarator(p: Cursor, allowFunction = false): Declarator {
  const { start } = p;
  const { name, cSuffixes } = parseCDeclarator(p, allowFunction);
  if (!name) throw p.unexpected('a name');
  return {
    kind: 'Declarator',
    start,
    name,
    cSuffixes,
    templateParameters: parseOptionalTemplateParameters(p),
    initializer: p.eat('=') ? parseInitializer(p) : null,
    end: p.end,
  };
}

/** Initializers add `void` and `{ fields }` to expressions, also inside an array that is the whole initializer. */
export function parseInitializer(p: Cursor): Initializer {
  const { start, kind } = p;
  if (p.grammar.initializer?.has(kind)) {
    p.enter(Part.Initializer);
    const custom = p.leave(runHooks(p, 'initializer'));
    if (custom) return custom;
  }
  if (kind !== 'void' && kind !== '[' && kind !== '{') return withItemHooks(p, parseAssignExpression(p), 'initializer');
  const next = p.kindAt(p.after(p.index));
  if (next !== ';' && next !== ',' && next !== ']' && next !== '}') return parseAssignExpression(p);
  if (kind === 'void') return { kind: 'VoidInitializer', start, end: p.expect('void') };
  if (kind === '{' && !holdsFields(p, p.index)) return parseAssignExpression(p);
  p.enter(Part.Initializer);
  if (kind === '[') return p.leave(parseArrayLiteral(p, parseInitializer));
  const fields = p.list('{', '}', () => parseMaybeNamed(p, parseInitializer));
  return p.leave({ kind: 'StructInitializer', start, fields, end: p.end });
}
