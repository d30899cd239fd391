// What can keep the support module from iterating a struct or class as the keyword does.
import { find, isAggregate, type Definition, type Names, type Node, type SourceFile, type TypeInfo } from 'dmeta';
import type { Loop } from './loop';

function isHidden({ node, attributes }: Definition): boolean {
  const needsArguments = node.kind === 'FunctionDeclaration' && node.parameters.items.length > 0;
  return !needsArguments && attributes.some((name) => ['private', 'package', 'protected'].includes(name));
}

/** Whether a loop would use a member that only this module may call. */
function hasHiddenProtocol(owner: Pick<Definition, 'file' | 'node'>, names: Names): boolean {
  const used = ['opSlice', 'opIndex', ...(names.membersOf(owner, 'back')?.length ? ['back', 'empty', 'popBack'] : [])];
  return used.some((name) => names.membersOf(owner, name)?.some(isHidden));
}

const filesWithHiddenProtocol = new WeakMap<SourceFile, boolean>();

function declaresHiddenProtocol(file: SourceFile, names: Names): boolean {
  let found = filesWithHiddenProtocol.get(file);
  if (found === undefined) {
    const offsets = Array.from(file.text.matchAll(/(?<!\.)\b(opSlice|opIndex|popBack)\b/g), ({ index }) => index);
    const holdsName = ({ start, end }: Node) => offsets.some((offset) => start <= offset && offset < end);
    const isHiding = (node: Node) =>
      isAggregate(node) && node.name !== null && holdsName(node) && hasHiddenProtocol({ file, node }, names);
    found = find(file.tree, isHiding, holdsName) !== undefined;
    filesWithHiddenProtocol.set(file, found);
  }
  return found;
}

/** Whether this is surely a type that gives the loop its own variables, and never an array's index. */
export function iteratesItself(type: TypeInfo, names: Names): boolean {
  if (type.kind !== 'aggregate') return false;
  const count = (name: string) => names.membersOf(type.definition, name)?.length;
  return Boolean(
    count('opApplyReverse') ||
    (count('back') && ['opSlice', 'opIndex', 'alias this'].every((name) => count(name) === 0)),
  );
}

/** The reason to leave a loop over something that isn't known to be an array, if there is one. */
export function obstacleIn(
  { context: { file, names }, index }: Loop,
  type: TypeInfo,
  isTemporary: boolean,
): string | undefined {
  if (type.kind !== 'aggregate') {
    return declaresHiddenProtocol(file, names)
      ? 'the type may be one of this file whose `back` or `[]` is not public'
      : undefined;
  }
  const has = (name: string) => Boolean(names.membersOf(type.definition, name)?.length);
  const lacks = (name: string) => names.membersOf(type.definition, name)?.length === 0;
  if (isTemporary && has('~this')) return 'passing this temporary to a function would run its destructor once more';
  if (has('opApplyReverse')) return undefined;
  if (hasHiddenProtocol(type.definition, names))
    return 'what the loop calls is not public, so a library cannot call it';
  if (has('opSlice') || has('opIndex')) return undefined;
  if (has('back') && lacks('alias this') && (lacks('empty') || lacks('popBack'))) {
    return "the range's `empty` or `popBack` is a free function, which a library cannot see";
  }
  const forwardsToSequence = names.membersOf(type.definition, 'alias this')?.some(({ node, file: home }) => {
    return node.kind === 'AliasThis' && ['sequence', 'unknown'].includes(names.meaningOf(node.target, home).kind);
  });
  return forwardsToSequence
    ? `the type stands for a sequence through \`alias this\`; loop over its ${index ? 'fields' : 'sequence'} by name`
    : undefined;
}
