// Code that keeps its form in a new place, and that D would still read another way there.
import { isCustom } from '../syntax/categories';
import type { Node, QualifiedType } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { findAll } from '../syntax/walk';
import { applyEdits, sortEdits, spliced, type Edit } from './edit';
import { isExpression } from './sites';

const ENDS_ARGUMENT = /^\s*[),]/;

/** `const int` as an argument is one type. Before `*`, `[]` or a function's name, the `const` would cover those too. */
export function withQualifiersKept(file: SourceFile, host: Node, edits: readonly Edit[]): Edit[] {
  const isCut = edits.some((edit) => edit.end > edit.start && /[),]/.test(file.textOf(edit)));
  const isOpen = (node: QualifiedType) =>
    node.end === node.type.end && ENDS_ARGUMENT.test(file.text.slice(node.end, node.end + 40));
  let result = [...edits];
  const spreads = (edit: Edit, from: number) =>
    !/^\s*[),;]/.test(edit.text.slice(from) + file.text.slice(edit.end, edit.end + 40));
  const mayHold = isCut && /const|immutable|inout|shared/.test(file.textOf(host));
  for (const node of mayHold ? findAll(host, 'QualifiedType').filter(isOpen) : []) {
    result = result.map((edit) => {
      const copies = (edit.copies ?? []).filter((copy) => copy.start === node.start && copy.end === node.end);
      return copies.reduceRight((done, { at }) => {
        const end = at + node.end - node.start;
        const inner = at + node.type.start - node.start;
        const withoutCopy = { ...done, copies: done.copies!.filter((copy) => copy.at !== at) };
        return spreads(done, end) ? spliced(spliced(withoutCopy, end, ')'), inner, '(') : done;
      }, edit);
    });
    const next = result.findIndex((edit) => edit.start === node.end);
    if (next < 0 || !spreads(result[next]!, 0) || result.some((edit) => edit.start < node.end && edit.end > node.start))
      continue;
    result[next] = spliced(result[next]!, 0, ')');
    result = sortEdits([...result, { start: file.tokenBefore(node.type)!.end, end: node.type.start, text: '(' }]);
  }
  return result;
}

/** The new text of the statement that starts with `host`, if that may now be read as a declaration or a block. */
export function doubtfulStatement(file: SourceFile, host: Node, edits: readonly Edit[]): string | undefined {
  if (!isExpression(host) || isCustom(host)) return undefined;
  let statement: Node | undefined = host;
  while (statement?.start === host.start && statement.kind !== 'ExpressionStatement')
    statement = file.parentOf(statement);
  if (statement?.start !== host.start || edits.some(({ start, end }) => start < host.start || end > host.end))
    return undefined;
  const shifted = edits.map((edit) => ({ ...edit, start: edit.start - host.start, end: edit.end - host.start }));
  const text = applyEdits(file.textOf(statement), shifted);
  return /^\s*\{|^[^=;{]*\*/.test(text) ? text : undefined;
}
