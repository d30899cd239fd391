// Runs the command's bundle from V8's code cache. Compiling it would be a third of a small run's own time.
import fs from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';

const BUNDLE = path.join(__dirname, '..', '..', 'bundle', 'main.js');
// V8's own check of a cache would let one from another platform through, and a package can travel.
const CACHE = `${BUNDLE}.${process.version}-${process.platform}-${process.arch}.cache`;

type Exports = typeof import('./main');

/**
 * Without a cache that fits, V8 compiles as usual. The build calls `saveCache` after a run, so that the cache holds
 * the functions which a run needs.
 */
export function loadBundle(): Exports & { saveCache(): void } {
  const script = new Script(fs.readFileSync(BUNDLE, 'utf8'), {
    filename: BUNDLE,
    cachedData: fs.existsSync(CACHE) ? fs.readFileSync(CACHE) : undefined,
  });
  const module = { exports: {} as Exports };
  const run = script.runInThisContext() as (...surroundings: unknown[]) => void;
  // Code in a `Script` can't use `import()` itself.
  run(module, require, BUNDLE, path.dirname(BUNDLE), (specifier: string) => import(specifier));
  return { ...module.exports, saveCache: () => fs.writeFileSync(CACHE, script.createCachedData()) };
}
