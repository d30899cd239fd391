// `$` is the length of what the nearest brackets around it index, so moving either can change what it means.
import type { Node } from '../syntax/nodes';
import { lastAtOrBefore, lastStartingBy, type Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { walk } from '../syntax/walk';
import { newStartsOf } from './edit';
import type { Proposal } from './round';
import type { Selection } from './select';

function indexedBy(node: Node): Node | undefined {
  return node.kind === 'IndexExpression' ? node.object : node.kind === 'ArrayType' ? node.element : undefined;
}

/** For each of the sorted `offsets` that holds a `$`, what that is the length of. */
function arraysAt(file: SourceFile, offsets: readonly number[]): Map<number, Node | undefined> {
  const arrays = new Map<number, Node | undefined>();
  const holdsOne = ({ start, end }: Range) => (offsets[lastAtOrBefore(offsets, end - 1)] ?? -1) >= start;
  walk(file.tree, (node) => {
    if (!holdsOne(node)) return false;
    if (node.kind === 'KeywordLiteral') arrays.set(node.start, arrays.get(node.start));
    const array = indexedBy(node);
    // Inner brackets are visited later, and so have the last word.
    if (array) {
      for (let index = lastAtOrBefore(offsets, array.end - 1) + 1; offsets[index]! < node.end; index++)
        arrays.set(offsets[index]!, array);
    }
    return true;
  });
  return arrays;
}

/** The rewrites after which a `$` that they keep or copy means another array, or none. */
export function movingDollars(
  before: SourceFile,
  after: SourceFile,
  { accepted, edits, owners }: Selection,
  newOffsetOf: (offset: number) => number | undefined,
): Proposal[] {
  const dollars: number[] = [];
  for (let at = -1; (at = before.text.indexOf('$', at + 1)) >= 0;) if (isDollar(before, at)) dollars.push(at);
  if (dollars.length === 0) return [];
  const within = ({ start, end }: Range) =>
    dollars.slice(lastAtOrBefore(dollars, start - 1) + 1, lastAtOrBefore(dollars, end - 1) + 1);

  const moves: { from: number; to: number; by?: Proposal }[] = [];
  let reach = 0;
  for (const { start, end } of accepted.map(({ host }) => host).sort((a, b) => a.start - b.start)) {
    for (const from of within({ start: Math.max(start, reach), end }))
      moves.push({ from, to: newOffsetOf(from) ?? -1 });
    reach = Math.max(reach, end);
  }
  newStartsOf(edits).forEach((newStart, index) => {
    for (const copy of edits[index]!.copies ?? [])
      for (const from of within(copy))
        moves.push({ from, to: newStart + copy.at + from - copy.start, by: owners[index] });
  });
  const kept = moves.filter(({ to }) => to >= 0 && isDollar(after, to));
  const sorted = (key: 'from' | 'to') => kept.map((move) => move[key]).sort((a, b) => a - b);
  const [oldArrays, newArrays] = [arraysAt(before, sorted('from')), arraysAt(after, sorted('to'))];

  return kept.flatMap(({ from, to, by }) => {
    const [old, now] = [oldArrays.get(from), newArrays.get(to)];
    if (!old) return [];
    const hasSameBracket = now && newOffsetOf(before.tokenAfter(old).start) === after.tokenAfter(now).start;
    if (hasSameBracket || (now && spelling(before, old) === spelling(after, now))) return [];
    if (by) return [by];
    // The `$` has stayed, so the fault is with a rewrite around it that edits between it and its array.
    const suspects: Proposal[] = [];
    for (let index = lastStartingBy(edits, from); index >= 0 && edits[index]!.end >= old.end; index--) {
      const owner = owners[index];
      if (owner && owner.host.end > from) suspects.push(owner);
    }
    return suspects;
  });
}

function isDollar(file: SourceFile, offset: number): boolean {
  const { kind, start } = file.tokenAfter({ start: offset, end: offset });
  return kind === '$' && start === offset;
}

function spelling(file: SourceFile, node: Node): string {
  while (node.kind === 'ParenthesizedExpression') node = node.expression;
  return file
    .tokensIn(node)
    .map((token) => file.textOf(token))
    .join(' ');
}
