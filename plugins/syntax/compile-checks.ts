import type { Node, SourceFile } from 'dmeta';

/** Whether the site is in an `is(…)` or a `__traits(compiles, …)`, where code that doesn't compile is valid D. */
export function isInCompileCheck(site: Node, file: SourceFile): boolean {
  return [...file.ancestorsOf(site)].some(
    (node) => node.kind === 'IsExpression' || (node.kind === 'TraitsExpression' && node.name.text === 'compiles'),
  );
}
