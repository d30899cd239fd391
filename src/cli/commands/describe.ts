// `list` and `explain`.
import {
  builtInPluginNames,
  builtInPreset,
  builtInPresetNames,
  builtInRuleNames,
  kindOfBuiltIn,
} from '../../config/built-ins';
import { Configs, type ConfigChoice } from '../../config/config';
import { isRule, loadPlugins } from '../../config/load-plugins';
import { Origin } from '../../config/origin';
import { readTextFile } from '../../files/read';
import type { OptionSchema, Plugin } from '../../rewrite/plugin';
import { Exit, type Terminal } from '../terminal';

/** Each plugin of the config by its name, and whether it is `on` or only understood as `syntax`. */
async function configuredPlugins(choice: ConfigChoice): Promise<Map<string, { plugin: Plugin; state: string }>> {
  const { plugins, syntax } = await new Configs(choice).forFolder(choice.cwd);
  const states = [
    ...syntax.map(({ plugin }) => ({ plugin, state: 'syntax' })),
    ...plugins.map(({ plugin }) => ({ plugin, state: 'on' })),
  ];
  return new Map(states.map((entry) => [entry.plugin.name, entry]));
}

async function load(names: readonly string[], { cwd }: ConfigChoice): Promise<Plugin[]> {
  return (await loadPlugins(names, Origin.ofCommandLine(cwd))).map(({ plugin }) => plugin);
}

const HEADINGS = {
  syntax: 'Proposed syntax',
  codemods: 'Codemods',
  modernize: 'For old code',
  rules: 'Pattern rules',
  yours: 'From the config',
  presets: 'Presets',
};

export async function list(choice: ConfigChoice, terminal: Terminal): Promise<Exit> {
  const builtIn = await load([...builtInPluginNames(), ...builtInRuleNames()].sort(), choice);
  const all = new Map([
    ...builtIn.map((plugin) => [plugin.name, { plugin, state: 'off' }] as const),
    ...(await configuredPlugins(choice)),
  ]);
  const groupOf = (name: string) => kindOfBuiltIn(name) ?? (builtInRuleNames().includes(name) ? 'rules' : 'yours');
  const rows = [
    ...[...all.values()].map(({ plugin, state }) => [groupOf(plugin.name), plugin.name, state, plugin.description]),
    ...builtInPresetNames().map((name) => ['presets', name, 'preset', builtInPreset(name)!.description]),
  ] as [string, string, string, string][];
  const width = Math.max(...rows.map(([, name]) => name.length));
  const { bold, green, dim } = terminal.colors;
  const groups = Object.entries(HEADINGS).flatMap(([group, heading]) => {
    const lines = rows
      .filter(([own]) => own === group)
      .map(
        ([, name, state, text]) =>
          `${bold(name.padEnd(width))}  ${(state === 'on' ? green : dim)(state.padEnd(6))}  ${text}\n`,
      );
    return lines.length > 0 ? `${dim(`# ${heading}`)}\n${lines.join('')}` : [];
  });
  terminal.print(groups.join('\n'));
  return Exit.Success;
}

export async function explain(name: string, choice: ConfigChoice, terminal: Terminal): Promise<Exit> {
  const preset = builtInPreset(name);
  if (preset) {
    const parts = preset.plugins.map((entry) => `- ${entry as string}\n`);
    terminal.print(`# ${name}\n\n${preset.description}\n\n${parts.join('')}`);
    return Exit.Success;
  }
  const configured = builtInPluginNames().includes(name) ? undefined : (await configuredPlugins(choice)).get(name);
  for (const plugin of configured ? [configured.plugin] : await load([name], choice)) {
    // A rule's own file says all there is to say.
    const page = isRule(plugin) ? plugin.path : plugin.page;
    terminal.print(page ? readTextFile(page).text : defaultPage(plugin));
    if (isRule(plugin)) break;
  }
  return Exit.Success;
}

function defaultPage({ name, description, options = {} }: Plugin): string {
  const lines = Object.entries<OptionSchema>(options).map(
    ([option, schema]) => `- \`${option}\` (default \`${JSON.stringify(schema.default)}\`): ${schema.description}\n`,
  );
  return `# ${name}\n\n${description}\n${lines.length > 0 ? `\n## Options\n\n${lines.join('')}` : ''}`;
}
