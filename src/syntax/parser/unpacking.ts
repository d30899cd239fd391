// Tuple unpacking: `auto (a, b) = pair;`, `(int a, auto b) = pair;`, and the same in loops and parameters.
import { kindSet } from '../lexer/token-kinds';
import type { Attribute, UnpackBinding, UnpackDeclaration, UnpackPattern, UnpackVariable } from '../nodes';
import { parseAttributes } from './attributes';
import { NONE, type Cursor } from './cursor';
import { parseAssignExpression } from './expressions';
import { holds } from './lookahead';
import { Part } from './nesting';
import { parseType } from './types';

// More than a component may have, so that whoever lowers it can say which one is out of place.
const ITEM_ATTRIBUTES = kindSet(
  'auto',
  'const',
  'immutable',
  'inout',
  'shared',
  'ref',
  'scope',
  'static',
  'enum',
  'in',
  'out',
  'lazy',
  'return',
  '__gshared',
);

/**
 * The result of a comma expression cannot be used, so `(a, b) =` starts nothing else. Nor does `const (a, b)`,
 * which has no `=` after it in a loop, a parameter list or another pattern.
 */
export function startsUnpacking(p: Cursor, open = p.index): boolean {
  if (p.kindAt(open) === 'ref') return p.kindAt(p.after(open + 1)) === '=' && startsUnpacking(p, open + 1);
  if (p.kindAt(open) !== '(') return false;
  if (p.kindAt(open - 1) === 'auto') return true;
  if (p.kindAt(p.after(open)) === '=') return p.kindAt(open + 1) === ')' || holds(p, open, ',');
  return open > p.index && holds(p, open, ',');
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
