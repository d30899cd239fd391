// What a loop's body does that limits how the loop can be rewritten.
import { contains, holds, isFunction, isLoop, staysInFunction, walk, type BreakStatement, type Node } from 'dmeta';
import type { Loop } from './loop';

/** Whether a nested function uses a variable of the loop. It could outlive a turn, and see where variables are kept. */
export function capturesVariable({ node: loop, context: { names, file } }: Loop): boolean {
  const captures = (nested: Node, use: Node): boolean => {
    if (use.kind === 'MixinExpression' || use.kind === 'MixinDeclaration') return true;
    if (use.kind !== 'Identifier') return false;
    const definitions = names.definitionsOf(use);
    if (!definitions)
      return holds(loop, (node) => node.kind === 'Name' && node.text === use.text && !contains(nested, node));
    return definitions.some(
      (found) => found.file === file && contains(loop, found.node) && !contains(nested, found.node),
    );
  };
  return holds(loop.body, (nested) => isFunction(nested) && holds(nested, (use) => captures(nested, use)));
}

const TIED_TO_FUNCTION = ['__FUNCTION__', '__PRETTY_FUNCTION__', 'alloca', '_argptr', '_arguments', 'setjmp'];

/** The first thing in the body that would notice if the body became a delegate, or stopped being one. */
export function useOfOwnFunction({ node: loop }: Loop): string | undefined {
  let found: string | undefined;
  walk(loop.body, (node) => {
    if ((node.kind === 'Identifier' || node.kind === 'KeywordLiteral') && TIED_TO_FUNCTION.includes(node.text))
      found ??= node.text;
    if (node.kind === 'AsmStatement') found ??= 'asm';
    if (node.kind === 'TraitsExpression' && node.name.text === 'parent') found ??= '__traits(parent)';
  });
  return found;
}

/** Whether the body does what the compiler allows in a loop, but rejects or reads otherwise in a delegate. */
export function resistsDelegate({ node: loop, context: { file } }: Loop): boolean {
  let jumpsToOuterCase = false;
  walk(loop.body, (node) => {
    jumpsToOuterCase ||= node.kind === 'GotoStatement' && node.target.kind === 'Keyword';
    return node.kind !== 'SwitchStatement';
  });
  // A constructor's assignments may be initializations, even of `immutable` data.
  const isInConstructor = [...file.ancestorsOf(loop)].find(isFunction)?.kind === 'Constructor';
  const isLoopVariable = (node: Node) =>
    loop.variables.some((variable) => 'name' in variable && file.textOf(variable.name) === file.textOf(node));
  const initializes = (node: Node) =>
    node.kind === 'AssignExpression' && node.operator === '=' && !isLoopVariable(node.left);
  return jumpsToOuterCase || (isInConstructor && holds(loop.body, initializes));
}

/** The `break`s without a label that end this loop. Undefined if a string mixin could hold one more. */
export function plainBreaks({ node: loop }: Loop): BreakStatement[] | undefined {
  const breaks: BreakStatement[] = [];
  let hasMixin = false;
  walk(loop.body, (node) => {
    if (node.kind === 'BreakStatement' && !node.label) breaks.push(node);
    hasMixin ||= node.kind === 'MixinDeclaration';
    return !isLoop(node) && node.kind !== 'SwitchStatement' && staysInFunction(node);
  });
  return hasMixin ? undefined : breaks;
}

export function mentions(root: Node, name: string): boolean {
  return holds(root, (node) => node.kind === 'Identifier' && node.text === name);
}
