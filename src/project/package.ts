// A dub package, with what dub fills in where its recipe is silent.
import path from 'node:path';
import { isFile, isFolder } from '../files/read';
import { Configuration } from './configuration';
import { withoutLowering } from './lowering';
import { valuesOf, type Recipe, type RecipeFile, type Section, type Setting } from './recipe';

const DEFAULT_FOLDERS = {
  sourcePaths: ['source', 'src'],
  importPaths: ['source', 'src'],
  stringImportPaths: ['views'],
};

export class DubPackage {
  /** `name`, or `parent:name`. */
  readonly name: string;
  readonly folder: string;
  /** What all its configurations share. */
  readonly base: Configuration;
  /** The first is the default. There is always one. */
  readonly configurations: readonly Configuration[];
  readonly subPackages: readonly DubPackage[];

  /** `recipeIn` reads the recipe of a sub-package that has a folder of its own. */
  constructor(
    readonly file: RecipeFile,
    recipeIn: (folder: string) => RecipeFile | undefined,
    readonly parent?: DubPackage,
    readonly recipe: Recipe = file.recipe,
  ) {
    this.name = parent ? `${parent.name}:${recipe.name}` : recipe.name;
    this.folder = path.dirname(file.path);
    const shared = file.isSingleFile
      ? [...recipe.settings, setting('targetType', 'executable'), setting('mainSourceFile', path.basename(file.path))]
      : withDefaultFolders(withoutLowering(recipe.settings), this.folder);
    this.base = new Configuration('', this.folder, shared, recipe.dependencies);
    const sections =
      recipe.configurations.length > 0
        ? recipe.configurations.map((section) => ({ ...section, settings: withoutLowering(section.settings) }))
        : this.defaultConfigurations();
    this.configurations = sections.map(
      (section) =>
        new Configuration(
          section.name,
          this.folder,
          [...shared, ...section.settings, ...recipe.buildTypeSettings, othersMainFiles(section, sections)],
          [...recipe.dependencies, ...section.dependencies],
        ),
    );
    this.subPackages = (parent ? [] : recipe.subPackages).flatMap((sub) => {
      if (typeof sub !== 'string') return new DubPackage(file, recipeIn, this, sub);
      const own = recipeIn(path.resolve(this.folder, sub));
      return own ? new DubPackage(own, recipeIn, this) : [];
    });
  }

  /** The top package and all its sub-packages. */
  get family(): readonly DubPackage[] {
    return this.parent?.family ?? [this, ...this.subPackages];
  }

  /** The configurations that compile `file`, or else those that use it otherwise. */
  configurationsWith(file: string): Configuration[] {
    const compiling = this.configurations.filter((configuration) => configuration.compiles(file));
    return compiling.length > 0 ? compiling : this.configurations.filter((configuration) => configuration.uses(file));
  }

  private defaultConfigurations(): Section[] {
    const section = (name: string, ...settings: Setting[]) => ({ name, settings, dependencies: [] });
    const { name } = this.recipe;
    const main = this.base.sourcePaths
      .toReversed()
      .flatMap((folder) => ['app.d', 'main.d', `${name}/main.d`, `${name}/app.d`].map((own) => path.join(folder, own)))
      .filter(isFile)
      .slice(0, 1)
      .map((file) => path.relative(this.folder, file));
    const application = section('application', setting('targetType', 'executable'), setting('mainSourceFile', ...main));
    const type = valuesOf(this.base, 'targetType').at(-1) ?? 'autodetect';
    if (type === 'executable') return [application];
    return type === 'autodetect' && main.length > 0 ? [application, section('library')] : [section('library')];
  }
}

function setting(key: string, ...values: string[]): Setting {
  return { key, platform: '', values };
}

function withDefaultFolders(settings: readonly Setting[], folder: string): Setting[] {
  const defaults = Object.entries(DEFAULT_FOLDERS)
    .filter(([key]) => !settings.some((other) => other.key === key && !other.platform))
    .map(([key, names]) => setting(key, ...names.filter((name) => isFolder(path.join(folder, name)))));
  return [...defaults, ...settings];
}

/** dub leaves each configuration's main file out of the others, unless they list it. */
function othersMainFiles(section: Section, all: readonly Section[]): Setting {
  const own = [...valuesOf(section, 'mainSourceFile'), ...valuesOf(section, 'sourceFiles')];
  const mains = all.flatMap((other) => valuesOf(other, 'mainSourceFile'));
  return setting('excludedSourceFiles', ...mains.filter((file) => !own.includes(file)));
}
