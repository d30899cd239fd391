// What ties an array to the function it is in: `inout` and `scope`.
import { isFunction, type Node } from 'dmeta';
import type { Loop } from './loop';

/** Elsewhere `inout` comes from a function's result, where the call has replaced it by another qualifier. */
export function isInInoutFunction({ node: loop, context: { file, names } }: Loop): boolean {
  return [...file.ancestorsOf(loop)].filter(isFunction).some((outer) => {
    if (/\binout\b/.test(file.textOf(outer))) return true;
    const overloads = names.lookup(outer.kind === 'FunctionDeclaration' ? outer.name.text : 'this', outer);
    return overloads?.some(({ node, attributes }) => node === outer && attributes.includes('inout')) ?? true;
  });
}

/** Whether the array is declared `scope`, or may be a static array or a slice of one. */
export function maybeScope(loop: Loop, node: Node, depth = 0): boolean {
  const { file, names } = loop.context;
  const meaning = names.valueOf(node);
  if (meaning.kind === 'value' && meaning.type.kind === 'staticArray') return true;
  if (node.kind === 'IndexExpression')
    return node.arguments.every(({ kind }) => kind === 'Interval') && maybeScope(loop, node.object, depth);
  if (node.kind === 'MemberExpression') return node.object !== null && maybeScope(loop, node.object, depth);
  return (names.definitionsOf(node) ?? []).some(({ node: declared, file: home, attributes }) => {
    if (attributes.includes('scope') || attributes.includes('in')) return true;
    const initializer = home === file && declared.kind === 'Declarator' ? declared.initializer : null;
    return initializer !== null && depth < 4 && maybeScope(loop, initializer, depth + 1);
  });
}
