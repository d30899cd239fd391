// The model of the user's projects. It is read from the disk on demand, and kept for one run.
import path from 'node:path';
import { git, repositoryOf } from '../files/git';
import { findModule, importRootOf, locateStandardModule } from '../files/modules';
import { isInside } from '../messages/paths';
import { isStandardModule } from '../scope/definition';
import { dependenciesOf, type Dependencies } from './dependencies';
import type { DubPackage } from './package';
import { PackageModules } from './package-modules';
import { Packages, type Membership } from './packages';

/** A D file, which need not exist. */
export interface ModuleFile {
  readonly path: string;
  readonly moduleName: string;
  readonly text: string;
}

export class Projects {
  readonly packages = new Packages();
  private readonly dependencies = new Map<DubPackage, Dependencies>();
  private readonly modules = new Map<DubPackage, PackageModules>();
  private readonly ignored = new Map<string, boolean>();

  constructor(readonly cwd: string) {}

  /** `importPaths` are the config's. */
  around(file: ModuleFile, importPaths: readonly string[]): Surroundings {
    return new Surroundings(this, file, importPaths);
  }

  dependenciesOf(owner: DubPackage): Dependencies {
    if (!this.dependencies.has(owner)) this.dependencies.set(owner, dependenciesOf(owner, this.packages));
    return this.dependencies.get(owner)!;
  }

  isIgnoredByGit(file: string): boolean {
    if (!this.ignored.has(file)) {
      const repository = repositoryOf(file);
      this.ignored.set(file, repository !== undefined && git(repository, 'check-ignore', '-q', '--', file).ok);
    }
    return this.ignored.get(file)!;
  }

  modulesOf(owner: DubPackage): PackageModules {
    if (!this.modules.has(owner)) this.modules.set(owner, new PackageModules(owner));
    return this.modules.get(owner)!;
  }
}

/** The project as one file sees it. */
export class Surroundings {
  /** The folder from which the file's module name is its path. */
  readonly importRoot: string;
  private known?: Membership;

  constructor(
    readonly projects: Projects,
    readonly file: ModuleFile,
    readonly importPaths: readonly string[],
  ) {
    this.importRoot = importRootOf(file.path, file.moduleName);
  }

  get membership(): Membership {
    return (this.known ??= this.projects.packages.membershipOf(this.file.path, this.file.text));
  }

  get dependencies(): Dependencies {
    const { nearest } = this.membership;
    return nearest ? this.projects.dependenciesOf(nearest) : { found: [], missing: [] };
  }

  /** The folder outside which nothing is written for this file, if anything shows where its project ends. */
  get boundary(): string | undefined {
    const { cwd } = this.projects;
    return (
      repositoryOf(path.dirname(this.file.path)) ??
      this.membership.nearest?.family[0]!.folder ??
      (isInside(cwd, this.file.path) ? cwd : undefined)
    );
  }

  /** The file of an imported module. Undefined if it is not on disk, or if it depends on the build which one it is. */
  readonly locate = (moduleName: string): string | undefined => {
    for (const files of this.candidates(moduleName)) if (files.length > 0) return files[1] ? undefined : files[0];
    return undefined;
  };

  private *candidates(moduleName: string): Generator<readonly string[]> {
    const listed = (file: string | undefined) => (file === undefined ? [] : [file]);
    yield listed(findModule(moduleName, [this.importRoot]));
    const { nearest } = this.membership;
    const own = nearest && this.projects.modulesOf(nearest);
    if (own) yield own.byPath(moduleName);
    yield listed(findModule(moduleName, this.importPaths));
    if (isStandardModule(moduleName)) yield listed(locateStandardModule(moduleName));
    if (!own) return;
    for (const dependency of this.dependencies.found) yield this.projects.modulesOf(dependency).byPath(moduleName);
    yield own.byDeclaration(moduleName);
    // A test, an example or a script beside the packages may import any of them.
    if (this.membership.owners.length === 0)
      for (const relative of nearest.family) yield this.projects.modulesOf(relative).byPath(moduleName);
  }
}
