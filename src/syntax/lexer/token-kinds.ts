export const FUNDAMENTAL_TYPES = [
  'bool', 'byte', 'ubyte', 'short', 'ushort', 'int', 'uint', 'long', 'ulong', 'cent', 'ucent', 'char', 'wchar',
  'dchar', 'float', 'double', 'real', 'ifloat', 'idouble', 'ireal', 'cfloat', 'cdouble', 'creal', 'void',
] as const;

export const SPECIAL_KEYWORDS = [
  '__FILE__', '__FILE_FULL_PATH__', '__MODULE__', '__LINE__', '__FUNCTION__', '__PRETTY_FUNCTION__',
  '__DATE__', '__TIME__', '__TIMESTAMP__', '__VENDOR__', '__VERSION__',
] as const;

// `body` and `delete` are missing on purpose: today's D allows them as names, so the parser tells by context.
export const KEYWORDS = [
  ...FUNDAMENTAL_TYPES, ...SPECIAL_KEYWORDS,
  'abstract', 'alias', 'align', 'asm', 'assert', 'auto', 'break', 'case', 'cast', 'catch', 'class', 'const',
  'continue', 'debug', 'default', 'delegate', 'deprecated', 'do', 'else', 'enum', 'export', 'extern', 'false',
  'final', 'finally', 'for', 'foreach', 'foreach_reverse', 'function', 'goto', 'if', 'immutable', 'import', 'in',
  'inout', 'interface', 'invariant', 'is', 'lazy', 'macro', 'mixin', 'module', 'new', 'nothrow', 'null', 'out',
  'override', 'package', 'pragma', 'private', 'protected', 'public', 'pure', 'ref', 'return', 'scope', 'shared',
  'static', 'struct', 'super', 'switch', 'synchronized', 'template', 'this', 'throw', 'true', 'try', 'typeid',
  'typeof', 'union', 'unittest', 'version', 'while', 'with', '__gshared', '__parameters', '__rvalue', '__traits',
  '__vector', '__EOF__',
] as const;

export const PUNCTUATION = [
  '(', ')', '[', ']', '{', '}', ';', ',', ':', '?', '$', '@', '#', '.', '..', '...', '=', '==', '=>', '!', '!=',
  '<', '<=', '<<', '<<=', '>', '>=', '>>', '>>=', '>>>', '>>>=', '+', '+=', '++', '-', '-=', '--', '*', '*=', '/',
  '/=', '%', '%=', '&', '&=', '&&', '|', '|=', '||', '^', '^=', '^^', '^^=', '~', '~=',
] as const;

/** The lexer stores a token's kind as its index in this list. */
export const TOKEN_KINDS = [
  'End', 'Identifier', 'Integer', 'Float', 'Character', 'String', ...PUNCTUATION, ...KEYWORDS,
] as const;

/** A keyword or an operator is its own kind; the other kinds start with a capital. */
export type TokenKind = (typeof TOKEN_KINDS)[number];
export type FundamentalTypeName = (typeof FUNDAMENTAL_TYPES)[number];

export function codeOf(kind: TokenKind): number {
  return TOKEN_KINDS.indexOf(kind);
}

export function kindSet(...kinds: TokenKind[]): ReadonlySet<TokenKind> {
  return new Set(kinds);
}
