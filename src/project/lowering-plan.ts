// What a recipe needs so that dub compiles the lowered copy. Its own settings stay, and go on choosing the files.
import path from 'node:path';
import { isInside } from '../messages/paths';
import { UserError } from '../messages/user-error';
import { COMPILED, IMPORTED, ORIGINALS, OUT_DIR, PLACEHOLDER, TEST_RUNNER } from './lowering';
import type { DubPackage } from './package';
import { valuesOf } from './recipe';

/** A list is added to the setting, and a single value takes its place. */
export type Additions = Readonly<Record<string, string | readonly string[]>>;

export interface ConfigurationPlan {
  readonly name: string;
  readonly additions: Additions;
  /** For a new configuration: the one whose settings it starts with, less those that `additions` replace. */
  readonly copyOf?: string;
}

export interface LoweringPlan {
  readonly top: Additions;
  readonly configurations: readonly ConfigurationPlan[];
  /** The folders that go before these import paths. The originals stay behind them, for C files and plain D. */
  readonly loweredImports: (paths: readonly string[]) => string[];
}

export function planLowering(owner: DubPackage): LoweringPlan {
  refuseUnfit(owner);
  const { base, recipe, configurations } = owner;
  const copiesIn = (copy: string, folders: readonly string[]) =>
    folders
      .filter((folder) => isInside(owner.folder, folder))
      .map((folder) => path.posix.join(OUT_DIR, copy, relativeTo(owner, folder)));
  const loweredImports = (paths: readonly string[]) => copiesIn(IMPORTED, base.resolve(paths));
  const hasImports = recipe.settings.some(({ key, platform }) => key === 'importPaths' && !platform);
  const defaults = hasImports
    ? []
    : base.settings.find(({ key, platform }) => key === 'importPaths' && !platform)!.values;

  const plans = configurations.map((configuration): ConfigurationPlan => {
    const { name, isProgram } = configuration;
    if (name === 'unittest' && !isProgram) return { name, additions: testing(owner, name) };
    // `dub test --config` makes its own runner for a library, and names the modules by their import paths.
    const own = isProgram
      ? lowering(name)
      : {
          ...lowering(name, `${OUT_DIR}/${COMPILED}/${PLACEHOLDER}`),
          importPaths: copiesIn(`${COMPILED}/${name}`, configuration.importPaths),
        };
    if (recipe.configurations.length > 0) return { name, additions: own };
    // dub makes up configurations only for a recipe that has none, so they are written out.
    const [main] = valuesOf(configuration, 'mainSourceFile');
    const type = valuesOf(configuration, 'targetType').at(-1) ?? 'autodetect';
    const namesMain = isProgram && main !== undefined && valuesOf(base, 'mainSourceFile').length === 0;
    const additions = {
      targetType: type === 'autodetect' ? 'library' : type,
      ...(namesMain && { mainSourceFile: main.replaceAll(path.sep, '/') }),
      ...own,
    };
    return { name, additions };
  });
  if (!plans.some(({ name }) => name === 'unittest')) {
    const tested = configurations.find(({ isProgram }) => !isProgram) ?? configurations[0]!;
    if (valuesOf(tested, 'platforms').length > 0) {
      throw new UserError('which configuration `dub test` takes depends on the platform', {
        path: owner.file.path,
        help: 'add a configuration called "unittest", and run this again',
      });
    }
    plans.push({ name: 'unittest', copyOf: tested.name, additions: testing(owner, tested.name) });
  }
  const top: Additions = defaults.length > 0 ? { importPaths: [...loweredImports(defaults), ...defaults] } : {};
  return { top, configurations: plans, loweredImports };
}

/** docs/dub.md says why the files are named by this odd glob. */
function lowering(name: string, ...otherSources: string[]): Additions {
  return {
    preGenerateCommands: [`dmeta build "$PACKAGE_DIR" --dub=${name} --out-dir "$PACKAGE_DIR/${OUT_DIR}"`],
    excludedSourceFiles: [ORIGINALS],
    sourceFiles: [`[.]${OUT_DIR.slice(1)}/${COMPILED}/${name}/*.[d]`, ...otherSources],
  };
}

/** dub can't generate a test runner for files that aren't there yet, so `dmeta build` writes one. */
function testing({ name, recipe }: DubPackage, tested: string): Additions {
  const own = recipe.configurations.find((section) => section.name === 'unittest');
  return {
    targetType: 'executable',
    targetName: (own && valuesOf(own, 'targetName')[0]) ?? `${name.replace(/[.:]/g, '-')}-test-${tested}`,
    mainSourceFile: `${OUT_DIR}/${COMPILED}/unittest/${TEST_RUNNER}`,
    ...lowering('unittest'),
  };
}

function refuseUnfit(owner: DubPackage): void {
  const refuse = (text: string, help: string) => new UserError(text, { path: owner.file.path, help });
  const byHand = 'run `dmeta build` on the sources, and name its output in the recipe';
  if (
    valuesOf(owner.base, 'targetType').at(-1) === 'none' ||
    owner.configurations.every((each) => !each.sourceFiles()[0])
  )
    throw refuse('this package has no D sources of its own', 'run this in the folder of each package that has some');
  for (const configuration of owner.configurations) {
    const { name } = configuration;
    if (!/^\w[\w.+-]*$/.test(name))
      throw refuse(`the configuration "${name}" can't give its name to a folder`, 'use letters, digits, `-` and `_`');
    for (const value of ['sourcePaths', 'sourceFiles', 'mainSourceFile'].flatMap((key) =>
      valuesOf(configuration, key).filter((one) => key === 'sourcePaths' || /\.d$|\*$/.test(one)),
    )) {
      const [resolved] = configuration.resolve([value]);
      if (resolved === undefined) throw refuse(`only dub knows where "${value}" is`, byHand);
      if (path.isAbsolute(value) || !isInside(owner.folder, resolved))
        throw refuse(`"${value}" is not a path within the package`, byHand);
      if (relativeTo(owner, resolved).startsWith('.'))
        throw refuse(`"${value}" is hidden, like dub's own files`, byHand);
    }
    const own = owner.recipe.configurations.find((section) => section.name === name);
    if (name === 'unittest' && !configuration.isProgram && valuesOf(own!, 'mainSourceFile').length > 0)
      throw refuse('the configuration "unittest" has a main file but is no program', 'make it an "executable"');
  }
}

function relativeTo({ folder }: DubPackage, file: string): string {
  return path.relative(folder, file).replaceAll(path.sep, '/');
}
