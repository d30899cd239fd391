// What dub compiles in one configuration of a package.
import fs from 'node:fs';
import path from 'node:path';
import { isFile, isFolder } from '../files/read';
import { isInside } from '../messages/paths';
import { UserError } from '../messages/user-error';
import { isGlob, matchesGlob } from './glob';
import { valuesOf, type Dependency, type Setting } from './recipe';

const MODULE_FILE_FLAG = /^(?:--?mv|-fmodule-file)=([\w.]+)=(.+)$/;

/** The settings of all platforms count together, since a rewrite must hold on each. Paths are absolute. */
export class Configuration {
  readonly isProgram: boolean;
  readonly sourcePaths: readonly string[];
  readonly importPaths: readonly string[];
  /** The files or folders that compiler flags give to modules or packages. */
  readonly moduleFiles: ReadonlyMap<string, string>;
  /** Patterns relative to the package's folder. */
  private readonly listed: readonly string[];
  private readonly excluded: readonly string[];

  constructor(
    readonly name: string,
    private readonly folder: string,
    readonly settings: readonly Setting[],
    readonly dependencies: readonly Dependency[],
  ) {
    const flags = valuesOf(this, 'dflags');
    const patterns = (...keys: string[]) =>
      keys.flatMap((key) => this.resolve(valuesOf(this, key))).map((file) => path.relative(folder, file));
    this.isProgram = valuesOf(this, 'targetType').at(-1) === 'executable';
    this.sourcePaths = this.resolve(valuesOf(this, 'sourcePaths'));
    this.importPaths = this.resolve([
      ...valuesOf(this, 'importPaths'),
      ...flags.flatMap((flag) => /^-I=?(.+)/.exec(flag)?.[1] ?? []),
    ]);
    this.moduleFiles = new Map(
      flags.flatMap((flag) => {
        const [, module, file] = MODULE_FILE_FLAG.exec(flag) ?? [];
        return this.resolve(file ? [file] : []).map((resolved) => [module!, resolved] as const);
      }),
    );
    this.listed = patterns('sourceFiles', 'mainSourceFile');
    this.excluded = patterns('excludedSourceFiles');
  }

  /** Whether dub names the file to the compiler on some platform. It need not exist. */
  takes(file: string): boolean {
    const isUnder = (folder: string) =>
      isInside(folder, file) && !/(^|[\\/])\./.test(path.relative(folder, file)) && file.endsWith('.d');
    return this.sourcePaths.some(isUnder) || this.matches(file, this.listed);
  }

  /** As `takes`, less the files that any platform leaves out. */
  compiles(file: string): boolean {
    return this.takes(file) && !this.matches(file, this.excluded);
  }

  /** Whether the file's code may be part of the build in any way: also as an import, a mixed-in text or an injected source. */
  uses(file: string): boolean {
    const folders = [...this.importPaths, ...this.resolve(valuesOf(this, 'stringImportPaths'))];
    const others = this.resolve(valuesOf(this, 'injectSourceFiles')).map((name) => path.relative(this.folder, name));
    return this.takes(file) || folders.some((folder) => isInside(folder, file)) || this.matches(file, others);
  }

  /** The same on each platform that its settings name, and on any other. */
  byPlatform(): Configuration[] {
    const platforms = new Set(['', ...this.settings.map(({ platform }) => platform)]);
    return [...platforms].map((one) => {
      const settings = this.settings.filter(
        ({ key, platform }) => [one, ''].includes(platform) || key === 'excludedSourceFiles',
      );
      return settings.length === this.settings.length
        ? this
        : new Configuration(this.name, this.folder, settings, this.dependencies);
    });
  }

  /** The D files on disk that it compiles. */
  sourceFiles(): string[] {
    const listed = this.listed.flatMap((pattern) => {
      const fixed = pattern.replace(/[^\\/]*[*?[{].*/, '');
      return isGlob(pattern) ? filesBelow(path.resolve(this.folder, fixed)) : path.resolve(this.folder, pattern);
    });
    return [...new Set([...this.sourcePaths.flatMap(filesBelow), ...listed])]
      .filter((file) => /\.di?$/.test(file) && this.compiles(file) && isFile(file))
      .sort();
  }

  /** The paths among `values` whose variables are known without running dub. */
  resolve(values: readonly string[]): string[] {
    const paths = values.flatMap((value) => {
      let isKnown = true;
      const expanded = value.replace(/\$(?:\$|(\w+)|\{(\w+)\})/g, (_, bare?: string, braced?: string) => {
        const name = bare ?? braced;
        const meaning = name === undefined ? '$' : /^(ROOT_)?PACKAGE_DIR$/.test(name) ? this.folder : process.env[name];
        isKnown &&= meaning !== undefined;
        return meaning ?? '';
      });
      return isKnown ? path.resolve(this.folder, expanded.replaceAll('\\', '/')) : [];
    });
    return [...new Set(paths)];
  }

  private matches(file: string, patterns: readonly string[]): boolean {
    const relative = path.relative(this.folder, file);
    return patterns.some((pattern) => matchesGlob(relative, pattern));
  }
}

function filesBelow(folder: string): string[] {
  try {
    return isFolder(folder)
      ? fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => path.join(folder, name))
      : [];
  } catch (error) {
    if (UserError.from(error)) return [];
    throw error;
  }
}
