// Which names a string mixin, or a plugin's node, may declare.
import { isCustom, isFunction } from '../syntax/categories';
import type { MixinDeclaration, Node } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { holds, walk } from '../syntax/walk';
import { wordsIn } from './constant-text';
import type { Evaluator } from './evaluator';
import type { MixinEntry } from './scope';

export function mayDeclare(e: Evaluator, file: SourceFile, node: MixinEntry['node'], name: string): boolean {
  if (isCustom(node)) return spellsDeclaredName(file, node, name);
  if (node.kind !== 'MixinDeclaration') return false;
  const words = e.remembered(node, undefined, () => wordsOf(e, file, node));
  return words?.has(/\bthis\b/.test(name) ? 'this' : name) ?? true;
}

const CONSTANT_PARTS = [
  'StringLiteral',
  'Identifier',
  'BinaryExpression',
  'ParenthesizedExpression',
  'MemberExpression',
  'Name',
];

/** Only constant text can be read, and an inner mixin or import could declare anything. */
function wordsOf(e: Evaluator, file: SourceFile, node: MixinDeclaration): ReadonlySet<string> | undefined {
  if (node.arguments.some((part) => holds(part, ({ kind }) => !CONSTANT_PARTS.includes(kind)))) return undefined;
  const words = wordsIn(node.arguments.map((part) => e.meaningOf(file, part)));
  return words?.has('mixin') || words?.has('import') ? undefined : words;
}

/** Whether `name` is declared anywhere in a plugin's node, outside a function. */
function spellsDeclaredName(file: SourceFile, root: Node, name: string): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= node.kind === 'Name' && node.text === name && file.parentOf(node)?.kind !== 'MemberExpression';
    return !found && !(node.kind === 'BlockStatement' && isFunction(file.parentOf(node)!));
  });
  return found;
}
