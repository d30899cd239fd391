// `list` and `explain`.
import { builtInPlugin, builtInPluginNames, builtInPreset, builtInPresetNames } from '../../config/built-ins';
import { Configs, type ConfigChoice } from '../../config/config';
import { loadPlugin } from '../../config/load-plugins';
import { Origin } from '../../config/origin';
import { readTextFile } from '../../files/read';
import type { OptionSchema, Plugin } from '../../rewrite/plugin';
import { Exit, type Terminal } from '../terminal';

/** Each plugin of the config, and whether it is `on` or only understood as `syntax`. */
async function configuredPlugins(choice: ConfigChoice): Promise<Map<Plugin, string>> {
  const { plugins, syntax } = await new Configs(choice).forFolder(choice.cwd);
  return new Map([...syntax.map(({ plugin }) => [plugin, 'syntax'] as const), ...plugins.map(({ plugin }) => [plugin, 'on'] as const)]);
}

export async function list(choice: ConfigChoice, terminal: Terminal): Promise<Exit> {
  const states = await configuredPlugins(choice);
  const plugins = new Set([...builtInPluginNames().map(builtInPlugin), ...states.keys()]);
  const rows = [
    ...[...plugins].map((plugin) => [plugin.name, states.get(plugin) ?? 'off', plugin.description]),
    ...builtInPresetNames().map((name) => [name, 'preset', builtInPreset(name)!.description]),
  ] as [string, string, string][];
  const width = Math.max(...rows.map(([name]) => name.length));
  const { bold, green, dim } = terminal.colors;
  for (const [name, state, description] of rows) {
    terminal.print(`${bold(name.padEnd(width))}  ${(state === 'on' ? green : dim)(state.padEnd(6))}  ${description}\n`);
  }
  return Exit.Success;
}

export async function explain(name: string, choice: ConfigChoice, terminal: Terminal): Promise<Exit> {
  const preset = builtInPreset(name);
  if (preset) {
    const parts = preset.plugins.map((entry) => `- ${typeof entry === 'string' ? entry : entry[0]}\n`);
    terminal.print(`# ${name}\n\n${preset.description}\n\n${parts.join('')}`);
    return Exit.Success;
  }
  const configured = builtInPluginNames().includes(name) ? [] : [...(await configuredPlugins(choice)).keys()];
  const plugin = configured.find((candidate) => candidate.name === name) ?? (await loadPlugin(name, Origin.ofCommandLine(choice.cwd)));
  terminal.print(plugin.page ? readTextFile(plugin.page).text : defaultPage(plugin));
  return Exit.Success;
}

function defaultPage({ name, description, options = {} }: Plugin): string {
  const lines = Object.entries<OptionSchema>(options).map(
    ([option, schema]) => `- \`${option}\` (default \`${JSON.stringify(schema.default)}\`): ${schema.description}\n`,
  );
  return `# ${name}\n\n${description}\n${lines.length > 0 ? `\n## Options\n\n${lines.join('')}` : ''}`;
}
