// What the work on one file reads from its project, with a record of it for the cache.
import path from 'node:path';
import { importRootOf, type ModuleCache } from '../files/modules';
import { supportChange, type SupportPlace } from '../files/support';
import type { FileChange } from '../files/write';
import type { Message } from '../messages/message';
import { UserError } from '../messages/user-error';
import { mayImportPhobos } from '../project/phobos-use';
import type { Projects, Surroundings } from '../project/projects';
import { supportPlace } from '../project/support-place';
import type { Neighbour, Obstacle, SupportModule } from '../rewrite/plugin';
import type { ModuleLoader } from '../scope/definition';
import { Names } from '../scope/names';
import type { SourceFile } from '../syntax/source-file';
import { readInput, type Input } from './inputs';

/** What all the files of a run share. */
export interface Run {
  readonly inputs: readonly Input[];
  readonly projects: Projects;
  /** For a build: the folders that it copies. */
  readonly mirrored?: readonly string[];
}

/** The modules that were looked for, found or not, and the support modules that were placed. */
export interface Consulted {
  readonly modules: readonly string[];
  readonly support: readonly string[];
  /** Whether the package uses Phobos, if that was asked. */
  readonly phobos?: boolean;
}

export function surroundingsOf(input: Input, { projects }: Run, file: Pick<SourceFile, 'moduleName' | 'text'>) {
  return projects.around({ path: input.path, moduleName: file.moduleName, text: file.text }, input.config.importPaths);
}

export function placeFor(name: string, { config }: Input, { mirrored }: Run, around: Surroundings) {
  return supportPlace(name, around, {
    configured: config.hasSupportPackage
      ? { name: config.supportPackage, folder: path.dirname(config.file!) }
      : undefined,
    isIgnored: (file) => config.ignore.verdict(file, false) === true,
    mirrored,
  });
}

export class FileContext {
  private readonly around: Surroundings;
  private readonly importRoot: string;
  private readonly load: ModuleLoader;
  private readonly sought = new Set<string>();
  private readonly places = new Map<string, SupportPlace | Obstacle>();
  private phobos?: boolean;
  private usesNeighbours = false;

  constructor(
    private readonly input: Input,
    file: SourceFile,
    private readonly run: Run,
    private readonly modules: ModuleCache,
  ) {
    this.around = surroundingsOf(input, run, file);
    this.importRoot = importRootOf(input.path, file.moduleName);
    this.load = modules.loaderFor(this.around.locate, input.config.grammar);
  }

  /** Undefined if the result may depend on more than this. */
  get consulted(): Consulted | undefined {
    return this.usesNeighbours
      ? undefined
      : { modules: [...this.sought], support: [...this.places.keys()], phobos: this.phobos };
  }

  readonly loadModule: ModuleLoader = (moduleName) => {
    this.sought.add(moduleName);
    return this.load(moduleName);
  };

  readonly mayImportPhobos = (): boolean => (this.phobos ??= mayImportPhobos(this.around, this.input.config.grammar));

  readonly supportNameOf = (module: SupportModule): string | Obstacle => {
    const place = this.placeOf(module);
    return 'reason' in place ? place : place.moduleName;
  };

  readonly supportChangeFor = (module: SupportModule): FileChange | undefined => {
    const place = this.placeOf(module);
    return 'reason' in place ? undefined : supportChange(module, place);
  };

  /** The run's other files whose text holds `word`. One that can't be read or parsed is reported in its own turn. */
  *neighboursWith(word: string): Generator<Neighbour> {
    this.usesNeighbours = true;
    for (const input of this.run.inputs) {
      if (input === this.input || !mentions(input, word)) continue;
      const { grammar } = input.config;
      const file = this.modules.parse(input.path, grammar);
      if (!file) continue;
      const { locate } = surroundingsOf(input, this.run, file);
      const isForeign = importRootOf(input.path, file.moduleName) !== this.importRoot;
      yield { file, names: new Names(file, this.modules.loaderFor(locate, grammar)), isForeign };
    }
  }

  /** Those of the modules that are not on disk. */
  unseenAmong(moduleNames: readonly string[] = []): Message['unseen'] {
    const support = [...this.places.values()].map((place) => 'moduleName' in place && place.moduleName);
    const modules = moduleNames.filter((name) => !support.includes(name) && this.around.locate(name) === undefined);
    return modules.length > 0 ? { modules, dependencies: this.around.dependencies.missing } : undefined;
  }

  private placeOf({ name }: SupportModule): SupportPlace | Obstacle {
    if (!this.places.has(name)) this.places.set(name, placeFor(name, this.input, this.run, this.around));
    return this.places.get(name)!;
  }
}

function mentions(input: Input, word: string): boolean {
  try {
    return readInput(input).includes(word);
  } catch (error) {
    if (UserError.from(error)) return false;
    throw error;
  }
}
