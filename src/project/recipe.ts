// What a dub recipe says, the same for dub.json, dub.sdl and the comment of a single-file package.
import path from 'node:path';
import { isFile, readTextFile } from '../files/read';
import { placeOf } from '../messages/message';
import { UserError } from '../messages/user-error';
import { Lines } from '../syntax/lines';
import { asList, asObject, asString, asStrings, parseJson } from './json';
import { parseSdl, RecipeSyntaxError, type Tag } from './sdl';

/** One line such as `sourcePaths "a" "b" platform="windows"`. */
export interface Setting {
  readonly key: string;
  /** Empty for every platform. */
  readonly platform: string;
  readonly values: readonly string[];
}

export interface Dependency {
  /** `name`, `name:sub` or `:sub`. */
  readonly name: string;
  readonly version?: string;
  readonly path?: string;
  readonly isOptional: boolean;
}

/** The top level of a recipe, or one of its configurations. */
export interface Section {
  readonly name: string;
  readonly settings: readonly Setting[];
  readonly dependencies: readonly Dependency[];
}

export interface Recipe extends Section {
  readonly configurations: readonly Section[];
  /** A build type's sources come and go as a platform's do, so its name stands as their platform. */
  readonly buildTypeSettings: readonly Setting[];
  /** Each is a folder, or is written in place. */
  readonly subPackages: readonly (string | Recipe)[];
}

export interface RecipeFile {
  readonly path: string;
  readonly format: 'json' | 'sdl';
  readonly isSingleFile: boolean;
  readonly recipe: Recipe;
}

/** dub also takes package.json, but today that is npm's. */
export function recipePathIn(folder: string): string | undefined {
  return ['dub.json', 'dub.sdl'].map((name) => path.join(folder, name)).find(isFile);
}

/** Throws a `UserError` with the place of a syntax error. */
export function readRecipe(file: string): RecipeFile {
  const { text } = readTextFile(file);
  const format = file.endsWith('.json') ? 'json' : 'sdl';
  return { path: file, format, isSingleFile: false, recipe: parseRecipe(file, format, text, 0, text.length) };
}

const RECIPE_COMMENT = /^((?:#!.*\r?\n)?\s*\/\+\s*dub\.(json|sdl):)[^]*?(?=\+\/)/;

/** The recipe in the first comment of a D file, if it has one. */
export function embeddedRecipe(file: string, text: string): RecipeFile | undefined {
  const match = RECIPE_COMMENT.exec(text);
  if (!match) return undefined;
  const format = match[2] as RecipeFile['format'];
  const recipe = parseRecipe(file, format, text, match[1]!.length, match[0].length);
  return { path: file, format, isSingleFile: true, recipe: { ...recipe, name: recipe.name || path.parse(file).name } };
}

export function valuesOf({ settings }: Pick<Section, 'settings'>, key: string): string[] {
  return settings.flatMap((setting) => (setting.key === key ? setting.values : []));
}

function parseRecipe(file: string, format: RecipeFile['format'], text: string, start: number, end: number): Recipe {
  try {
    const source = text.slice(start, end);
    return format === 'json' ? fromJson(parseJson(source)) : fromSdl(parseSdl(source));
  } catch (error) {
    if (!(error instanceof RecipeSyntaxError)) throw error;
    const offset = start + error.offset;
    throw new UserError(error.message, { path: file, place: placeOf(new Lines(text), { start: offset, end: offset }) });
  }
}

function fromJson(value: unknown): Recipe {
  const data = asObject(value);
  return {
    name: asString(data.name) ?? '',
    settings: Object.entries(data).map(([suffixed, values]) => {
      const [key, ...platform] = suffixed.split('-');
      return { key: key!, platform: platform.join('-'), values: asStrings(values) };
    }),
    dependencies: Object.entries(asObject(data.dependencies)).map(([name, spec]) => {
      const { version = spec, path: folder, optional } = asObject(spec);
      return { name, version: asString(version), path: asString(folder), isOptional: optional === true };
    }),
    configurations: asList(data.configurations).map(fromJson),
    buildTypeSettings: Object.entries(asObject(data.buildTypes)).flatMap(([name, type]) =>
      sourcesOfBuildType(name, fromJson(type)),
    ),
    subPackages: asList(data.subPackages).map((item) => asString(item) ?? fromJson(item)),
  };
}

function fromSdl(tags: readonly Tag[]): Recipe {
  const named = (name: string) => tags.filter((tag) => tag.name === name);
  return {
    name: named('name')[0]?.values[0] ?? '',
    settings: tags.map(({ name, attributes, values }) => ({ key: name, platform: attributes.platform ?? '', values })),
    dependencies: named('dependency').map(({ values: [name = ''], attributes }) => ({
      name,
      version: attributes.version,
      path: attributes.path,
      isOptional: ['true', 'on'].includes(attributes.optional ?? ''),
    })),
    configurations: named('configuration').map(({ values, children }) => ({
      ...fromSdl(children),
      name: values[0] ?? '',
    })),
    buildTypeSettings: named('buildType').flatMap(({ values, children }) =>
      sourcesOfBuildType(values[0] ?? '', fromSdl(children)),
    ),
    subPackages: named('subPackage').map(({ values, children }) => values[0] ?? fromSdl(children)),
  };
}

function sourcesOfBuildType(name: string, { settings }: Section): Setting[] {
  return settings
    .filter(({ key }) => ['sourceFiles', 'sourcePaths', 'importPaths'].includes(key))
    .map((setting) => ({ ...setting, platform: `${name} ${setting.platform}` }));
}
