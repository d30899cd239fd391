// Makes room for the unpacking in a body. Its lines are too long to share one, so a body of one line is spread out.
import {
  code,
  join,
  type Code,
  type Editor,
  type ForeachStatement,
  type FunctionLiteral,
  type Node,
  type SourceFile,
  type StaticForeachDeclaration,
} from 'dmeta';

export function startBodyWith(
  statements: readonly Code[],
  owner: ForeachStatement | FunctionLiteral,
  edit: Editor,
  file: SourceFile,
): void {
  const { body } = owner;
  const before = file.tokenBefore(body)!;
  const lines = code`\n\t${join(statements, '\n\t')}\n\t`;
  const isOneLine = !file.textOf({ start: before.end, end: body.end }).includes('\n');
  if (before.kind === '=>') {
    edit.replace({ start: before.start, end: body.start }, code`{${lines}return `);
    if (!edit.startsLine(body)) edit.indent({ start: body.start + 1, end: body.end - 1 });
    edit.insertAfter({ start: before.start, end: body.end }, ';\n}');
  } else if (
    !isOneLine ||
    file.commentsIn(body).length > 0 ||
    (owner.kind === 'ForeachStatement' && !edit.startsLine(owner))
  ) {
    edit.prependTo(body, ...statements);
  } else if (body.kind !== 'BlockStatement') {
    edit.replace({ start: before.end, end: body.start }, [openingBrace(owner, edit, file), lines]);
    edit.closeAfter(owner, '}');
  } else {
    const [first, last] = [body.statements[0], body.statements.at(-1)];
    if (!first || !last) return edit.replace(body, code`{\n\t${join(statements, '\n\t')}\n}`);
    const brace = owner.kind === 'FunctionLiteral' ? ' {' : openingBrace(owner, edit, file);
    edit.replace({ start: before.end, end: first.start }, [brace, lines]);
    edit.replace({ start: last.end, end: body.end }, '\n}');
  }
}

/** Puts the body into a new block, after `lines`. */
export function wrapBody(
  lines: readonly Code[],
  loop: ForeachStatement | StaticForeachDeclaration,
  edit: Editor,
  file: SourceFile,
): void {
  const { body } = loop;
  const isBlock = file.text[body.start] === '{';
  const gap = !isBlock ? '\n\t\t' : edit.startsLine(body) ? '\n\t' : ' ';
  const between = { start: file.tokenBefore(body)!.end, end: body.start };
  edit.replace(between, code`${openingBrace(loop, edit, file)}\n\t${join(lines, '\n\t')}${gap}`);
  edit.indent({ start: body.start + 1, end: body.end });
  edit.closeAfter(loop, '}');
}

/** In the style of the block around `loop`. */
function openingBrace(loop: Node, edit: Editor, file: SourceFile): string {
  const block = [...file.ancestorsOf(loop)].find(({ kind }) => kind === 'BlockStatement');
  return edit.startsLine(loop) && (!block || edit.startsLine(block)) ? '\n{' : ' {';
}
