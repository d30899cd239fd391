// Remembers each file's result, with a fingerprint of everything that went into it.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { PACKAGE_ROOT } from '../config/built-ins';
import type { Config } from '../config/config';
import { hashOf } from '../files/hash';
import { moduleNameOf } from '../files/modules';
import { isFile } from '../files/read';
import { restoreChange, storeChange, writeAtomically, type StoredChange } from '../files/write';
import { UserError } from '../messages/user-error';
import { mayImportPhobos } from '../project/phobos-use';
import { placeFor, surroundingsOf, type Consulted, type Run } from './file-context';
import { readInput, type Input } from './inputs';
import type { RunSettings } from './jobs';
import { changesOf, type FileResult } from './rewrite-input';

interface Entry {
  readonly fingerprint: string;
  readonly consulted: Consulted;
  readonly messages: FileResult['messages'];
  /** The support modules, and the file itself if it changes. */
  readonly changes: readonly StoredChange[];
}

export class ResultCache {
  private readonly entries: Map<string, Entry>;
  private readonly hashes = new Map<string, string>();
  private readonly setups = new Map<Config, string>();
  private readonly started = Date.now();
  private hasNews = false;

  constructor(
    private readonly file: string,
    private readonly settings: RunSettings,
    private readonly run: Run,
  ) {
    try {
      this.entries = new Map(Object.entries(JSON.parse(fs.readFileSync(file, 'utf8')) as Record<string, Entry>));
    } catch {
      // A cache that is missing or damaged is an empty one.
      this.entries = new Map();
    }
  }

  get(input: Input): FileResult | undefined {
    const entry = this.entries.get(input.path);
    if (!Array.isArray(entry?.consulted?.support) || entry.fingerprint !== this.fingerprint(input, entry.consulted))
      return undefined;
    const changes = entry.changes.map(restoreChange);
    const change = changes.find((other) => other.path === input.realPath);
    return { messages: entry.messages, change, support: changes.filter((other) => other !== change) };
  }

  set(input: Input, result: FileResult): void {
    const { consulted, messages } = result;
    const fingerprint = consulted && this.fingerprint(input, consulted);
    if (!consulted || !fingerprint) return;
    this.entries.set(input.path, { fingerprint, consulted, messages, changes: changesOf(result).map(storeChange) });
    this.hasNews = true;
  }

  save(): void {
    if (this.hasNews)
      writeAtomically(
        this.file,
        Buffer.from(JSON.stringify(Object.fromEntries([...this.entries].filter(([file]) => isFile(file))))),
      );
  }

  /**
   * Each module is looked up again, and each support module placed again, so that a changed recipe is noticed, and a
   * new file which now hides a module or which was missing.
   */
  private sourcesOf(input: Input, { modules, support, phobos }: Consulted) {
    if (modules.length + support.length === 0 && phobos === undefined) return { files: [input.realPath], answers: [] };
    const { text } = readInput(input);
    const around = surroundingsOf(input, this.run, { text, moduleName: moduleNameOf(input.path, text) });
    const places = support.map((name) => placeFor(name, input, this.run, around));
    const copies = places.map((place) => ('path' in place ? place.path : undefined));
    const located = modules.map(around.locate);
    const missing = located.includes(undefined) ? around.dependencies.missing : [];
    const usesPhobos = phobos === undefined ? [] : [mayImportPhobos(around, input.config.grammar)];
    return { files: [input.realPath, ...located, ...copies], answers: [...places, ...missing, ...usesPhobos] };
  }

  /** Undefined if the file can't be read now. */
  private fingerprint(input: Input, consulted: Consulted): string | undefined {
    try {
      const { files, answers } = this.sourcesOf(input, consulted);
      // A file that has changed since the run began may not be what the result was made from.
      if (files.some((file) => file !== undefined && this.isFresh(file))) return undefined;
      const contents = files.map((file) => file && [file, this.hashOfFile(file)]);
      return hashOf(JSON.stringify([this.setupOf(input.config), contents, answers]));
    } catch (error) {
      if (UserError.from(error)) return undefined;
      throw error;
    }
  }

  private isFresh(file: string): boolean {
    return isFile(file) && fs.statSync(file).ctimeMs >= this.started;
  }

  /** dmeta itself, the config, and the code of each plugin. */
  private setupOf(config: Config): string {
    let setup = this.setups.get(config);
    if (setup === undefined) {
      const plugins = [...config.plugins, ...config.syntax];
      const entryFiles = [
        path.join(PACKAGE_ROOT, 'dist', 'build-id'),
        config.file,
        ...config.imports,
        ...plugins.map(({ file }) => file),
      ];
      const code = withImports(entryFiles.filter((file) => file !== undefined)).map((file) => this.hashOfFile(file));
      const choices = plugins.map(({ plugin, options, names }) => [plugin.name, options, names]);
      this.setups.set(
        config,
        (setup = hashOf(JSON.stringify([this.settings, config.importPaths, config.supportPackage, choices, code]))),
      );
    }
    return setup;
  }

  private hashOfFile(file: string): string {
    let hash = this.hashes.get(file);
    if (hash === undefined) {
      try {
        hash = hashOf(fs.readFileSync(file));
      } catch {
        // The run itself reports a file that can't be read.
        hash = '';
      }
      this.hashes.set(file, hash);
    }
    return hash;
  }
}

/** These files, and those that their JavaScript imports by a literal name, outside dmeta itself. */
function withImports(entryFiles: readonly string[]): string[] {
  const files = new Set(entryFiles);
  for (const file of files) {
    if (!/\.[cm]?[jt]s$/.test(file)) continue;
    for (const [, specifier] of fs
      .readFileSync(file, 'utf8')
      .matchAll(/(?:\bfrom|\bimport\(?|\brequire\()\s*['"]([^'"]+)['"]/g)) {
      try {
        const resolved = createRequire(file).resolve(specifier!);
        if (path.isAbsolute(resolved) && specifier !== 'dmeta') files.add(resolved);
      } catch {
        // Words in a comment can look like an import.
      }
    }
  }
  return [...files];
}
