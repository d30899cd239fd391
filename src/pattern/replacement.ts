// Fills a fix with what a match captured.
import { flatten, type Code } from '../rewrite/code';
import { needsBraces, needsParentheses } from '../rewrite/grouping';
import { fuses, inStringOf, SEAM_REACH } from '../rewrite/lexical';
import type { Node } from '../syntax/nodes';
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { childrenOf, walk } from '../syntax/walk';
import type { Bindings, Capture } from './match';
import { inFixLayout, inSiteLayout, type Filled, type Placed } from './site-layout';
import { variableAt, type Template } from './template';

export interface Filling {
  readonly file: SourceFile;
  readonly site: Range;
  readonly bindings: Bindings;
  /** How to spell a name that the fix imports, or undefined for any other. */
  readonly spell: (name: string) => string | undefined;
  /** The matches inside a capture that are rewritten along with this one, in order. */
  readonly nestedIn: (capture: Capture) => readonly { readonly range: Range; readonly fill: (place?: Place) => Code }[];
}

/** Where code goes: in the place of `node`, in the tree that `parentOf` leads up. */
export interface Place {
  readonly node: Node;
  readonly parentOf: (node: Node) => Node | undefined;
}

/** The fix for `target`, in the parentheses or braces that its place needs. */
export function fill(fix: Template, target: Node, filling: Filling, place?: Place): Code {
  const { file, site } = filling;
  const { node: slot, parentOf } = place ?? { node: target, parentOf: (node: Node) => file.parentOf(node) };
  const isValue = !/(Statement|Declaration|Constructor|Catch)$/.test(target.kind);
  const { nodes } =
    fix.readings.find(({ category }) => ['expression', 'type'].includes(category) === isValue) ?? fix.readings[0]!;
  // A fix that is only a variable is what that captured.
  const [only] = nodes.length === 1 ? nodes : [];
  const roots = (only && filling.bindings.get(variableAt(fix, only)?.name ?? '')?.nodes) ?? nodes;
  const filled = fillVariables(fix, nodes, filling);
  const hasLayout = fix.text.includes('\n') || filled.texts.some((part) => /\/[/*+]/.test(part));
  const text = spaced(hasLayout ? inFixLayout(filled) : inSiteLayout(file, site, filled), file);
  const isBareExpression =
    !isValue &&
    fix.readings[0]!.category === 'expression' &&
    !roots.some(({ kind }) => /(Statement|Declaration)$/.test(kind));
  if (isBareExpression && roots.length > 0) return [text, ';'];
  if (needsBraces(roots, slot, parentOf)) return roots.length > 0 ? ['{ ', text, ' }'] : '{}';
  return roots.length === 1 && needsParentheses(roots[0]!, parentOf(slot), slot) ? ['(', text, ')'] : text;
}

/** `text`, with a space between any two parts whose tokens would run together. */
function spaced(text: Code, file: SourceFile): Code {
  let written = '';
  return flatten(text).map((part) => {
    const own = typeof part === 'string' ? part : file.textOf(part);
    const space = fuses(written, own) ? ' ' : '';
    written = (written + space + own.slice(-SEAM_REACH)).slice(-SEAM_REACH);
    return [space, part];
  });
}

function fillVariables(fix: Template, roots: readonly Node[], filling: Filling): Filled {
  const { file } = filling;
  const texts = [''];
  const captures: Placed[] = [];
  const write = (text: string) => texts.push(texts.pop()! + text);
  const isInString = inStringOf(fix.text);
  const indents = [...fix.text.matchAll(/\n([ \t]+)\S/g)].filter(({ index }) => !isInString(index));
  const unit = Math.min(...indents.map(([, indent]) => indent!.length));
  const levels = (indent: string) => '\t'.repeat(Math.round(indent.length / unit));
  let copied = 0;
  const copyTo = (end: number) => {
    const indented = (line: string, indent: string, at: number) =>
      isInString(copied + at) ? line : `\n${levels(indent)}`;
    write(fix.text.slice(copied, Math.max(copied, end)).replace(/\n([ \t]+)/g, indented));
    copied = end;
  };

  for (const place of slotsOf(fix, roots)) {
    const { node, parentOf } = place;
    const variable = variableAt(fix, node);
    const capture = variable && filling.bindings.get(variable.name!);
    const spelling = 'text' in node && !variable ? filling.spell(node.text) : undefined;
    if (!capture && !spelling) continue;
    const after = fix.text.slice(node.end);
    copyTo(node.start);
    copied = node.end + +(node.kind === 'pattern/Variable' && after.startsWith(';'));
    if (!capture) {
      write(spelling!);
      continue;
    }
    if (capture.nodes.length === 0) {
      // An empty list takes one of its commas, or its line, with it. Its comments are kept by the editor.
      const following = /^\s*,\s*|^[ \t]*/.exec(fix.text.slice(copied))![0];
      if (!following.includes(',')) texts.push(texts.pop()!.replace(/,\s*$|\n\t*$/, ''));
      if (needsBraces([], node, parentOf)) write('{} ');
      copied += following.length;
      continue;
    }
    const range = capture.isList ? withComments(file, capture) : capture;
    const depth = levels(/(?:^|\n)([ \t]*)[^\n]*$/.exec(fix.text.slice(0, node.start))![1]!);
    const nested = filling.nestedIn(capture);
    if (!capture.isList && nested[0]?.range.start === capture.start && nested[0].range.end === capture.end) {
      const kept = parentOf(node) ? nested[0].fill(place) : nested[0].fill();
      captures.push({ range, kept, moved: () => kept });
      texts.push('');
      continue;
    }
    const isGrouped = capture.nodes.length === 1 && needsParentheses(capture.nodes[0]!, parentOf(node), node);
    const [open, close] = needsBraces(capture.nodes, node, parentOf) ? ['{ ', ' }'] : isGrouped ? '()' : ['', ''];
    const fills = nested.map((match) => ({ range: match.range, code: match.fill() }));
    write(open!);
    captures.push({
      range,
      kept: withFills(range, fills, (part) => part),
      moved: () => withFills(range, fills, reindenter(range, capture, depth, file)),
    });
    const last = capture.isList ? file.commentsIn(range).at(-1) : undefined;
    const endsInLineComment = last?.end === range.end && file.textOf(last).startsWith('//');
    texts.push((endsInLineComment && (close || !/^;?\s*\n/.test(after)) ? `\n${depth}` : '') + close!);
  }
  copyTo(fix.text.length);
  return { texts, captures };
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
  return slots.sort((a, b) => a.start - b.start).map((node) => ({ node, parentOf: (child) => parents.get(child) }));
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
function reindenter(range: Range, capture: Capture, depth: string, file: SourceFile): (part: Range) => Code {
  if (!file.textOf(range).includes('\n')) return (part) => part;
  const indent = /^[ \t]*/.exec(file.lines.textOfLine(capture.start))![0];
  const strings = file.tokensIn(range).filter(({ kind }) => kind === 'String');
  return ({ start, end }) => {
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
}

/** `range`, with the fills of the matches inside it, and the code between them as `copy` writes it. */
function withFills(range: Range, fills: readonly { range: Range; code: Code }[], copy: (part: Range) => Code): Code {
  let { start } = range;
  const parts = fills.map((nested): Code => {
    const before = copy({ start, end: nested.range.start });
    start = nested.range.end;
    return [before, nested.code];
  });
  return [parts, copy({ start, end: range.end })];
}
