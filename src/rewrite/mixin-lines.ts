// Keeps the lines of code in a token string. A compiler counts them from the mixin, wherever that is, and compilers
// disagree on a `#line` inside one. So the line breaks themselves are put right.
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import type { Edit } from './edit';

/** The edits that bring each token of `literal` as far below its start as `originalLineOf` says it was. */
export function keepingLines(file: SourceFile, literal: Range, originalLineOf: (offset: number) => number) {
  const tokens = file.tokensIn(literal);
  // Code that has moved up must not push down what now follows it.
  const wanted = tokens.map(({ start }) => originalLineOf(start));
  for (let index = wanted.length - 2; index > 0; index--) wanted[index] = Math.min(wanted[index]!, wanted[index + 1]!);

  const edits: Edit[] = [];
  const shift = wanted[0]! - file.lines.lineOf(literal.start);
  let addedLines = 0;
  for (let index = 1; index < tokens.length; index++) {
    const gap = { start: tokens[index - 1]!.end, end: tokens[index]!.start };
    const breaks = file.lines.lineOf(gap.end) - file.lines.lineOf(gap.start);
    const needed = Math.max(0, wanted[index]! - file.lines.lineOf(gap.start) - shift - addedLines);
    const old = file.textOf(gap);
    if (needed === breaks || /^\s*#/m.test(old)) continue;
    const indent = /[ \t]*$/.exec(old)![0];
    edits.push({ ...gap, text: needed > 0 ? '\n'.repeat(needed) + indent : ' ' });
    addedLines += needed - breaks;
  }
  return { edits, addedLines };
}
