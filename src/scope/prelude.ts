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
