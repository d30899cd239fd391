// Reads config files through cosmiconfig.
import fs from 'node:fs';
import path from 'node:path';
import type { Loader, PublicExplorer } from 'cosmiconfig';
import { isFile, readTextFile } from '../files/read';
import { placeOf } from '../messages/message';
import { UserError } from '../messages/user-error';
import { Lines } from '../syntax/lines';

export interface ConfigFile {
  readonly path: string;
  readonly data: unknown;
}

/** cosmiconfig reads every file as UTF-8, so data files are decoded again, and errors get their place. */
function decoding(load: Loader): Loader {
  return async (file) => {
    const { text } = readTextFile(file);
    try {
      return ((await load(file, text)) as unknown) ?? {};
    } catch (error) {
      const { reason, message, mark } = error as Error & { reason?: string; mark?: { position: number } };
      const position = mark?.position ?? Number(/position (\d+)/.exec(message)?.[1] ?? NaN);
      const start = Math.min(position, text.length);
      const cause = reason ?? message.replace(/^.* Error in .*\n/, '').split('\n')[0];
      const place = Number.isNaN(start) ? undefined : placeOf(new Lines(text), { start, end: start });
      throw new UserError(`cannot read the config: ${cause}`, { path: file, place });
    }
  };
}

/** cosmiconfig tries some twenty names in a folder, and takes a while to load. One listing rules most folders out. */
function mayHoldConfig(folder: string): boolean {
  try {
    return fs.readdirSync(folder).some((name) => {
      if (name === '.config') return mayHoldConfig(path.join(folder, name));
      return name === 'package.json'
        ? fs.readFileSync(path.join(folder, name)).includes('"dmeta"')
        : /^(\.?dmetarc|dmeta\.config)/.test(name);
    });
  } catch (error) {
    // A folder that can't be listed may still let its files be read.
    return (error as NodeJS.ErrnoException).code === 'EACCES';
  }
}

export class ConfigFiles {
  private loaded?: PublicExplorer;

  private get explorer(): PublicExplorer {
    if (this.loaded) return this.loaded;
    const { cosmiconfig, defaultLoaders } = require('cosmiconfig') as typeof import('cosmiconfig');
    const loaders = Object.fromEntries(
      Object.entries({ ...defaultLoaders, default: defaultLoaders.noExt }).map(([extension, load]) => [
        extension,
        decoding(load),
      ]),
    );
    // An empty config still counts: it ends the search, and means the defaults.
    return (this.loaded = cosmiconfig('dmeta', { loaders, searchStrategy: 'none', ignoreEmptySearchPlaces: false }));
  }

  async load(file: string): Promise<ConfigFile> {
    if (!isFile(file)) throw new UserError('no such config file', { path: file });
    return { path: file, data: (await this.explorer.load(file))?.config };
  }

  async findIn(folder: string): Promise<ConfigFile | undefined> {
    const found = mayHoldConfig(folder) ? await this.explorer.search(folder) : null;
    // A package.json without a `dmeta` key is not a config.
    if (!found || (found.isEmpty && path.basename(found.filepath) === 'package.json')) return undefined;
    return { path: found.filepath, data: found.config };
  }
}
