// Finds the files of imported modules.
import path from 'node:path';
import { UserError } from '../messages/user-error';
import type { ModuleLoader } from '../scope/definition';
import type { Grammar } from '../syntax/hooks';
import { declaredModuleName } from '../syntax/module-name';
import { SourceFile, tryParse } from '../syntax/source-file';
import { compilerImportPaths } from './compiler-imports';
import { isFile, readTextFile } from './read';

/** The folder from which a file's module name is its path: `source` for `a.b` in `source/a/b.d`. */
export function importRootOf(file: string, moduleName: string): string {
  const packages = moduleName.split('.');
  if (!/^package\.di?$/.test(path.basename(file))) packages.pop();
  let root = path.dirname(file);
  for (const name of packages.reverse()) {
    if (path.basename(root) !== name) break;
    root = path.dirname(root);
  }
  return root;
}

export function moduleNameOf(file: string, text: string): string {
  return declaredModuleName(text) || path.parse(file).name;
}

export function findModule(moduleName: string, roots: readonly string[]): string | undefined {
  const base = moduleName.split('.');
  return roots
    .map((root) => path.join(root, ...base))
    .flatMap((stem) => [`${stem}.di`, `${stem}.d`, path.join(stem, 'package.di'), path.join(stem, 'package.d')])
    .find(isFile);
}

export function locateStandardModule(moduleName: string): string | undefined {
  return findModule(moduleName, compilerImportPaths());
}

/** With this much source parsed, the cache starts afresh, so that memory doesn't grow with the size of a run. */
const MAX_CHARACTERS = 8_000_000;

/** Parses imported modules on demand. */
export class ModuleCache {
  private readonly byGrammar = new Map<Grammar, Map<string, SourceFile | undefined>>();
  private characters = 0;

  /** A loader keeps what it has loaded, so that one file's work always sees the same trees. */
  loaderFor(locate: (moduleName: string) => string | undefined, grammar: Grammar): ModuleLoader {
    if (this.characters > MAX_CHARACTERS) {
      this.byGrammar.clear();
      this.characters = 0;
    }
    const loaded = new Map<string, SourceFile | undefined>();
    return (moduleName) => {
      if (!loaded.has(moduleName)) {
        const found = locate(moduleName);
        loaded.set(moduleName, found === undefined ? undefined : this.parse(found, grammar));
      }
      return loaded.get(moduleName);
    };
  }

  /** A module that can't be read is unknown, not an error: if it is among the inputs it is reported there. */
  parse(file: string, grammar: Grammar): SourceFile | undefined {
    const parsed = this.byGrammar.get(grammar) ?? new Map<string, SourceFile | undefined>();
    this.byGrammar.set(grammar, parsed);
    if (!parsed.has(file)) {
      let result;
      try {
        // Name resolution reads a module's declarations, and hardly ever its function bodies.
        result = tryParse(file, readTextFile(file).text, grammar, { skipsCheck: () => true });
      } catch (error) {
        if (!UserError.from(error)) throw error;
      }
      this.characters += result instanceof SourceFile ? result.text.length : 0;
      parsed.set(file, result instanceof SourceFile ? result : undefined);
    }
    return parsed.get(file);
  }
}
