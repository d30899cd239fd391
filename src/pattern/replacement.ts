// Fills a fix with what a match captured.
import type { Code } from '../rewrite/code';
import type { Node } from '../syntax/nodes';
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { childrenOf, walk } from '../syntax/walk';
import type { Bindings, Capture } from './match';
import { needsBraces, needsParentheses } from './parentheses';
import { variableAt, type Template } from './template';

export interface Filling {
  readonly file: SourceFile;
  readonly bindings: Bindings;
  /** How to spell a name that the fix imports, or undefined for any other. */
  readonly spell: (name: string) => string | undefined;
  /** The matches inside a capture that are rewritten along with this one, in order. */
  readonly nestedIn: (capture: Capture) => readonly { readonly range: Range; readonly fill: (place?: Place) => Code }[];
}

/** Where code goes: in the place of `node` in `parent`. */
export interface Place {
  readonly node: Node;
  readonly parent: Node | undefined;
}

/** The fix for `target`, in the parentheses or braces that its place needs. */
export function fill(fix: Template, target: Node, filling: Filling, place?: Place): Code {
  const { node: slot, parent } = place ?? { node: target, parent: filling.file.parentOf(target) };
  const isValue = !/(Statement|Declaration|Constructor|Catch)$/.test(target.kind);
  const { nodes } =
    fix.readings.find(({ category }) => ['expression', 'type'].includes(category) === isValue) ?? fix.readings[0]!;
  // A fix that is only a variable is what that captured.
  const [only] = nodes.length === 1 ? nodes : [];
  const roots = (only && filling.bindings.get(variableAt(fix, only)?.name ?? '')?.nodes) ?? nodes;
  const text = fillVariables(fix, nodes, filling);
  const isBareExpression =
    !isValue &&
    fix.readings[0]!.category === 'expression' &&
    !roots.some(({ kind }) => /(Statement|Declaration)$/.test(kind));
  if (isBareExpression && roots.length > 0) return [text, ';'];
  if (needsBraces(roots, parent, slot)) return roots.length > 0 ? ['{ ', text, ' }'] : '{}';
  return roots.length === 1 && needsParentheses(roots[0]!, parent, slot) ? ['(', text, ')'] : text;
}

function fillVariables(fix: Template, roots: readonly Node[], filling: Filling): Code {
  const parts: Code[] = [];
  const unit = Math.min(...[...fix.text.matchAll(/\n([ \t]+)\S/g)].map(([, indent]) => indent!.length));
  const levels = (indent: string) => '\t'.repeat(Math.round(indent.length / unit));
  let copied = 0;
  const copyTo = (end: number) => {
    parts.push(
      fix.text
        .slice(copied, Math.max(copied, end))
        .replace(/\n([ \t]+)/g, (_, indent: string) => `\n${levels(indent)}`),
    );
    copied = end;
  };

  for (const { node, parent } of slotsOf(fix, roots)) {
    const variable = variableAt(fix, node);
    const capture = variable && filling.bindings.get(variable.name!);
    const spelling = 'text' in node && !variable ? filling.spell(node.text) : undefined;
    if (!capture && !spelling) continue;
    const range = capture?.isList ? withComments(filling.file, capture) : capture;
    const [before, after] = [fix.text.slice(copied, node.start), fix.text.slice(node.end)];
    if (range && capture!.nodes.length === 0) {
      // An empty list takes one of its commas, or its line, with it. Its comments are kept by the editor.
      const following = /^\s*,\s*|^;?[ \t]*/.exec(after)![0];
      copyTo(node.start - (following.includes(',') ? 0 : (/,\s*$|\n[ \t]*$/.exec(before)?.[0].length ?? 0)));
      copied = node.end + following.length;
      continue;
    }
    copyTo(node.start);
    copied = node.end + +(node.kind === 'pattern/Variable' && after.startsWith(';'));
    if (!capture || !range) {
      parts.push(spelling!);
      continue;
    }
    const depth = levels(/(?:^|\n)([ \t]*)[^\n]*$/.exec(fix.text.slice(0, node.start))![1]!);
    const nested = filling.nestedIn(capture);
    if (!capture.isList && nested[0]?.range.start === capture.start && nested[0].range.end === capture.end) {
      parts.push(parent ? nested[0].fill({ node, parent }) : nested[0].fill());
      continue;
    }
    const text = reindented(range, capture, depth, nested, filling.file);
    const endsInLineComment = filling.file
      .commentsIn(range)
      .some((comment) => comment.end === range.end && filling.file.textOf(comment).startsWith('//'));
    if (capture.isList) parts.push(text, endsInLineComment && !/^;?\s*\n/.test(after) ? `\n${depth}` : '');
    else if (needsBraces(capture.nodes, parent, node)) parts.push('{ ', text, ' }');
    else parts.push(needsParentheses(capture.nodes[0]!, parent, node) ? ['(', text, ')'] : text);
  }
  copyTo(fix.text.length);
  return parts;
}

/** The fix's variables and names, in order, each with its parent. */
function slotsOf(fix: Template, roots: readonly Node[]): Place[] {
  const parents = new Map<Node, Node>();
  const slots: Node[] = [];
  for (const root of roots) {
    walk(root, (node) => {
      const isSlot =
        variableAt(fix, node) !== undefined ||
        node.kind === 'Identifier' ||
        (node.kind === 'Name' && parents.get(node)?.kind === 'MemberExpression');
      if (isSlot) slots.push(node);
      for (const child of childrenOf(node)) parents.set(child, node);
      return !isSlot;
    });
  }
  return slots.sort((a, b) => a.start - b.start).map((node) => ({ node, parent: parents.get(node) }));
}

/** A list takes along the comments between it and the tokens around it. */
function withComments(file: SourceFile, capture: Capture): Range {
  const comments = file.commentsIn({ start: file.tokenBefore(capture)?.end ?? 0, end: file.tokenAfter(capture).start });
  return {
    start: Math.min(capture.start, comments[0]?.start ?? Infinity),
    end: Math.max(capture.end, comments.at(-1)?.end ?? 0),
  };
}

/** Moves the lines of `range` from the indentation of its first to `depth`. Lines inside a string stay as they are. */
function reindented(
  range: Range,
  capture: Capture,
  depth: string,
  inner: ReturnType<Filling['nestedIn']>,
  file: SourceFile,
): Code {
  const indent = /^[ \t]*/.exec(file.lines.textOfLine(capture.start))![0];
  const strings = file.tokensIn(range).filter(({ kind }) => kind === 'String');
  const lines = ({ start, end }: Range): Code => {
    const parts: Code[] = [];
    const from = start;
    for (const { 0: breaks, index } of file.text.slice(from, end).matchAll(new RegExp(`(?:\\r?\\n)+${indent}`, 'g'))) {
      const at = from + index;
      if (strings.some((string) => string.start < at && at < string.end)) continue;
      parts.push({ start, end: at }, breaks.replace(/[^\n]/g, '') + depth);
      start = at + breaks.length;
    }
    return [parts, { start, end }];
  };
  let start = range.start;
  const parts = inner.map((nested): Code => {
    const before = lines({ start, end: nested.range.start });
    start = nested.range.end;
    return [before, nested.fill()];
  });
  return [parts, lines({ start, end: range.end })];
}
