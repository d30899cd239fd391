// A recipe that runs `dmeta build` names the lowered copy to dub. What dmeta needs to know is where the sources are.
import { valuesOf, type Section, type Setting } from './recipe';

export const OUT_DIR = '.dub/lowered';
/** Below the output folder: what importers see in place of the originals, and what each configuration compiles. */
export const IMPORTED = 'import';
export const COMPILED = 'build';
export const TEST_RUNNER = 'dub_test_root.d';
/** An empty module in `COMPILED`. dub makes a test runner only if it knows of a source, and reads no package.d for it. */
export const PLACEHOLDER = 'package.d';
/** Every D file that the recipe names, but for those in .dub and dub's own test runner, whose path is absolute. */
export const ORIGINALS = '{[!/.],./}*.d';

const BUILD_COMMAND = /\bdmeta(?:\.js)?"?\s+build\s(.*?)--out-dir[\s=]+("[^"]*"|\S+)/;

export function runsBuild(section: Pick<Section, 'settings'>): boolean {
  return valuesOf(section, 'preGenerateCommands').some((command) => BUILD_COMMAND.test(command));
}

/** The settings as they would be if dub compiled the sources themselves. */
export function withoutLowering(settings: readonly Setting[]): readonly Setting[] {
  const [, given, outDir] = BUILD_COMMAND.exec(valuesOf({ settings }, 'preGenerateCommands').join('\n')) ?? [];
  const plain = (word: string) => word.replaceAll('"', '').replace(/^\$\{?PACKAGE_DIR\}?\//, '');
  const isCopy = (value: string) => plain(value).replace('[.]', '.').startsWith(folder);
  const folder = outDir === undefined ? OUT_DIR : plain(outDir);
  const without = (isAdded: (value: string) => boolean) =>
    settings.map((setting) => ({ ...setting, values: setting.values.filter((value) => !isAdded(value)) }));
  if (given === undefined) return without(isCopy);
  if (/(^|\s)--dub\b/.test(given)) return without((value) => isCopy(value) || value === ORIGINALS);
  // Without `--dub`, only the command names the source folders.
  const values = (given.match(/"[^"]*"|\S+/g) ?? []).filter((word) => !word.startsWith('-')).map(plain);
  return [...['sourcePaths', 'importPaths'].map((key) => ({ key, platform: '', values })), ...without(isCopy)];
}
