// `list` and `explain`.
import { builtInPluginNames, builtInPreset, builtInPresetNames } from '../../config/built-ins';
import { Configs, type ConfigChoice } from '../../config/config';
import { loadPlugin } from '../../config/load-plugins';
import { Origin } from '../../config/origin';
import { readTextFile } from '../../files/read';
import type { OptionSchema, Plugin } from '../../rewrite/plugin';
import { Exit, type Terminal } from '../terminal';

async function enabledPlugins(choice: ConfigChoice): Promise<Plugin[]> {
  return (await new Configs(choice).forFolder(choice.cwd)).plugins.map(({ plugin }) => plugin);
}

export async function list(choice: ConfigChoice, terminal: Terminal): Promise<Exit> {
  const enabled = await enabledPlugins(choice);
  const builtIn = await Promise.all(builtInPluginNames().map((name) => loadPlugin(name, Origin.ofCommandLine(choice.cwd))));
  const rows = [
    ...[...new Set([...builtIn, ...enabled])].map((plugin) => [plugin.name, enabled.includes(plugin) ? 'on' : 'off', plugin.description]),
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
  const configured = builtInPluginNames().includes(name) ? [] : await enabledPlugins(choice);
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
