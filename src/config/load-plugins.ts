import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isFile } from '../files/read';
import { suggest } from '../report/suggest';
import type { ConfiguredPlugin, Plugin } from '../rewrite/plugin';
import { builtInPlugin, builtInPluginNames, builtInPreset, builtInPresetNames } from './built-ins';
import type { Origin } from './origin';
import { faultInPlugin } from './plugin-shape';
import type { PluginEntry } from './schema';
import { violationOf } from './validate';

interface Listed {
  readonly specifier: string;
  readonly options: object | undefined;
  readonly isFromPreset: boolean;
}

/**
 * Loads a config's list, with presets spread out. A plugin listed twice keeps its first place and its last options.
 * `kept` is the syntax that stays in the sources: a preset doesn't lower it, and naming it does, with its options.
 */
export async function loadPlugins(
  entries: readonly PluginEntry[],
  origin: Origin,
  kept: readonly ConfiguredPlugin[] = [],
): Promise<ConfiguredPlugin[]> {
  const loaded = new Map<string, ConfiguredPlugin>();
  for (const { specifier, options, isFromPreset } of spreadPresets(entries, origin)) {
    const plugin = await loadPlugin(specifier, origin);
    const asSyntax = kept.find((other) => other.plugin.name === plugin.name);
    if (asSyntax && isFromPreset) continue;
    const earlier = loaded.get(plugin.name) ?? asSyntax;
    if (earlier && earlier.plugin !== plugin) throw origin.error(`two plugins are called \`${plugin.name}\``, [specifier]);
    loaded.set(plugin.name, earlier && !options ? earlier : { plugin, options: await checkOptions(plugin, options, specifier, origin) });
  }
  return [...loaded.values()];
}

function spreadPresets(entries: readonly PluginEntry[], origin: Origin, isFromPreset = false): Listed[] {
  return entries.flatMap((entry) => {
    const [specifier, options] = typeof entry === 'string' ? [entry] : entry;
    const preset = builtInPreset(specifier);
    if (preset && options) throw origin.error(`the preset \`${specifier}\` takes no options`, [specifier], 'list its plugin after it, with the options');
    return preset ? spreadPresets(preset.plugins, origin, true) : [{ specifier, options, isFromPreset }];
  });
}

export async function loadPlugin(specifier: string, origin: Origin): Promise<Plugin> {
  if (builtInPluginNames().includes(specifier)) return builtInPlugin(specifier);

  const url = await locate(specifier, origin);
  let exported: unknown;
  try {
    exported = await import(url);
  } catch (error) {
    throw origin.error(`the plugin \`${specifier}\` failed to load: ${error instanceof Error ? error.message : String(error)}`, [specifier]);
  }
  // CommonJS that was compiled from an ES module has a default export inside its default export.
  while (typeof exported === 'object' && exported !== null && 'default' in exported) exported = exported.default;
  const fault = faultInPlugin(exported);
  if (fault) throw origin.error(`\`${specifier}\` is not a plugin: ${fault.message}`, [specifier], fault.help);
  return exported as Plugin;
}

async function locate(specifier: string, origin: Origin): Promise<string> {
  const file = path.resolve(origin.folder, specifier);
  if (specifier.startsWith('.') || path.isAbsolute(specifier)) {
    if (isFile(file)) return pathToFileURL(file).href;
    throw origin.error(`cannot find the plugin file \`${specifier}\``, [specifier], `there is no file ${file}`);
  }
  const parent = pathToFileURL(path.join(origin.folder, path.sep)).href;
  const { resolve } = await import('import-meta-resolve');
  // A package can offer itself to `import` alone, or to `require` alone.
  for (const attempt of [() => resolve(specifier, parent), () => pathToFileURL(createRequire(parent).resolve(specifier)).href]) {
    try {
      return attempt();
    } catch {
      continue;
    }
  }
  const help = isFile(file) ? `write a path as \`./${specifier}\`` : suggest(specifier, [...builtInPluginNames(), ...builtInPresetNames()]);
  throw origin.error(`unknown plugin \`${specifier}\`: it is not built in, and no npm package has that name here`, [specifier], help);
}

async function checkOptions(plugin: Plugin, given: object | undefined, specifier: string, origin: Origin): Promise<object> {
  const properties: Record<string, { default: unknown }> = plugin.options ?? {};
  const violation = given && (await violationOf({ type: 'object', properties, additionalProperties: false }, given, 'option'));
  if (violation) throw origin.error(`${plugin.name}: ${violation.message}`, [specifier, ...violation.keys], violation.help);
  return { ...Object.fromEntries(Object.entries(properties).map(([name, schema]) => [name, schema.default])), ...given };
}
