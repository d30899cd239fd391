// Keeps tables of aliases, and parameters that span lines, in their columns.
import {
  childrenOf,
  type Code,
  type Declarator,
  type Editor,
  type Node,
  type OldAliasDeclaration,
  type Range,
  type SourceFile,
} from 'dmeta';
import { keywordOf, obstacle, targetOf, type Target } from './target';

interface Columns {
  /** What the first name is padded to. */
  readonly nameWidth: number;
  /** The spaces before a trailing comment, and how many there should be. */
  readonly commentGap?: Range & { readonly width: number };
}

const LINE_WIDTH = 120;
const tables = new WeakMap<Node, Map<Node, Columns>>();

export function columnsOf(node: OldAliasDeclaration, file: SourceFile): Columns {
  const parent = file.parentOf(node)!;
  if (!tables.has(parent)) tables.set(parent, new Map(runsIn(parent, file).flatMap((run) => layOut(run, file))));
  return tables.get(parent)!.get(node) ?? { nameWidth: 0 };
}

/** Groups the one-line aliases that follow each other with their names in one column. */
function runsIn(parent: Node, file: SourceFile): OldAliasDeclaration[][] {
  const runs: OldAliasDeclaration[][] = [];
  const nameColumn = ({ declarators }: OldAliasDeclaration) => columnAt(declarators[0]!.start, file);
  for (const node of childrenOf(parent)) {
    if (node.kind !== 'OldAliasDeclaration' || file.textOf(node).includes('\n') || obstacle(node, file)) continue;
    const last = runs.at(-1)?.at(-1);
    const isNextLine = last && /^.*\r?\n[ \t]*$/.test(file.text.slice(last.end, node.start));
    if (isNextLine && nameColumn(last) === nameColumn(node)) runs.at(-1)!.push(node);
    else runs.push([node]);
  }
  return runs;
}

function layOut(run: readonly OldAliasDeclaration[], file: SourceFile): [Node, Columns][] {
  // Without padding, names share a column only by chance.
  const isTable = run.some(({ type, declarators }) =>
    /^(\t|\s\s)/.test(file.text.slice(type.end, declarators[0]!.start)),
  );
  const nameWidth =
    isTable && run.length > 1
      ? run.reduce((width, { declarators }) => Math.max(width, declarators[0]!.name.text.length), 0)
      : 0;
  const rows = run.map((node) => {
    const [comment] = file.commentsIn({ start: node.end, end: file.tokenAfter(node).start });
    const gap = comment &&
      /^ +$/.test(file.text.slice(node.end, comment.start)) && { start: node.end, end: comment.start };
    return { node, gap, column: gap && columnAt(gap.end, file), end: newEndColumn(node, nameWidth, file) };
  });
  // For each column of comments: how many stand in it, and where they must move to clear the longest row.
  const columns = new Map<number, { count: number; moved: number }>();
  for (const { column, end } of rows) {
    if (!column) continue;
    const { count = 0, moved = column } = columns.get(column) ?? {};
    columns.set(column, { count: count + 1, moved: Math.max(moved, end + 1) });
  }
  return rows.map(({ node, gap, column, end }) => {
    const peers = column && columns.get(column);
    if (!gap || !peers || (peers.count === 1 && gap.end - gap.start <= 2)) return [node, { nameWidth }];
    return [node, { nameWidth, commentGap: { ...gap, width: peers.moved - end } }];
  });
}

function newEndColumn(node: OldAliasDeclaration, nameWidth: number, file: SourceFile): number {
  const padding = Math.max(0, nameWidth - node.declarators[0]!.name.text.length);
  const width = node.declarators.reduce((sum, item) => sum + bindingWidth(node, item, file) + ', '.length, padding - 1);
  return columnAt(file.tokenAfter(keywordOf(node, file)).start, file) + width;
}

function bindingWidth(node: OldAliasDeclaration, declarator: Declarator, file: SourceFile): number {
  return `${declarator.name.text} = ${textOf(targetOf(node, declarator), file)}`.length;
}

/** Breaks the lines that repeating the target makes too long, and tells if there are any. The first name goes at `start`. */
export function wrapList(node: OldAliasDeclaration, start: number, file: SourceFile, edit: Editor): boolean {
  let hasWrapped = false;
  let column = 0;
  let margin = 0;
  for (const [index, declarator] of node.declarators.entries()) {
    const width = bindingWidth(node, declarator, file) + ', '.length;
    const gap = { start: file.tokenBefore(declarator)!.end, end: declarator.start };
    if (index === 0 || edit.startsLine(declarator))
      column = margin = columnAt(index === 0 ? start : declarator.start, file);
    else if (column + width - 1 > LINE_WIDTH && file.commentsIn(gap).length === 0) {
      const line = file.text.slice(gap.start - columnAt(gap.start, file), gap.start);
      edit.replace(gap, `\n${' '.repeat(Math.max(0, margin - line.search(/\S/)))}`);
      [column, hasWrapped] = [margin, true];
    }
    column += width;
  }
  return hasWrapped;
}

/** Indents the lines of `target` that hang under one of its parentheses, when `headWidth` characters precede it at `start`. */
export function keepAligned(target: Target, start: number, headWidth: number, file: SourceFile): Code {
  let column = columnAt(start, file) + headWidth;
  return target.map((part) => {
    const newColumn = column;
    column += textOf([part], file).length;
    if (typeof part === 'string' || !file.textOf(part).includes('\n')) return part;
    const shift = newColumn - columnAt(part.start, file);
    const tokens = file.tokensIn(part);
    const firstLineEnd = file.text.indexOf('\n', part.start);
    const opens = tokens.filter(
      ({ kind, end }) => kind === '(' && file.tokenAfter({ start: end, end }).start < firstLineEnd,
    );
    const hangs = new Set(opens.map((open) => columnAt(file.tokenAfter(open).start, file)));
    const pieces: Code[] = [];
    let copied = part.start;
    for (const { start: at } of tokens.filter((token) => token.start > firstLineEnd)) {
      const indent = columnAt(at, file);
      if (!hangs.has(indent) || !/^ +$/.test(file.text.slice(at - indent, at))) continue;
      pieces.push({ start: copied, end: at - indent }, ' '.repeat(Math.max(0, indent + shift)));
      copied = at;
    }
    return [pieces, { start: copied, end: part.end }];
  });
}

function textOf(target: Target, file: SourceFile): string {
  return target.map((part) => (typeof part === 'string' ? part : file.textOf(part))).join('');
}

function columnAt(offset: number, { text }: SourceFile): number {
  return offset - text.lastIndexOf('\n', offset - 1) - 1;
}
