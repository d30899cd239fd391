// A recipe that runs `dmeta build` names the lowered copy to dub. What dmeta needs to know is where the sources are.
import { valuesOf, type Setting } from './recipe';

const BUILD_COMMAND = /\bdmeta(?:\.js)?"?\s+build\s(.*?)--out-dir[\s=]+("[^"]*"|\S+)/;

/** The settings as they would be if dub compiled the sources themselves. */
export function withoutLowering(settings: readonly Setting[]): readonly Setting[] {
  const [, given, outDir] = BUILD_COMMAND.exec(valuesOf({ settings }, 'preGenerateCommands').join('\n')) ?? [];
  if (outDir === undefined) return settings;
  const plain = (word: string) => word.replaceAll('"', '').replace(/^\$\{?PACKAGE_DIR\}?\//, '');
  const values = (given!.match(/"[^"]*"|\S+/g) ?? []).filter((word) => !word.startsWith('-')).map(plain);
  const isCopy = (value: string) => plain(value).replace('[.]', '.').startsWith(plain(outDir));
  return [
    ...['sourcePaths', 'importPaths'].map((key) => ({ key, platform: '', values })),
    ...settings.map((setting) => ({ ...setting, values: setting.values.filter((value) => !isCopy(value)) })),
  ];
}
