// D's grammar needs unbounded lookahead to tell a declaration from an expression, and a type from a value.
// These functions scan token kinds without building nodes and jump over brackets, so none of them recurses
// into nested code. A `skip` function returns the index after what it skipped, or -1.
import { FUNDAMENTAL_TYPES, kindSet, SPECIAL_KEYWORDS, type TokenKind } from '../lexer/token-kinds';
import type { Qualifier } from '../nodes';
import type { Cursor } from './cursor';
import { customTypeAt } from './run-hooks';

export const FUNDAMENTAL = kindSet(...FUNDAMENTAL_TYPES);
export const KEYWORD_LITERALS = kindSet('null', 'true', 'false', ...SPECIAL_KEYWORDS);
export const MEMBER_ATTRIBUTES = kindSet(
  'const',
  'immutable',
  'inout',
  'shared',
  'pure',
  'nothrow',
  'return',
  'scope',
  'ref',
  'throw',
  '__rvalue',
);
export const PARAMETER_ATTRIBUTES = kindSet(
  'const',
  'immutable',
  'inout',
  'shared',
  'in',
  'out',
  'ref',
  'lazy',
  'scope',
  'return',
  'auto',
  'final',
);

export function isQualifier(kind: TokenKind): kind is Qualifier {
  return kind === 'const' || kind === 'immutable' || kind === 'shared' || kind === 'inout';
}

export function endsItem(kind: TokenKind): boolean {
  return kind === ',' || kind === ')' || kind === ']' || kind === ';';
}

/** `!` starts template arguments unless it is half of `!is` or `!in`. */
export function startsTemplateArguments(p: Cursor, index: number): boolean {
  return p.kindAt(index) === '!' && p.kindAt(index + 1) !== 'is' && p.kindAt(index + 1) !== 'in';
}

function skipName(p: Cursor, index: number): number {
  return startsTemplateArguments(p, index + 1) ? p.after(index + 2) : index + 1;
}

export function skipMemberAttributes(p: Cursor, index: number, keywords = MEMBER_ATTRIBUTES): number {
  for (;;) {
    const kind = p.kindAt(index);
    if (kind === '@') {
      if (p.kindAt(index + 1) === '__vector') index = p.after(index + 2);
      else if (p.kindAt(index + 1) !== 'Identifier') index = p.after(index + 1);
      else if (p.kindAt((index = skipName(p, index + 1))) === '(') index = p.after(index);
    } else if (keywords.has(kind) && !(isQualifier(kind) && p.kindAt(index + 1) === '(')) index++;
    else return index;
  }
}

function skipBasicType(p: Cursor, index: number): number {
  while (isQualifier(p.kindAt(index)) && p.kindAt(index + 1) !== '(') index++;
  const kind = p.kindAt(index);
  const custom = p.grammar.type?.has(kind) && customTypeAt(p, index);
  if (custom) return custom.next;
  if (kind === 'Identifier') return skipMembers(p, skipName(p, index));
  if (kind === '.') return p.kindAt(index + 1) === 'Identifier' ? skipMembers(p, index) : -1;
  if (FUNDAMENTAL.has(kind)) return index + 1;
  if (p.kindAt(index + 1) !== '(') return -1;
  if (kind === 'typeof' || kind === 'mixin' || kind === '__traits') return skipMembers(p, p.after(index + 1));
  return isQualifier(kind) || kind === '__vector' ? p.after(index + 1) : -1;
}

function skipMembers(p: Cursor, index: number): number {
  for (;;) {
    const dot = skipIndexesBeforeMember(p, index);
    if (dot < 0) return index;
    index = skipName(p, dot + 1);
  }
}

/** The `.` that continues a named type at `index`, as in `a.b` and `Types[0].b`, or -1. */
export function skipIndexesBeforeMember(p: Cursor, index: number): number {
  while (p.kindAt(index) === '[' && !holds(p, index, ',')) index = p.after(index);
  return p.kindAt(index) === '.' && p.kindAt(index + 1) === 'Identifier' ? index : -1;
}

export function skipType(p: Cursor, index: number): number {
  index = skipBasicType(p, index);
  while (index >= 0) {
    const kind = p.kindAt(index);
    if (kind === '*') index++;
    else if (kind === '[') index = holds(p, index, ',') ? -1 : p.after(index);
    else if (kind !== 'function' && kind !== 'delegate') break;
    else index = p.kindAt(index + 1) === '(' ? skipMemberAttributes(p, p.after(index + 1)) : -1;
  }
  return index;
}

/** Whether the brackets opened at `open` hold a token of this kind outside any inner brackets. */
export function holds(p: Cursor, open: number, kind: TokenKind): boolean {
  const close = p.after(open) - 1;
  for (let index = open + 1; index < close; index = p.after(index)) if (p.kindAt(index) === kind) return true;
  return false;
}

