// Tuple unpacking: `auto (a, b) = pair;`, `(int a, auto b) = pair;`, and the same in loops and parameters.
import { kindSet } from '../lexer/token-kinds';
import type { Attribute, UnpackBinding, UnpackDeclaration, UnpackPattern, UnpackVariable } from '../nodes';
import { parseAttributes } from './attributes';
import { NONE, type Cursor } from './cursor';
import { parseAssignExpression } from './expressions';
import { holds } from './lookahead';
import { Part } from './nesting';
import { parseType } from './types';

const ITEM_ATTRIBUTES = kindSet('auto', 'const', 'immutable', 'inout', 'shared', 'ref', 'scope', 'static', 'enum');

/** The result of a comma expression cannot be used, so `(a, b) =` starts nothing else. */
export function startsUnpacking(p: Cursor, open = p.index): boolean {
  return p.kindAt(open) === '(' && p.kindAt(p.after(open)) === '=' && holds(p, open, ',');
}

export function parseUnpackDeclaration(p: Cursor, start: number, attributes: readonly Attribute[]): UnpackDeclaration {
  return { kind: 'UnpackDeclaration', start, attributes, bindings: p.separated(parseBinding), end: p.expect(';') };
}

function parseBinding(p: Cursor): UnpackBinding {
  const pattern = parseUnpackPattern(p, p.start, NONE);
  p.expect('=');
  return { kind: 'UnpackBinding', start: pattern.start, pattern, initializer: parseAssignExpression(p), end: p.end };
}

export function parseUnpackPattern(p: Cursor, start: number, attributes: readonly Attribute[]): UnpackPattern {
  p.enter(Part.Parameters);
  return p.leave({ kind: 'UnpackPattern', start, attributes, items: p.list('(', ')', parseItem), end: p.end });
}

function parseItem(p: Cursor): UnpackVariable | UnpackPattern {
  const { start } = p;
  const attributes = parseAttributes(p, ITEM_ATTRIBUTES);
  if (p.at('(')) return parseUnpackPattern(p, start, attributes);
  const type = p.peek() === ',' || p.peek() === ')' ? null : parseType(p);
  return { kind: 'UnpackVariable', start, attributes, type, name: p.name(), end: p.end };
}
