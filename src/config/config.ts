import fs from 'node:fs';
import path from 'node:path';
import { IgnoreRules } from '../files/ignore-rules';
import { DEFAULT_SUPPORT_PACKAGE, type ConfiguredPlugin } from '../rewrite/plugin';
import { grammarOf, type Grammar } from '../syntax/hooks';
import { KEYWORDS } from '../syntax/lexer/token-kinds';
import { DEFAULT_PRESET } from './built-ins';
import { ConfigFiles, type ConfigFile } from './config-file';
import { isRule, loadPlugins } from './load-plugins';
import { Origin } from './origin';
import type { PluginEntry } from './schema';

/** A config, checked and loaded. */
export interface Config {
  readonly file: string | undefined;
  /** The files that it takes in through `$import`. */
  readonly imports: readonly string[];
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
  /** Hears of each file that a config is made from, even if the config is then refused. */
  readonly onConfigFile?: (file: string) => void;
}

/** Gives each folder its config. */
export class Configs {
  private readonly byFolder = new Map<string, Promise<Config>>();
  private readonly files: ConfigFiles;
  private fixed?: Promise<Config>;

  constructor(private readonly choice: ConfigChoice) {
    this.files = new ConfigFiles(choice.onConfigFile);
  }

  forFolder(folder: string): Promise<Config> {
    if (this.choice.config !== undefined) return (this.fixed ??= this.chosen(this.choice.config));
    let config = this.byFolder.get(folder);
    if (!config) this.byFolder.set(folder, (config = this.nearest(folder)));
    return config;
  }

  private async chosen(file: string | false): Promise<Config> {
    return this.build(file === false ? undefined : await this.files.load(path.resolve(this.choice.cwd, file)));
  }

  private async nearest(folder: string): Promise<Config> {
    const found = await this.files.findIn(folder);
    return found || path.dirname(folder) === folder ? this.build(found) : this.forFolder(path.dirname(folder));
  }

  private async build(file: ConfigFile | undefined): Promise<Config> {
    const commandLine = Origin.ofCommandLine(this.choice.cwd);
    const origin = file ? Origin.ofConfig(file.path) : commandLine;
    const data = file?.data ?? {};
    const {
      plugins = [DEFAULT_PRESET],
      syntax: syntaxEntries = [],
      ignore = [],
      importPaths = [],
      supportPackage = DEFAULT_SUPPORT_PACKAGE,
    } = data;

    const keyword = supportPackage.split('.').find((part) => (KEYWORDS as readonly string[]).includes(part));
    if (keyword) throw origin.error(`\`${keyword}\` is a D keyword, so it cannot name a package`, ['supportPackage']);
    const missing = importPaths.find((folder) => !fs.existsSync(origin.resolve(folder)));
    if (missing) throw origin.error(`the import path \`${missing}\` does not exist`, ['importPaths', missing]);
    const outside = ignore.find((pattern) => /^!?\.\.\//.test(pattern));
    if (outside) {
      throw origin.error(
        `\`${outside}\` can match no file`,
        ['ignore', outside],
        `a pattern starts at ${origin.folder} and cannot leave it`,
      );
    }
    // Git's syntax has no `./`, and such a pattern would match nothing.
    const patterns = ignore.map((pattern) => pattern.replace(/^(!?)\.\//, '$1/'));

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
    for (const plugin of [...syntax, ...applied]) if (plugin.file) this.choice.onConfigFile?.(plugin.file);
    return {
      file: file?.path,
      imports: file?.imports ?? [],
      plugins: applied,
      syntax,
      grammar: grammarOf([
        ...new Set([...syntax, ...applied].flatMap(({ plugin }) => (isRule(plugin) ? plugin.usesSyntax : plugin))),
      ]),
      ignore: new IgnoreRules(origin.folder, patterns),
      importPaths: importPaths.map((folder) => origin.resolve(folder)),
      supportPackage,
      hasSupportPackage: data.supportPackage !== undefined,
    };
  }
}
