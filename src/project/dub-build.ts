// One build of one configuration, as dub describes it to the commands that it runs.
import path from 'node:path';
import { hashOf } from '../files/hash';
import { moduleNameOf } from '../files/modules';
import { isFolder, readTextFile } from '../files/read';
import { isInside } from '../messages/paths';
import { UserError } from '../messages/user-error';
import { Configuration } from './configuration';
import { asObject, asStrings, readRecord } from './json';
import { TEST_RUNNER } from './lowering';
import type { DubPackage } from './package';
import { Packages } from './packages';
import { readRecipe, recipePathIn, valuesOf } from './recipe';
import { parseSdl } from './sdl';

const RUNNER_MODULE = 'module dub_test_root;\n';

export interface DubBuild {
  readonly folder: string;
  readonly compiled: readonly string[];
  /** The import paths of all configurations, as far as they are in the package. */
  readonly importPaths: readonly string[];
  /** The text of the main file, where the recipe asks for a test runner. */
  readonly testRunner?: string;
  /** The text of a module that holds nothing, under a name of the package's own. */
  readonly placeholder: string;
}

export function packageIn(folder: string): DubPackage {
  const file = recipePathIn(folder);
  if (file === undefined)
    throw new UserError('this folder has no dub.json or dub.sdl', { help: 'run dmeta on the folder of a dub package' });
  // This throws what is wrong with the recipe, which `Packages` passes over.
  readRecipe(file);
  return new Packages().at(folder)!;
}

export function dubBuild(folder: string, name: string): DubBuild {
  const owner = packageIn(folder);
  const configuration = owner.configurations.find((each) => each.name === name);
  if (!configuration) {
    throw new UserError(`there is no configuration "${name}"`, {
      path: owner.file.path,
      help: `give \`--dub\` one of ${owner.configurations.map((each) => each.name).join(', ')}`,
    });
  }
  const section = owner.recipe.configurations.find((each) => each.name === name);
  const wantsRunner = section && valuesOf(section, 'mainSourceFile').some((file) => file.endsWith(TEST_RUNNER));
  const own = filesOf(configuration, folder, configuration.isProgram && !wantsRunner);
  // As with dub's own runner, a program that is all in its main file is tested as it is.
  const isAllMain = wantsRunner && own.length === 0;
  const compiled = isAllMain ? filesOf(owner.configurations[0]!, folder, true) : own;
  const outside = compiled.find((file) => !isInside(folder, file));
  if (outside)
    throw new UserError('this source is outside its package, so `--dub` has no place for it', { path: outside });
  const importPaths = [...new Set(owner.configurations.flatMap((each) => each.importPaths))].filter(
    (one) => isInside(folder, one) && isFolder(one),
  );
  const placeholder = `module dmeta_placeholder_${hashOf(owner.name).slice(0, 8)};\n`;
  return {
    folder,
    compiled,
    importPaths,
    placeholder,
    testRunner: isAllMain ? RUNNER_MODULE : wantsRunner ? testRunner(compiled) : undefined,
  };
}

function filesOf(configuration: Configuration, folder: string, withMain: boolean): string[] {
  const { DUB_PLATFORM, DUB_ARCH, DC_BASE } = process.env;
  const words = [DUB_PLATFORM, DUB_ARCH, DC_BASE].join(' ').split(' ');
  const settings = configuration.settings.filter(
    ({ platform }) => !platform || platform.split('-').every((word) => words.includes(word)),
  );
  const mains = withMain ? [] : configuration.resolve(valuesOf(configuration, 'mainSourceFile'));
  return new Configuration(configuration.name, folder, settings, [])
    .sourceFiles()
    .filter((file) => file.endsWith('.d') && !mains.includes(file));
}

/** Test frameworks look for `dub_test_root.allModules`, which dub's runner has. */
function testRunner(files: readonly string[]): string {
  const modules = files
    .filter((file) => path.basename(file) !== 'package.d')
    .map((file) => moduleNameOf(file, readTextFile(file).text));
  return [
    RUNNER_MODULE,
    ...modules.map((name) => `static import ${name};`),
    'private alias Modules(All...) = All;',
    `alias allModules = Modules!(${modules.join(', ')});`,
    'version (D_BetterC) extern (C) int main()',
    '{',
    '    static foreach (one; allModules)',
    '        static foreach (test; __traits(getUnitTests, one))',
    '            test();',
    '    return 0;',
    '}',
    'else void main() {}',
    '',
  ].join('\n');
}

/** Whether dub is running this command for a build that counts coverage. */
export function countsCoverage(): boolean {
  const { DUB_BUILD_TYPE: type, DUB_ROOT_PACKAGE_DIR: root, DFLAGS = '' } = process.env;
  if (type === undefined) return false;
  const owner = root === undefined ? undefined : new Packages().at(path.resolve(root));
  const options = owner ? [...valuesOf(owner.base, 'buildOptions'), ...settingsOfBuildType(owner, type)] : [];
  return (
    /^(unittest-)?cov(-ctfe)?$/.test(type) ||
    [...DFLAGS.split(' '), ...options].some((option) => /^(coverage|--?cov\b)/.test(option))
  );
}

function settingsOfBuildType({ file }: DubPackage, type: string): readonly string[] {
  if (file.format === 'json')
    return Object.values(asObject(asObject(asObject(readRecord(file.path)).buildTypes)[type])).flatMap(asStrings);
  return parseSdl(readTextFile(file.path).text)
    .filter(({ name, values }) => name === 'buildType' && values[0] === type)
    .flatMap(({ children }) => children.flatMap(({ values }) => values));
}
