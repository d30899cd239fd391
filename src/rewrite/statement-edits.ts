// Adds statements to a body, in the layout it has.
import type { Node } from '../syntax/nodes';
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import type { Edit } from './edit';
import type { Layout } from './layout';

function insertion(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

/**
 * Puts `lines` after `anchor`: each on its own line, indented like `like`, unless code follows on the anchor's.
 * `gap` leaves a blank line after them.
 */
export function insertLinesAfter(
  file: SourceFile,
  layout: Layout,
  anchor: Range,
  lines: readonly string[],
  { like = anchor.start, gap = false } = {},
): Edit {
  const next = file.tokenAfter(anchor);
  if (next.kind !== 'End' && layout.onSameLine(anchor.end, next.start))
    return insertion(anchor.end, ` ${lines.join(' ')}`);
  const offset = layout.endWithComments(anchor);
  const lineEnd = layout.lineEndAt(offset);
  const indent = layout.indentAt(like) + (next.kind === '}' && like === next.start ? layout.indentUnit : '');
  const hasGap = /^[ \t]*\r?\n[ \t]*\r?\n/.test(file.text.slice(offset, next.start));
  const text = lines.map((line) => (line ? lineEnd + indent + line : lineEnd)).join('');
  return insertion(offset, gap && !hasGap ? text + lineEnd : text);
}

/** Makes `lines` the first statements of `body`, adding braces if it has none. */
export function prependLines(
  file: SourceFile,
  layout: Layout,
  body: Node,
  lines: readonly string[],
  gap = false,
): Edit[] {
  const hasBraces =
    (body.kind === 'BlockStatement' || body.kind === 'DeclarationBlock') && file.text[body.start] === '{';
  if (hasBraces) {
    const brace = { start: body.start, end: body.start + 1 };
    // A label is often indented less than what it stands over.
    const first =
      body.kind === 'DeclarationBlock' ? body.members.find(({ kind }) => kind !== 'AttributeLabel') : undefined;
    return [
      insertLinesAfter(file, layout, brace, lines, {
        like: (first ?? file.tokenAfter(brace)).start,
        gap: gap || first !== undefined,
      }),
    ];
  }
  const header = file.tokenBefore(body)!;
  if (layout.onSameLine(header.end, body.start)) {
    return [insertion(body.start, `{ ${lines.join(' ')} `), { ...insertion(body.end, ' }'), isClosing: true }];
  }
  const like = file.parentOf(body)!.start;
  const afterHeader = layout.endWithComments(header);
  const afterBody = layout.endWithComments(body);
  return [
    layout.bracesOnOwnLine
      ? insertion(afterHeader, layout.format('\n{', afterHeader, like))
      : insertion(header.end, ' {'),
    insertLinesAfter(file, layout, header, lines, { like: body.start }),
    { ...insertion(afterBody, layout.format('\n}', afterBody, like)), isClosing: true },
  ];
}
