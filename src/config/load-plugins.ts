import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ConfiguredPlugin, Plugin } from '../rewrite/plugin';
import { builtInPlugin, builtInPluginNames, builtInPreset, builtInRulePath } from './built-ins';
import { asPlugin, importPlugin, isRuleFile, locate } from './import-plugin';
import { Origin } from './origin';
import type { LoadedRule } from './rule-file';
import type { PluginEntry } from './schema';
import { violationOf } from './validate';

interface Listed {
  readonly plugin: Plugin;
  readonly file?: string;
  readonly specifier: string;
  readonly origin: Origin;
  readonly options: object | undefined;
  /** The presets that it came with. */
  readonly presets: readonly string[];
}

export function isRule(plugin: Plugin): plugin is LoadedRule {
  return 'usesSyntax' in plugin;
}

/**
 * Loads a config's list, with presets spread out. A plugin listed twice keeps its first place and its last options.
 * `kept` is the syntax that stays in the sources: a preset doesn't lower it, and naming it does, with its options.
 */
export async function loadPlugins(
  entries: readonly PluginEntry[],
  listOrigin: Origin,
  kept: readonly ConfiguredPlugin[] = [],
): Promise<ConfiguredPlugin[]> {
  const loaded = new Map<string, ConfiguredPlugin>();
  for (const { plugin, file, specifier, origin, options, presets } of await loadEntries(entries, listOrigin, [])) {
    const asSyntax = kept.find((other) => other.plugin.name === plugin.name);
    if (asSyntax && presets.length > 0) continue;
    const earlier = loaded.get(plugin.name) ?? asSyntax;
    if (earlier && identityOf(earlier.plugin) !== identityOf(plugin))
      throw origin.error(`two plugins are called \`${plugin.name}\``, [specifier]);
    const names = [...(earlier?.names ?? [plugin.name]), ...presets.map((preset) => path.parse(preset).name)];
    loaded.set(plugin.name, {
      plugin,
      file,
      names,
      options: earlier && !options ? earlier.options : checkOptions(plugin, options, specifier, origin),
    });
  }
  return [...loaded.values()];
}

function identityOf(plugin: Plugin): unknown {
  return isRule(plugin) ? `${plugin.path}:${plugin.placeOf(['id']).line}` : plugin;
}

/** `open` is the presets that are being spread out. */
async function loadEntries(
  entries: readonly PluginEntry[],
  origin: Origin,
  open: readonly string[],
): Promise<Listed[]> {
  const listed: Listed[] = [];
  for (const entry of entries) {
    const [specifier, options] = (Array.isArray(entry) ? entry : [entry]) as [string | object, object?];
    if (typeof specifier !== 'string') {
      const plugin = asPlugin(specifier, 'an entry of `plugins`', origin);
      listed.push({ plugin, specifier: plugin.name, origin, options, presets: open });
      continue;
    }
    const builtIn = builtInPluginNames().includes(specifier) ? [builtInPlugin(specifier)] : builtInPreset(specifier);
    const file = builtIn ? undefined : (builtInRulePath(specifier) ?? fileURLToPath(await locate(specifier, origin)));
    const content =
      builtIn ?? (isRuleFile(file!) ? readRuleFile(file!) : [await importPlugin(file!, specifier, origin)]);
    if (Array.isArray(content)) {
      listed.push(...content.map((plugin) => ({ plugin, file, specifier, origin, options, presets: open })));
      continue;
    }
    if (options)
      throw origin.error(
        `the preset \`${specifier}\` takes no options`,
        [specifier],
        'list its plugin after it, with the options',
      );
    if (open.includes(file ?? specifier)) throw origin.error(`the preset \`${specifier}\` lists itself`, [specifier]);
    listed.push(
      ...(await loadEntries(content.plugins, file ? Origin.ofFile(file) : origin, [...open, file ?? specifier])),
    );
  }
  return listed;
}

/** The YAML parser is loaded only by runs that have a rule. */
function readRuleFile(file: string) {
  return (require('./rule-file') as typeof import('./rule-file')).readRuleFile(file);
}

function checkOptions(plugin: Plugin, given: object | undefined, specifier: string, origin: Origin): object {
  const properties: Record<string, { default: unknown }> = plugin.options ?? {};
  const violation = given && violationOf({ type: 'object', properties, additionalProperties: false }, given, 'option');
  if (violation)
    throw origin.error(`${plugin.name}: ${violation.message}`, [specifier, ...violation.keys], violation.help);
  return {
    ...Object.fromEntries(Object.entries(properties).map(([name, schema]) => [name, schema.default])),
    ...given,
  };
}
