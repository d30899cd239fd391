// How the types of C-style declarators are written in D.
import type { CSuffix, Node } from 'dmeta';

/** Whether each copy of the node makes a type or a symbol of its own. */
export function isUnique({ kind }: Node): boolean {
  return kind === 'FunctionLiteral' || kind === 'MixinExpression';
}

/** What follows the type in D. `function` already says that it is a pointer. */
export function spellSuffixes(suffixes: readonly CSuffix[]): (string | CSuffix)[] {
  return suffixes.flatMap((suffix, index): (string | CSuffix)[] => {
    if (suffix.kind === 'CFunctionSuffix') return [' function', suffix];
    return suffixes[index - 1]?.kind === 'CFunctionSuffix' ? [] : [suffix];
  });
}