/** Whether the type that spans these tokens could not also be read as an expression. */
export function isOnlyAType(p: Cursor, from: number, to: number): boolean {
  for (let index = from; index < to; index = p.after(index)) {
    const kind = p.kindAt(index);
    if (p.customTypes.get(index)) return true;
    if (kind === '!') index++;
    else if (kind === '*' || kind === 'function' || kind === 'delegate' || kind === '__vector') return true;
    else if (isQualifier(kind) || FUNDAMENTAL.has(kind)) return true;
  }
  return false;
}

/**
 * Whether the parentheses at `open` could be a parameter list: `no`, `maybe` when they could be arguments as
 * well, or `surely`.
 */
export function holdsParameters(p: Cursor, open: number): 'no' | 'maybe' | 'surely' {
  const close = p.after(open) - 1;
  let sure = false;
  for (let index = open + 1; index < close; index++) {
    const typeStart = skipMemberAttributes(p, index, PARAMETER_ATTRIBUTES);
    if (p.kindAt(typeStart) === '...') return 'surely';
    const typeEnd = skipType(p, typeStart);
    if (typeEnd < 0) return 'no';
    const isNamed = p.kindAt(typeEnd) === 'Identifier';
    const mayMultiply = isNamed && p.kindAt(typeEnd - 1) === '*' && !isOnlyAType(p, typeStart, typeEnd - 1);
    sure ||= typeStart > index || (!mayMultiply && (isNamed || isOnlyAType(p, typeStart, typeEnd)));
    index = isNamed ? typeEnd + 1 : typeEnd;
    if (p.kindAt(index) === '=') while (index < close && p.kindAt(index) !== ',') index = p.after(index);
    if (p.kindAt(index) === '...') index++;
    if (index < close && p.kindAt(index) !== ',') return 'no';
  }
  return sure ? 'surely' : 'maybe';
}

/** Whether `(*name)`, then `(` or `[`, stands at `open`: the shape of a C pointer to a function or an array. */
export function startsCDeclarator(p: Cursor, open: number): boolean {
  if (p.kindAt(open) !== '(' || p.kindAt(open + 1) !== '*') return false;
  const next = p.kindAt(p.after(open));
  return next === '(' || next === '[';
}

const AFTER_DECLARED_NAME = kindSet('=', ';', ',');
const AFTER_FUNCTION_HEAD = kindSet('{', ';', '=>', '=', 'if', 'in', 'out', 'do', 'Identifier');

/** Whether the statement at the cursor is a type and then a declarator. What can be a declaration is one. */
export function startsTypedDeclaration(p: Cursor): boolean {
  const name = skipType(p, p.index);
  if (name < 0) return false;
  if (p.kindAt(name) !== 'Identifier') {
    if (!startsCDeclarator(p, name)) return false;
    const suffix = p.after(name);
    return isOnlyAType(p, p.index, name) || (p.kindAt(suffix) === '(' && holdsParameters(p, suffix) === 'surely');
  }
  if (p.kindAt(name - 1) !== '*' || isOnlyAType(p, p.index, name - 1)) return true;

  // `a * b` is a product unless a whole declarator follows.
  let index = name + 1;
  if (p.kindAt(index) !== '(') {
    while (p.kindAt(index) === '[') index = p.after(index);
    return AFTER_DECLARED_NAME.has(p.kindAt(index));
  }
  if (p.kindAt(p.after(index)) === '(') index = p.after(index);
  const next = p.kindAt(skipMemberAttributes(p, p.after(index)));
  return AFTER_FUNCTION_HEAD.has(next) && holdsParameters(p, index) !== 'no';
}

/** Whether the parentheses at `open` are the parameters of a function literal. */
export function startsFunctionLiteral(p: Cursor, open: number): boolean {
  const next = p.kindAt(skipMemberAttributes(p, p.after(open)));
  return next === '{' || next === '=>';
}

const ONLY_IN_STATEMENTS = kindSet(
  ';',
  'return',
  'asm',
  'class',
  'debug',
  'enum',
  'if',
  'interface',
  'pragma',
  'scope',
  'struct',
  'switch',
  'synchronized',
  'try',
  'union',
  'version',
  'while',
  'with',
  'for',
  'foreach',
  'foreach_reverse',
  'static',
  'template',
);

/** Whether the braces at `open`, where an initializer is due, hold fields and not a function literal's body. */
export function holdsFields(p: Cursor, open: number): boolean {
  const close = p.after(open) - 1;
  if (p.kindAt(close + 1) === '(') return false;
  for (let index = open + 1; index < close; index = p.after(index)) {
    if (ONLY_IN_STATEMENTS.has(p.kindAt(index))) return false;
    // Among fields, a comma follows a closing brace.
    if (p.kindAt(index) === '{' && p.kindAt(p.after(index)) === 'Identifier') return false;
  }
  // A body can also be nothing but nested functions.
  const name = skipType(p, open + 1);
  return p.kindAt(name) !== 'Identifier' || p.kindAt(name - 1) === '*';
}
