// Where the comments go that stand in replaced code, or belong to removed code.
import type { Node } from '../syntax/nodes';
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { spliced, type Edit } from './edit';
import type { Layout } from './layout';
import { inStringOf } from './lexical';
import { withGaps } from './sites';
import { governsNextLine, governsOwnLine } from './suppressions';

const endsLine = (comment: string) => /^(\/\/|#)/.test(comment);
const isDdoc = (comment: string) => /^\/(\/\/|\*\*(?!\/)|\+\+(?!\/))/.test(comment);

/** `edit` with the `comments` that it would drop: each beside the code that it was written at, or else in front. */
export function withComments(file: SourceFile, layout: Layout, edit: Edit, comments: readonly Range[]): Edit {
  const { text, copies = [] } = edit;
  const newLine = layout.format('\n', edit.start);
  const startsLine = (offset: number) => file.lines.startOfLine(offset) === offset;
  if (!text && startsLine(edit.start) && startsLine(edit.end)) {
    const [indent, lineEnd] = [layout.indentAt(edit.start), layout.lineEndAt(edit.start)];
    return { ...edit, text: comments.map((comment) => indent + file.textOf(comment) + lineEnd).join('') };
  }

  const isInString = inStringOf(text);
  const inCode = copies.filter(({ at }) => !isInString(at)).reverse();
  const byStart = new Map(inCode.map((copy) => [copy.start, copy.at]));
  const byEnd = new Map(inCode.map((copy) => [copy.end, copy.at + copy.end - copy.start]));
  const placed = comments.map((comment): [at: number, text: string] => {
    const written = file.textOf(comment);
    const [previous, next] = [file.tokenBefore(comment), file.tokenAfter(comment)];
    const trails = previous && layout.onSameLine(previous.end, comment.start);
    const leads = byStart.has(next.start) && (!trails || layout.onSameLine(comment.start, next.start));
    const item = previous?.kind === ',' || previous?.kind === ';' ? file.tokenBefore(previous) : previous;
    const after = trails && !leads ? (byEnd.get(previous.end) ?? byEnd.get(item?.end ?? -1)) : undefined;
    // At the end of the edit, a line comment would push the rest of the line down.
    const splitsLine = after === text.length && endsLine(written) && !/[\r\n]/.test(file.text.charAt(edit.end));
    if (after === undefined || splitsLine) {
      const at = (splitsLine ? inCode[0]?.at : byStart.get(next.start)) ?? 0;
      const indent = /(?:\r?\n)[ \t]*$/.exec(text.slice(0, at))?.[0];
      return [at, written + (endsLine(written) ? (indent ?? newLine) : ' ')];
    }
    if (!endsLine(written)) return [after, ` ${written}`];
    const at = after + +/[,;]/.test(text.charAt(after));
    return [at, ` ${written}${at === text.length || /[\r\n]/.test(text[at]!) ? '' : newLine}`];
  });
  return placed.sort(([a], [b]) => a - b).reduceRight((result, [at, comment]) => spliced(result, at, comment), edit);
}

/**
 * The comments that would pass to other code if `node` were removed: its suppressions and its documentation. If the
 * next declaration says `ditto`, it is the `ditto` that goes, and the documentation becomes that one's.
 */
export function commentsBoundTo(file: SourceFile, layout: Layout, node: Node): Range[] {
  const { start, end } = withGaps(file, node);
  const isAlone = layout.startsLine(node) && !layout.onSameLine(node.end, end);
  const above = file
    .commentsIn({ start, end: node.start })
    .filter(
      (comment) => start === 0 || !layout.onSameLine(start, comment.start) || layout.onSameLine(start, node.start),
    );
  const following = file.commentsIn({ start: node.end, end });
  const beside = following.filter((comment) => layout.onSameLine(node.end, comment.start));
  const where = (comments: readonly Range[], test: (text: string) => boolean) =>
    comments.filter((comment) => test(file.textOf(comment)));
  const isDitto = (text: string) => isDdoc(text) && /^\W*ditto\W*$/i.test(text);

  const suppressions = isAlone ? [...where(above.slice(-1), governsNextLine), ...where(beside, governsOwnLine)] : [];
  const docs = node.kind.endsWith('Statement') ? [] : where([...above, ...beside], isDdoc);
  const [ditto] = where(following.slice(beside.length), isDitto);
  const isInherited = ditto && docs.length > 0 && where(docs, isDitto).length === 0;
  return [...new Set([...suppressions, ...(isInherited ? [ditto] : docs)])];
}
