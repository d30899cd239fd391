import path from 'node:path';
import { isRepository } from '../files/git';
import { UserError } from '../messages/user-error';
import { DubPackage } from './package';
import { embeddedRecipe, readRecipe, recipePathIn, type RecipeFile } from './recipe';

/** The packages that a file belongs to. */
export interface Membership {
  /** Those that compile it or offer it for import, innermost first. */
  readonly owners: readonly DubPackage[];
  /** The first owner, or else the package in whose folder it lies. */
  readonly nearest?: DubPackage;
  /** Why the nearest recipe, which may be an owner's, can't be read. */
  readonly fault?: UserError;
}

/** Finds dub packages on disk, and reads each recipe once. It never runs dub or a recipe's commands. */
export class Packages {
  private readonly recipes = new Map<string, RecipeFile | UserError | undefined>();
  private readonly byFolder = new Map<string, DubPackage | undefined>();
  private readonly above = new Map<string, readonly string[]>();

  /** The package whose recipe is in `folder`, as a sub-package if a recipe above lists it. */
  at(folder: string): DubPackage | undefined {
    if (!this.byFolder.has(folder)) {
      const recipe = this.recipeIn(folder);
      const listed = this.recipeFoldersFrom(folder)
        .flatMap((outer) => (recipe && outer !== folder ? (this.at(outer)?.subPackages ?? []) : []))
        .find((sub) => sub.file === recipe);
      this.byFolder.set(folder, listed ?? (recipe && this.packageOf(recipe)));
    }
    return this.byFolder.get(folder);
  }

  /** `text` is the file's, which may begin with a recipe of its own. */
  membershipOf(file: string, text: string): Membership {
    const own = attempt(() => embeddedRecipe(file, text));
    if (own instanceof UserError) return { owners: [], fault: own };
    const folders = this.recipeFoldersFrom(path.dirname(file));
    const around = folders.flatMap((folder) => this.at(folder) ?? []);
    const all = [...new Set([...around, ...around.flatMap(({ family }) => family)])];
    const compiling = all.filter(({ configurations }) => configurations.some((each) => each.compiles(file)));
    const owners = own
      ? [this.packageOf(own), ...compiling]
      : compiling.length > 0
        ? compiling
        : all.filter((candidate) => candidate.configurationsWith(file).length > 0).slice(0, 1);
    const nearest = folders[0] === undefined ? undefined : this.recipes.get(folders[0]);
    return { owners, nearest: owners[0] ?? around[0], fault: nearest instanceof UserError ? nearest : undefined };
  }

  private packageOf(recipe: RecipeFile): DubPackage {
    return new DubPackage(recipe, (folder) => this.recipeIn(folder));
  }

  /** Those with a recipe, innermost first, up to the repository's root. */
  private recipeFoldersFrom(start: string): readonly string[] {
    let folders = this.above.get(start);
    if (!folders) {
      const parent = path.dirname(start);
      this.recipeIn(start);
      const outer = parent === start || isRepository(start) ? [] : this.recipeFoldersFrom(parent);
      this.above.set(start, (folders = this.recipes.get(start) ? [start, ...outer] : outer));
    }
    return folders;
  }

  private recipeIn(folder: string): RecipeFile | undefined {
    if (!this.recipes.has(folder)) {
      const file = recipePathIn(folder);
      this.recipes.set(folder, file === undefined ? undefined : attempt(() => readRecipe(file), file));
    }
    const recipe = this.recipes.get(folder);
    return recipe instanceof UserError ? undefined : recipe;
  }
}

function attempt<Result>(read: () => Result, file?: string): Result | UserError {
  try {
    return read();
  } catch (error) {
    const fault = UserError.from(error);
    if (!fault) throw error;
    return new UserError(fault.message, { path: file, ...fault.details });
  }
}
