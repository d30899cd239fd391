// Keeps new text from running on into the text beside it.
import type { SourceFile } from '../syntax/source-file';
import { spliced, type Edit } from './edit';
import type { Layout } from './layout';
import { endsInLineComment, fuses, SEAM_REACH } from './lexical';

const WORD = /^[\w\u0080-\uffff]{2}$/;

/** An edit inside a token, a string or a comment is about the spelling, so it gets no space. */
function isInCode(file: SourceFile, offset: number): boolean {
  const last = file.tokenBefore({ start: offset, end: offset })?.end ?? 0;
  return (
    last === offset || (last < offset && (file.commentsIn({ start: last, end: offset }).at(-1)?.end ?? 0) <= offset)
  );
}

/** The sorted `edits`, each with the space or line end that it needs. An edit that needs none is itself. */
export function padded(file: SourceFile, layout: Layout, edits: readonly Edit[]): Edit[] {
  const { text } = file;
  let [written, copied] = ['', 0];
  return edits.map((edit, index) => {
    const { start, end, attachedTo } = edit;
    const isJoined = edits[index + 1]?.start === end;
    written = (written + text.slice(Math.max(copied, start - SEAM_REACH), start)).slice(-SEAM_REACH);
    const after = isJoined ? '' : text.slice(end, Math.min(end + SEAM_REACH, edits[index + 1]?.start ?? text.length));
    // Letters that are inserted right at a name lengthen it.
    const needsSpace = (left: string, right: string, side: Edit['attachedTo'], offset: number) =>
      fuses(left, right) && !(attachedTo === side && WORD.test(left.slice(-1) + right[0])) && isInCode(file, offset);
    const lengthensNext = edits[index - 1]?.end === start && edits[index - 1]!.attachedTo === 'next';
    if (!lengthensNext && needsSpace(written, edit.text + after.slice(0, edit.text ? 2 : undefined), 'previous', start))
      edit = spliced(edit, 0, ' ');
    if (endsInLineComment(edit.text) && !/^[ \t]*(\r|\n|\/\/|$)/.test(text.slice(end, end + SEAM_REACH))) {
      if (isInCode(file, end)) edit = spliced(edit, edit.text.length, layout.format('\n', end));
    } else if (edit.text && needsSpace(written + edit.text.slice(-SEAM_REACH), after, 'next', end))
      edit = spliced(edit, edit.text.length, ' ');
    [written, copied] = [written + edit.text.slice(-SEAM_REACH), end];
    return edit;
  });
}
