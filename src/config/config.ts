import fs from 'node:fs';
import path from 'node:path';
import { IgnoreRules } from '../files/ignore-rules';
import { DEFAULT_SUPPORT_PACKAGE } from '../files/support';
import type { ConfiguredPlugin } from '../rewrite/plugin';
import { grammarOf, type Grammar } from '../syntax/hooks';
import { KEYWORDS } from '../syntax/lexer/token-kinds';
import { DEFAULT_PRESET } from './built-ins';
import { ConfigFiles, type ConfigFile } from './config-file';
import isValidConfig from './is-valid-config';
import { isRule, loadPlugins } from './load-plugins';
import { Origin } from './origin';
import { CONFIG_SCHEMA, type ConfigData, type PluginEntry } from './schema';
import { violationOf } from './validate';

/** A config, checked and loaded. */
export interface Config {
  readonly file: string | undefined;
  /** What `diff`, `check` and `fix` apply, and what `build` does. */
  readonly plugins: readonly ConfiguredPlugin[];
  readonly syntax: readonly ConfiguredPlugin[];
  /** The syntax of both. */
  readonly grammar: Grammar;
  readonly ignore: IgnoreRules;
  readonly importPaths: readonly string[];
  readonly supportPackage: string;
  /** Whether the config sets `supportPackage` itself. */
  readonly hasSupportPackage: boolean;
}

export interface ConfigChoice {
  readonly cwd: string;
  /** A config file's path; false for none; undefined for the nearest one above each file. */
  readonly config?: string | false;
  /** Replaces every config's `plugins`. */
  readonly plugins?: readonly PluginEntry[];
}

/** Gives each folder its config. */
export class Configs {
  private readonly byFolder = new Map<string, Promise<Config>>();
  private files?: ConfigFiles;
  private fixed?: Promise<Config>;

  constructor(private readonly choice: ConfigChoice) {}

  forFolder(folder: string): Promise<Config> {
    if (this.choice.config !== undefined) return (this.fixed ??= this.chosen(this.choice.config));
    let config = this.byFolder.get(folder);
    if (!config) this.byFolder.set(folder, (config = this.nearest(folder)));
    return config;
  }

  private async chosen(file: string | false): Promise<Config> {
    return this.build(file === false ? undefined : await new ConfigFiles().load(path.resolve(this.choice.cwd, file)));
  }

  private async nearest(folder: string): Promise<Config> {
    const found = await (this.files ??= new ConfigFiles()).findIn(folder);
    return found || path.dirname(folder) === folder ? this.build(found) : this.forFolder(path.dirname(folder));
  }

  private async build(file: ConfigFile | undefined): Promise<Config> {
    const commandLine = Origin.ofCommandLine(this.choice.cwd);
    const origin = file ? Origin.ofFile(file.path) : commandLine;
    const violation = file && !isValidConfig(file.data ?? {}) && violationOf(CONFIG_SCHEMA, file.data, 'key');
    if (violation) throw origin.error(violation.message, violation.keys, violation.help);
    const data = (file?.data ?? {}) as ConfigData;
    const {
      plugins = [DEFAULT_PRESET],
      syntax: syntaxEntries = [],
      ignore = [],
      importPaths = [],
      supportPackage = DEFAULT_SUPPORT_PACKAGE,
    } = data;

    const keyword = supportPackage.split('.').find((part) => (KEYWORDS as readonly string[]).includes(part));
    if (keyword) throw origin.error(`\`${keyword}\` is a D keyword, so it cannot name a package`, ['supportPackage']);
    const missing = importPaths.find((folder) => !fs.existsSync(path.resolve(origin.folder, folder)));
    if (missing) throw origin.error(`the import path \`${missing}\` does not exist`, ['importPaths', missing]);

    const syntax = await loadPlugins(syntaxEntries, origin);
    const plain = syntax.find(({ plugin }) => !plugin.syntax);
    if (plain)
      throw origin.error(
        `\`${plain.plugin.name}\` adds no syntax`,
        ['syntax', plain.plugin.name],
        'list it under `plugins`',
      );
    const applied = await loadPlugins(
      this.choice.plugins ?? plugins,
      this.choice.plugins ? commandLine : origin,
      syntax,
    );
    return {
      file: file?.path,
      plugins: applied,
      syntax,
      grammar: grammarOf([
        ...new Set([...syntax, ...applied].flatMap(({ plugin }) => (isRule(plugin) ? plugin.usesSyntax : plugin))),
      ]),
      ignore: new IgnoreRules(origin.folder, ignore),
      importPaths: importPaths.map((folder) => path.resolve(origin.folder, folder)),
      supportPackage,
      hasSupportPackage: data.supportPackage !== undefined,
    };
  }
}
