import { SourceFile } from '../syntax/source-file';

// The aliases of `object` that nearly every declaration uses, so that reading one needs no compiler installed.
const PRELUDE = `module object;
alias string = immutable(char)[];
alias wstring = immutable(wchar)[];
alias dstring = immutable(dchar)[];
alias size_t = typeof(int.sizeof);
alias ptrdiff_t = typeof(cast(void*) 0 - cast(void*) 0);
`;

const NAMES = new Set(['string', 'wstring', 'dstring', 'size_t', 'ptrdiff_t']);
let file: SourceFile | undefined;

export function isPreludeName(name: string): boolean {
  return NAMES.has(name);
}

export function prelude(): SourceFile {
  return (file ??= new SourceFile('object.d', PRELUDE));
}

/** The members that every D class inherits. */
export const OBJECT_MEMBERS = new Set(['toString', 'toHash', 'opCmp', 'opEquals', 'Monitor', 'factory']);

/** The functions and templates of `object` that a program calls by name. They overload with those of any other import. */
export const OBJECT_OVERLOADS = new Set(
  `assumeSafeAppend byKey byKeyValue byValue capacity clear destroy dup get hashOf idup imported keys opEquals rehash
  require reserve setSameMutex update values`.split(/\s+/),
);
