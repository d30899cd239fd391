// The plugins and presets that ship with dmeta are found by listing their folders, so `src/` names none of them.
import fs from 'node:fs';
import path from 'node:path';
import type { Plugin } from '../rewrite/plugin';
import type { PluginEntry } from './schema';

// This code runs from dist/src/config or from a bundle in dist/bundle.
export const PACKAGE_ROOT = __dirname.slice(0, __dirname.lastIndexOf(`${path.sep}dist${path.sep}`));
const PLUGINS = path.join(PACKAGE_ROOT, 'dist', 'plugins');
const RULES = path.join(PACKAGE_ROOT, 'rules');

export function packageVersion(): string {
  return (JSON.parse(fs.readFileSync(path.join(PACKAGE_ROOT, 'package.json'), 'utf8')) as { version: string }).version;
}

/** What runs when the config has no `plugins`. */
export const DEFAULT_PRESET = 'default';

/** A named list of plugins. */
export interface Preset {
  readonly description?: string;
  readonly plugins: readonly PluginEntry[];
}

let folders: ReadonlyMap<string, string> | undefined;

/** Each plugin's folder, `KIND/NAME`, by its name. */
function pluginFolders(): ReadonlyMap<string, string> {
  return (folders ??= new Map(
    fs
      .readdirSync(PLUGINS)
      .flatMap((kind) =>
        fs.readdirSync(path.join(PLUGINS, kind)).map((name) => [name, path.join(kind, name)] as const),
      ),
  ));
}

export function builtInPluginNames(): string[] {
  return [...pluginFolders().keys()].sort();
}

export function builtInPlugin(name: string): Plugin {
  return (require(path.join(PLUGINS, pluginFolders().get(name)!, 'index.js')) as { default: Plugin }).default;
}

/** `syntax`, `codemods` or `modernize`. */
export function kindOfBuiltIn(name: string): string | undefined {
  const folder = pluginFolders().get(name);
  return folder && path.dirname(folder);
}

function namesInRules(extension: string): string[] {
  return fs
    .readdirSync(RULES)
    .filter((file) => file.endsWith(extension))
    .map((file) => path.basename(file, extension))
    .sort();
}

export function builtInRuleNames(): string[] {
  return namesInRules('.yml');
}

export function builtInRulePath(name: string): string | undefined {
  return builtInRuleNames().includes(name) ? path.join(RULES, `${name}.yml`) : undefined;
}

/** Built-in presets are JSON, so that a run with the default plugins needs no YAML parser. */
export function builtInPresetNames(): string[] {
  return namesInRules('.json');
}

export function builtInPreset(name: string): Preset | undefined {
  if (!builtInPresetNames().includes(name)) return undefined;
  return JSON.parse(fs.readFileSync(path.join(RULES, `${name}.json`), 'utf8')) as Preset;
}

/** Every name that a config's list can hold without a path. */
export function builtInNames(): string[] {
  return [...builtInPluginNames(), ...builtInRuleNames(), ...builtInPresetNames()];
}
