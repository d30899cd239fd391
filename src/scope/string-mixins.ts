// Which names a string mixin, or a plugin's node, may declare.
import { isCustom, isFunction } from '../syntax/categories';
import type { MixinDeclaration, Node } from '../syntax/nodes';
import { SourceFile, tryParse } from '../syntax/source-file';
import { holds, walk } from '../syntax/walk';
import { textOfLiteral, wordsIn } from './constant-text';
import type { Evaluator } from './evaluator';
import { canBeSpelled, piecesOf } from './generated-code';
import type { MixinEntry, Scope } from './scope';
import { scopeOf } from './scope-of';

export function mayDeclare(e: Evaluator, file: SourceFile, node: MixinEntry['node'], name: string): boolean {
  if (isCustom(node)) return spellsDeclaredName(file, node, name);
  if (node.kind !== 'MixinDeclaration') return false;
  // What the mixin's text is made from must be there before the mixin is.
  return e.remembered(node, noName, () => namesOf(e, file, node), anyName)(name);
}

type NameTest = (name: string) => boolean;

const anyName: NameTest = () => true;
const noName: NameTest = () => false;

/** The text is parsed if it is written out, else its words are read, else the code that generates it. */
function namesOf(e: Evaluator, file: SourceFile, { arguments: parts }: MixinDeclaration): NameTest {
  const scope = parts.length === 1 ? scopeOfLiteral(file, parts[0]!) : undefined;
  if (scope) return scope.mixins.length + scope.imports.length > 0 ? anyName : (name) => scope.names.has(name);
  const wordFor = (name: string) => (/\bthis\b/.test(name) ? 'this' : name);
  const isCall = parts.some((part) =>
    holds(part, ({ kind }) => kind === 'CallExpression' || kind === 'TemplateInstance'),
  );
  const words = isCall ? undefined : wordsIn(parts.map((part) => e.meaningOf(file, part)));
  // An inner mixin or import could declare anything.
  if (words) return words.has('mixin') || words.has('import') ? anyName : (name) => words.has(wordFor(name));
  const pieces = piecesOf(e, file, parts);
  return pieces ? (name) => canBeSpelled(wordFor(name), pieces) : anyName;
}

function scopeOfLiteral(file: SourceFile, part: Node): Scope | undefined {
  const text = part.kind === 'StringLiteral' && !part.text.includes('\\') ? textOfLiteral(part) : undefined;
  const parsed = text === undefined ? undefined : tryParse(file.path, text, file.grammar);
  return parsed instanceof SourceFile ? scopeOf(parsed, parsed.tree)! : undefined;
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
