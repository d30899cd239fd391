// Where a file's support modules go, and what they are called: inside the project, where its build finds them.
import path from 'node:path';
import { hashOf } from '../files/hash';
import { findModule } from '../files/modules';
import type { SupportPlace } from '../files/support';
import { displayPath, isInside } from '../messages/paths';
import { DEFAULT_SUPPORT_PACKAGE, type Obstacle } from '../rewrite/plugin';
import { KEYWORDS } from '../syntax/lexer/token-kinds';
import type { Configuration } from './configuration';
import type { DubPackage } from './package';
import type { Surroundings } from './projects';

export interface SupportChoice {
  /** The config's `supportPackage`, if it sets one. */
  readonly supportPackage?: string;
  /** For `dmeta build`: the folders that it copies. The copy holds its support modules, so there is always a place. */
  readonly mirrored?: readonly string[];
}

/** A folder, and the parts of the D package that it stands for. */
interface Home {
  readonly folder: string;
  readonly prefix: readonly string[];
}

/** The place of the support module called `name`, or why there is none. */
export function supportPlace(name: string, around: Surroundings, choice: SupportChoice): SupportPlace | Obstacle {
  const { supportPackage, mirrored } = choice;
  const { file, membership } = around;
  if (file.moduleName === 'object' && !mirrored) {
    return {
      reason: 'the rewrite needs a support module, and `object` cannot import one, since every module imports `object`',
      help: 'rewrite this site by hand',
    };
  }
  const base = basePackage(name, around, supportPackage);
  const placeIn = ({ folder, prefix }: Home): SupportPlace | undefined => {
    // A package that the user has named can't be moved under another.
    const parts = [...(supportPackage === undefined && !importsByHand(name, around) ? prefix : []), ...base.split('.')];
    if (prefix.some((part, index) => part !== parts[index])) return undefined;
    const target = `${path.join(folder, ...parts.slice(prefix.length), name)}.d`;
    return { moduleName: [...parts, name].join('.'), path: target, isOwn: true };
  };

  const isDubs = membership.owners.length > 0;
  const places = (isDubs ? homesInPackage(around) : [homeAtImportRoot(around)]).flatMap((home) => placeIn(home) ?? []);
  const existing = existingCopy([`${base}.${name}`, ...places.map(({ moduleName }) => moduleName)], around, mirrored);
  if (existing) return existing;
  const place = isDubs ? placeThatDubCompiles(places, around) : places[0];
  if (mirrored) {
    const isCopied = place && mirrored.some((folder) => isInside(folder, place.path));
    return isCopied && isDubs ? place : placeIn({ folder: around.importRoot, prefix: [] })!;
  }
  return place && !membership.fault ? place : obstacle(around, base);
}

function importsByHand(name: string, { file }: Surroundings): boolean {
  return new RegExp(`(?<![\\w.])${DEFAULT_SUPPORT_PACKAGE}\\.${name}\\b`).test(file.text);
}

/** The plain name is for code that is no dub package, or that no other package can link with. */
function basePackage(name: string, around: Surroundings, configured: string | undefined): string {
  const [owner] = around.membership.owners;
  if (configured !== undefined || !owner || importsByHand(name, around)) return configured ?? DEFAULT_SUPPORT_PACKAGE;
  const plain = `${DEFAULT_SUPPORT_PACKAGE}.${name}`;
  if (ownCopy(plain, around) ?? findModule(plain, around.importPaths)) return DEFAULT_SUPPORT_PACKAGE;
  const isOnlyProgram =
    !owner.parent && owner.configurations.every((each) => each.isProgram || each.sourceFiles().length === 0);
  if (isOnlyProgram && around.locate(plain) === undefined) return DEFAULT_SUPPORT_PACKAGE;
  const spelling = (one: DubPackage) => one.name.replaceAll(':', '__').replace(/\W/g, '_');
  const isShared = [...owner.family, ...around.dependencies.found].some(
    (other) => other.name !== owner.name && spelling(other) === spelling(owner),
  );
  return `${DEFAULT_SUPPORT_PACKAGE}_${spelling(owner)}${isShared ? `_${hashOf(owner.name).slice(0, 6)}` : ''}`;
}

function ownCopy(moduleName: string, { membership, importRoot, projects, boundary }: Surroundings): string | undefined {
  const [owner] = membership.owners;
  const copy = findModule(moduleName, [importRoot]) ?? (owner && projects.modulesOf(owner).byPath(moduleName)[0]);
  return copy !== undefined && (boundary === undefined || isInside(boundary, copy)) ? copy : undefined;
}

