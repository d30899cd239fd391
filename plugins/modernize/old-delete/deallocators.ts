// A type could declare `delete(void* p)`, which the operator then called instead of freeing the memory.
import { find, type Context, type Node, type SourceFile } from 'dmeta';

const runHasDeallocator = new WeakMap<SourceFile, boolean>();

/** Any class may be the base of one that has a deallocator, so one in the run puts all objects in doubt. */
export function mayHaveDeallocator(operand: Node | undefined, context: Context): boolean {
  const { file, names } = context;
  const meaning = operand && names.valueOf(operand);
  if (meaning?.kind === 'value') {
    const { kind } = meaning.type.kind === 'pointer' ? meaning.type.element : meaning.type;
    if (kind !== 'aggregate' && kind !== 'unknown') return false;
  }
  if (!runHasDeallocator.has(file)) {
    const isDeallocator = (node: Node) => node.kind === 'Allocator' && node.keyword.text === 'delete';
    runHasDeallocator.set(
      file,
      [...context.filesWith('delete')].some((other) => find(other.file.tree, isDeallocator)),
    );
  }
  return runHasDeallocator.get(file)!;
}
