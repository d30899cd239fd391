// Gives a rewrite the parentheses and braces that its place, and the code that it keeps, need.
import { isCustom, isFunction } from '../syntax/categories';
import { tokenize } from '../syntax/lexer/tokenize';
import type { Node } from '../syntax/nodes';
import { ParseError } from '../syntax/parse-error';
import { Cursor } from '../syntax/parser/cursor';
import { parseDeclaration } from '../syntax/parser/declarations';
import { parseExpression } from '../syntax/parser/expressions';
import { parseStatement } from '../syntax/parser/statements';
import { contains, lastStartingBy, type Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { childrenOf, walk } from '../syntax/walk';
import { sortEdits, spliced, type Edit } from './edit';
import { isBranch, isLoose, needsBraces, needsParentheses } from './grouping';
import { doubtfulStatement, withQualifiersKept } from './readings';
import { isExpression, isStatement, nodeFinder } from './sites';

type Brackets = readonly [open: string, close: string];

const PARENTHESES: Brackets = ['(', ')'];
const BRACES: Brackets = ['{ ', ' }'];

/** Old code in a site's new text: in its old place, or copied to `at` in the text of the edit with this index. */
interface Operand {
  readonly node: Node;
  readonly copy?: { readonly index: number; readonly at: number };
}

/** The sorted `edits` of one rewrite, with brackets added. */
export function fitted(file: SourceFile, host: Node, visited: Node, edits: readonly Edit[]): Edit[] {
  const nodeAt = nodeFinder(file, host);
  const inner = edits.map((edit, index) => {
    const isAlone = edits[index - 1]?.end !== edit.start && edits[index + 1]?.start !== edit.end;
    const node = isAlone && !/^\w+$/.test(edit.text) ? nodeAt(edit) : undefined;
    return node && node !== host ? fitSite(file, node, [edit])[0]! : edit;
  });
  const mayChangeForm = isExpression(host) || isCustom(host) || /(?<!Block|Case|Default)Statement$/.test(host.kind);
  const result = mayChangeForm || isBranch(file.parentOf(host), host) ? fitSite(file, host, inner) : inner;
  return keptFromKeyword(
    file,
    host,
    keptAsBody(file, host, keptAsExpression(file, visited, withQualifiersKept(file, host, result))),
  );
}

/** `a * b;` is a declaration, and `{ … }();` starts with a block. */
function keptAsExpression(file: SourceFile, host: Node, edits: Edit[]): Edit[] {
  const text = doubtfulStatement(file, host, edits);
  if (text === undefined || parseAll(text, file, parseStatement)?.[0]?.kind === 'ExpressionStatement') return edits;
  const isValue = parseAll(text.replace(/;$/, ''), file, parseExpression)?.length === 1;
  return isValue ? enclosed(edits, host, PARENTHESES) : edits;
}

/** A function's body can't do without its braces. */
function keptAsBody(file: SourceFile, host: Node, edits: Edit[]): Edit[] {
  const [first] = edits;
  const parent = file.parentOf(host);
  const losesBrace = first?.start === host.start && first.end > first.start && !/^\s*(\{|=>|;)/.test(first.text);
  return host.kind === 'BlockStatement' && parent && isFunction(parent) && losesBrace
    ? enclosed(edits, host, BRACES)
    : edits;
}

/** After `synchronized`, `debug` or `catch`, a statement that starts with `(` would be read as its argument. */
function keptFromKeyword(file: SourceFile, host: Node, edits: Edit[]): Edit[] {
  const [first] = edits;
  if (!first || !(first.text || file.text.slice(first.end, first.end + 1)).startsWith('(')) return edits;
  if (!/^(synchronized|debug|catch)$/.test(file.tokenBefore(first)?.kind ?? '')) return edits;
  for (let node: Node | undefined = host; node?.start === first.start; node = file.parentOf(node)) {
    if (isBranch(file.parentOf(node), node)) return enclosed(edits, node, BRACES);
  }
  return edits;
}

function fitSite(file: SourceFile, site: Node, given: readonly Edit[]): Edit[] {
  const parent = file.parentOf(site);
  const isValue = !isStatement(site) && !isBranch(parent, site);
  const { text, operands } = outline(file, site, given);
  const parse = isValue ? parseExpression : parent?.kind.endsWith('Declaration') ? parseDeclaration : parseStatement;
  const roots = parseAll(text, file, parse);
  let edits = [...given];
  if (!roots || (isValue && roots.length !== 1)) return edits;

  // From the right, so that brackets move no copy that is yet to be looked at.
  const loose = operands.size > 0 ? looseOperands(file, roots, operands) : [];
  for (const [{ node, copy }, [open, close]] of loose) {
    if (copy) {
      const closed = spliced(edits[copy.index]!, copy.at + node.end - node.start, close);
      edits[copy.index] = spliced(closed, copy.at, open);
    }
  }
  for (const [{ node, copy }, [open, close]] of loose) {
    if (copy) continue;
    const [before, after] = [node.start, node.end].map((at, end) => ({ start: at, end: at, text: end ? close : open }));
    edits = sortEdits([after!, ...edits, before!]);
  }

  // An operand that is all of the new text stands for the code that it abbreviates.
  const written = roots.map((root) => operandAt(operands, root)?.node ?? root);
  if (!isValue) {
    const isBraced = needsBraces(written, site, (node) => file.parentOf(node));
    return isBraced ? enclosed(edits, site, written.length > 0 ? BRACES : ['{', '}']) : edits;
  }
  const isLooser = parent && !isCustom(parent) && needsParentheses(written[0]!, parent, site);
  return isLooser && !needsParentheses(site, parent, site) ? enclosed(edits, site, PARENTHESES) : edits;
}

const placeholderFor = (node: Node) => (node.kind === 'BlockStatement' ? '{}' : isStatement(node) ? 'x;' : 'x');

function operandAt(operands: ReadonlyMap<number, Operand>, node: Node): Operand | undefined {
  const operand = operands.get(node.start);
  return operand && node.end - node.start === placeholderFor(operand.node).length ? operand : undefined;
}

/** Longer code is abbreviated in any case, so that sites inside each other don't each parse it. */
const SHORT = 40;

/** The site's new text, with a placeholder for each piece of old code whose own form matters. They go by their offsets. */
function outline(file: SourceFile, site: Node, edits: readonly Edit[]) {
  const operands = new Map<number, Operand>();
  let text = '';
  const isOperand = (node: Node) =>
    node.kind.endsWith('Statement')
      ? !/^(Case|Default)/.test(node.kind)
      : isExpression(node) && (isLoose(node) || node.end - node.start > SHORT);
  const abbreviate = (operand: Operand) => {
    operands.set(text.length + 1, operand);
    text += ` ${placeholderFor(operand.node)} `;
  };
  const nodeAt = nodeFinder(file, site);
  const kept: Node[] = [];
  walk(site, (node) => {
    const edit = edits[lastStartingBy(edits, node.end - 1)];
    if (edit && edit.end > node.start) return !contains(edit, node);
    return !(isOperand(node) && kept.push(node));
  });
  const pieces = [...edits.map((edit, index) => ({ ...edit, index })), ...kept];
  let copied = site.start;
  for (const piece of pieces.sort((a, b) => a.start - b.start || a.end - b.end)) {
    text += file.text.slice(copied, piece.start);
    copied = piece.end;
    if (!('index' in piece) || 'kind' in piece) {
      abbreviate({ node: piece });
      continue;
    }
    let taken = 0;
    for (const copy of piece.copies ?? []) {
      const node = nodeAt(copy);
      if (!node || !isOperand(node)) continue;
      text += piece.text.slice(taken, copy.at);
      abbreviate({ node, copy: { index: piece.index, at: copy.at } });
      taken = copy.at + copy.end - copy.start;
    }
    text += piece.text.slice(taken);
  }
  return { text: text + file.text.slice(copied, site.end), operands };
}

/** Undefined if the text is not whole pieces of this kind. */
function parseAll(text: string, { grammar }: SourceFile, parse: (p: Cursor) => Node): Node[] | undefined {
  try {
    const p = new Cursor(text, tokenize(text), grammar);
    const nodes: Node[] = [];
    while (!p.at('End')) nodes.push(parse(p));
    return nodes;
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
}

/** The operands that would fall apart, or take an `else`, in their new places. The last comes first. */
function looseOperands(file: SourceFile, roots: readonly Node[], operands: ReadonlyMap<number, Operand>) {
  const parents = new Map<Node, Node>();
  const found: { start: number; loose: [Operand, Brackets] }[] = [];
  const visit = (slot: Node) => {
    const [operand, parent] = [operandAt(operands, slot), parents.get(slot)];
    if (!operand) for (const child of childrenOf(slot)) parents.set(child, slot);
    if (!operand || !parent || isCustom(parent)) return !operand;
    const { node } = operand;
    const oldParent = file.parentOf(node);
    // In a plugin's own syntax, a `new T` that comes to stand before `(` is being given its arguments.
    if (node.kind === 'NewExpression' && parent.kind === 'CallExpression' && oldParent && isCustom(oldParent))
      return false;
    const isLoosened = isStatement(node)
      ? needsBraces([node], slot, (child) => parents.get(child))
      : needsParentheses(node, parent, slot) &&
        !(parent.kind === oldParent?.kind && needsParentheses(node, oldParent, node));
    if (isLoosened) found.push({ start: slot.start, loose: [operand, isStatement(node) ? BRACES : PARENTHESES] });
    return false;
  };
  for (const root of roots) walk(root, visit);
  return found.sort((a, b) => b.start - a.start).map(({ loose }) => loose);
}

/** `edits`, with brackets around them and all of `range`. */
function enclosed(edits: readonly Edit[], { start, end }: Range, [open, close]: Brackets): Edit[] {
  const result = [...edits];
  if (result[0]!.start <= start) result[0] = spliced(result[0]!, 0, open);
  else result.unshift({ start, end: start, text: open });
  const last = result.pop()!;
  if (last.end >= end) result.push(spliced(last, last.text.length, close));
  else result.push(last, { start: end, end, text: close, isClosing: true });
  return result;
}