/** Two copies in one program would clash, so one that the file can import serves it. */
function existingCopy(
  moduleNames: readonly string[],
  around: Surroundings,
  mirrored: readonly string[] | undefined,
): SupportPlace | undefined {
  for (const moduleName of moduleNames) {
    const own = ownCopy(moduleName, around);
    // A copy outside the project is missing from a fresh clone, unless the config or the recipe leads to it.
    const other = around.locate(moduleName);
    const isStray = other === findModule(moduleName, [around.importRoot]) && !importsAlready(moduleName, around);
    const copy = own ?? (isStray ? findModule(moduleName, around.importPaths) : other);
    const isOwn = own !== undefined && (!mirrored || [around.importRoot, ...mirrored].some((f) => isInside(f, own)));
    if (copy !== undefined) return { moduleName, path: copy, isOwn };
  }
  return undefined;
}

function importsAlready(moduleName: string, { file }: Surroundings): boolean {
  return file.text.includes(`import ${moduleName}`);
}

/** If the import root is above the project, as where a repository is itself the package's folder, the home is that package. */
function homeAtImportRoot({ importRoot, boundary = importRoot }: Surroundings): Home {
  return isInside(boundary, importRoot) || !isInside(importRoot, boundary)
    ? { folder: importRoot, prefix: [] }
    : { folder: boundary, prefix: partsBetween(importRoot, boundary) };
}

/** In the recipe's order, so that all of a package's files choose the same. */
function homesInPackage({ membership, boundary }: Surroundings): Home[] {
  const { configurations } = membership.owners[0]!;
  const importPaths = configurations.flatMap((each) => each.importPaths);
  const folders = new Set([...configurations.flatMap((each) => each.sourcePaths), ...importPaths]);
  const isName = (part: string) => /^[A-Za-z_]\w*$/.test(part) && !(KEYWORDS as readonly string[]).includes(part);
  return [...folders]
    .filter((folder) => isInside(boundary!, folder))
    .flatMap((folder) =>
      [folder, ...importPaths.filter((root) => root !== folder && isInside(root, folder))].map((root) => ({
        folder,
        prefix: partsBetween(root, folder),
      })),
    )
    .filter(({ prefix }) => prefix.every(isName));
}

/** Each configuration that has the file must compile the support module, and let whoever imports the file import it. */
function placeThatDubCompiles(places: readonly SupportPlace[], { membership, file }: Surroundings) {
  const serves = (configurations: readonly Configuration[], mustImport: (each: Configuration) => boolean) =>
    places.find((place) =>
      configurations.every((each) => each.compiles(place.path) && (!mustImport(each) || canImport(each, place))),
    );
  const needed = membership.owners.flatMap((owner) => owner.configurationsWith(file.path));
  const offersFile = ({ isProgram, importPaths, moduleFiles }: Configuration) =>
    !isProgram && [...importPaths, ...moduleFiles.values()].some((root) => isInside(root, file.path));
  return (
    serves([...needed, ...membership.owners[0]!.configurations], () => true) ??
    serves(needed, () => true) ??
    serves(needed, offersFile)
  );
}

function canImport({ importPaths }: Configuration, place: SupportPlace): boolean {
  return importPaths.some((root) => `${path.join(root, ...place.moduleName.split('.'))}.d` === place.path);
}

function partsBetween(outer: string, inner: string): string[] {
  return path.relative(outer, inner).split(path.sep).filter(Boolean);
}

function obstacle(around: Surroundings, base: string): Obstacle {
  const { owners, fault } = around.membership;
  const shown = (file: string) => displayPath(file, around.projects.cwd);
  const because = (cause: string, help: string) => ({ reason: `the rewrite needs a support module, ${cause}`, help });
  if (fault) {
    const { path: file, place } = fault.details;
    const where = [shown(file!), ...(place ? [place.line, place.column] : [])].join(':');
    return because('and the dub recipe that says where it goes cannot be read', `mend ${where}: ${fault.message}`);
  }
  const [owner] = owners;
  if (!owner) {
    const inside = [...homeAtImportRoot(around).prefix, DEFAULT_SUPPORT_PACKAGE].join('.');
    return because(`and \`${base}\` would lie outside the project`, `set \`supportPackage: ${inside}\` in the config`);
  }
  if (owner.file.isSingleFile)
    return because('which a single-file package cannot have', 'move the recipe to a dub.sdl, and the file to source/');
  const folder = `support/${owner.recipe.name}`;
  const lines = (['sourcePaths', 'importPaths'] as const).map((key) => {
    const kept = owner.base[key].map((one) => path.relative(owner.folder, one).replaceAll(path.sep, '/') || '.');
    const values = [...kept, folder].map((one) => JSON.stringify(one));
    return owner.file.format === 'sdl' ? `\`${key} ${values.join(' ')}\`` : `\`"${key}": [${values.join(', ')}]\``;
  });
  const listsFiles = owner.base.sourcePaths.length === 0 ? ', since it names its files in `sourceFiles`' : '';
  const others = owners.slice(1).map(({ name }) => `\`${name}\``);
  return because(
    `and the dub package \`${owner.name}\` has no folder for one${listsFiles}`,
    `in ${shown(owner.file.path)}, give it ${lines.join(' and ')}` +
      (others.length > 0 ? `, and add that folder to ${others.join(', ')} too` : ''),
  );
}
