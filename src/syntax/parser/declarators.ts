import type { CSuffix, Name } from '../nodes';
import { parseMemberAttributes } from './attributes';
import { NONE, type Cursor } from './cursor';
import { parseParameters } from './functions';
import { Part } from './nesting';
import { parseArrayIndex } from './types';

interface CDeclarator {
  readonly name: Name | null;
  readonly cSuffixes: readonly CSuffix[];
}

/**
 * A declared name, with the C-style type syntax that old D allowed around it. C reads a declarator from the
 * name outwards, so `int (*table[2])(int)` is an array of pointers to functions; the suffixes are returned from
 * the outside in. Parentheses after a bare name are a function type only if `allowFunction`.
 */
export function parseCDeclarator(p: Cursor, allowFunction: boolean): CDeclarator {
  if (!p.at('(')) {
    const name = p.optionalName();
    return { name, cSuffixes: parseSuffixes(p, allowFunction) };
  }
  p.enter(Part.Type);
  p.advance();
  const pointers: CSuffix[] = [];
  while (p.at('*')) pointers.push({ kind: 'CPointerSuffix', start: p.start, end: p.expect('*') });
  const inner = parseCDeclarator(p, true);
  p.expect(')');
  return p.leave({ name: inner.name, cSuffixes: [...parseSuffixes(p, true), ...pointers, ...inner.cSuffixes] });
}

function parseSuffixes(p: Cursor, allowFunction: boolean): readonly CSuffix[] {
  if (!p.at('[') && !p.at('(')) return NONE;
  const suffixes: CSuffix[] = [];
  for (;;) {
    const { start } = p;
    if (p.at('[')) suffixes.push({ kind: 'CArraySuffix', start, index: parseArrayIndex(p), end: p.end });
    else if (allowFunction && p.at('(')) {
      const parameters = parseParameters(p);
      suffixes.push({
        kind: 'CFunctionSuffix',
        start,
        parameters,
        memberAttributes: parseMemberAttributes(p),
        end: p.end,
      });
    } else return suffixes.reverse();
  }
}
