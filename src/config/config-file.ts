// Finds a folder's config, and reads it with all that it imports. cosmiconfig's own search is not used: it passes over
// a config that it can't read, and it loads the files of other tools.
import path from 'node:path';
import { isFile } from '../files/read';
import { UserError } from '../messages/user-error';
import { valueOf } from './config-formats';
import { candidatesIn, isMisnamed, isShared } from './config-places';
import isValidConfig from './is-valid-config';
import { Origin } from './origin';
import { CONFIG_SCHEMA, type ConfigData } from './schema';
import { violationOf } from './validate';

export interface ConfigFile {
  readonly path: string;
  readonly data: ConfigData;
  /** The files that it takes in through `$import`, at any depth. */
  readonly imports: readonly string[];
}

export class ConfigFiles {
  /** `onRead` hears of each file that is tried, even one that is missing. */
  constructor(private readonly onRead?: (file: string) => void) {}

  /** `importers` is the configs whose `$import` led here. */
  async load(file: string, importers: readonly string[] = []): Promise<ConfigFile> {
    const config = await this.read(file, importers);
    if (!config) throw new UserError('this file has no key `dmeta`', { path: file });
    return config;
  }

  /** An empty config still counts: it ends the search, and means the defaults. */
  async findIn(folder: string): Promise<ConfigFile | undefined> {
    const candidates = candidatesIn(folder);
    const configs: ConfigFile[] = [];
    for (const file of candidates.filter((name) => !isMisnamed(name))) {
      const config = await this.read(file, []);
      if (config) configs.push(config);
    }
    const [first, second] = configs.filter((config) => !configs.some(({ imports }) => imports.includes(config.path)));
    if (first && second) {
      throw new UserError(`this folder has another config, ${path.relative(folder, first.path)}`, {
        path: second.path,
        help: 'keep one of them, or choose one with `--config`',
      });
    }
    const misnamed = candidates.find(isMisnamed);
    if (!first && misnamed) {
      throw new UserError('dmeta reads no config of this name', {
        path: misnamed,
        help: 'write YAML or JSON in `.dmetarc`, or code in `dmeta.config.js`',
      });
    }
    return first;
  }

  /** Undefined for a shared file that has no part for dmeta. */
  private async read(file: string, importers: readonly string[]): Promise<ConfigFile | undefined> {
    this.onRead?.(file);
    if (!isFile(file)) throw new UserError('no such config file', { path: file });
    const whole = await valueOf(file);
    const value = isShared(file) ? ((whole as { dmeta?: unknown } | null)?.dmeta ?? undefined) : whole;
    if (value === undefined) return undefined;

    const origin = Origin.ofFile(file);
    const violation = !isValidConfig(value) && violationOf(CONFIG_SCHEMA, value, 'key');
    if (violation) throw origin.error(violation.message, violation.keys, violation.help);
    const { $import = [], ...own } = value as ConfigData & { $import?: string | string[] };
    const chain = [...importers, file];
    const bases: ConfigFile[] = [];
    for (const name of [$import].flat()) {
      const base = path.resolve(path.dirname(file), name);
      this.onRead?.(base);
      if (!isFile(base))
        throw origin.error(
          `cannot find the imported config \`${name}\``,
          ['$import', name],
          `there is no file ${base}`,
        );
      if (chain.includes(base)) throw origin.error(`\`${name}\` imports itself`, ['$import', name]);
      bases.push(await this.load(base, chain));
    }
    return {
      path: file,
      data: merge([...bases.map(({ data }) => data), own]),
      imports: bases.flatMap((base) => [base.path, ...base.imports]),
    };
  }
}

/** Lists are joined, and of other values the last one holds. */
function merge(layers: readonly ConfigData[]): ConfigData {
  const merged: Record<string, unknown> = {};
  for (const [key, value] of layers.flatMap((layer) => Object.entries(layer) as [string, unknown][])) {
    const earlier = merged[key];
    merged[key] = Array.isArray(earlier) ? earlier.concat(value ?? []) : (value ?? earlier);
  }
  return merged;
}
