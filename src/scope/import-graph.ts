// The modules that a file depends on.
import type { SourceFile } from '../syntax/source-file';
import { findAll } from '../syntax/walk';
import type { ModuleLoader } from './definition';

const importsByFile = new WeakMap<SourceFile, readonly string[]>();

function importsOf(file: SourceFile): readonly string[] {
  if (!importsByFile.has(file))
    importsByFile.set(
      file,
      findAll(file.tree, 'Import').map(({ module }) => module.text),
    );
  return importsByFile.get(file)!;
}

/** Whether `start`, or a module that it imports at any remove, holds `word`. */
export function reachesWord(start: SourceFile, load: ModuleLoader, word: string): boolean {
  const files = new Set([start]);
  for (const file of files) {
    if (file.text.includes(word)) return true;
    for (const name of importsOf(file)) files.add(load(name, true) ?? start);
  }
  return false;
}
