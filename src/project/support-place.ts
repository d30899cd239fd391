// Where a file's support modules go: inside the project, where its build finds them.
import path from 'node:path';
import { repositoryOf } from '../files/git';
import { findModule } from '../files/modules';
import { resolveLinks } from '../files/out-dir';
import { isFile } from '../files/read';
import type { SupportPlace } from '../files/support';
import { displayPath, isInside } from '../messages/paths';
import { DEFAULT_SUPPORT_PACKAGE, type Obstacle } from '../rewrite/plugin';
import { KEYWORDS } from '../syntax/lexer/token-kinds';
import type { Configuration } from './configuration';
import type { Surroundings } from './projects';
import { because, noFolderInPackage, unreadableRecipe } from './support-advice';
import { importsModule, ownCopy, supportPackageFor, type NamedPackage } from './support-name';

export interface SupportChoice {
  readonly configured?: NamedPackage;
  /** Whether the config's `ignore` covers a path. Such a place is taken last. */
  readonly isIgnored: (file: string) => boolean;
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
  const { configured, isIgnored, mirrored } = choice;
  const base = supportPackageFor(name, around, configured);
  const placeIn = ({ folder, prefix }: Home): SupportPlace | undefined => {
    // A package that the user has named can't be moved under another.
    const isNamed = configured || importsModule(around, `${base}.${name}`);
    const parts = [...(isNamed ? [] : prefix), ...base.split('.')];
    if (prefix.some((part, index) => part !== parts[index])) return undefined;
    const target = `${path.join(folder, ...parts.slice(prefix.length), name)}.d`;
    return { moduleName: [...parts, name].join('.'), path: target, isOwn: true };
  };

  const isDubs = around.membership.owners.length > 0;
  const homes = isDubs ? homesInPackages(around) : [homeAtImportRoot(around)];
  const candidates = homes.flatMap((home) => placeIn(home) ?? []);
  const rank = ({ path: file }: SupportPlace) => (isFile(file) ? 0 : isIgnored(file) ? 2 : 1);
  const places = (isDubs ? thoseThatDubCompiles(candidates, around) : candidates).sort((a, b) => rank(a) - rank(b));
  // dmeta makes a name with a package's in it only where dub compiles it, so such a copy is among the places.
  const isPlain = base === (configured?.name ?? DEFAULT_SUPPORT_PACKAGE) || importsModule(around, `${base}.${name}`);
  const existing = isPlain ? existingCopy(`${base}.${name}`, around, mirrored) : undefined;
  if (mirrored) {
    const copied = places.find((place) => isDubs && mirrored.some((folder) => isInside(folder, place.path)));
    return existing ?? copied ?? placeIn({ folder: around.importRoot, prefix: [] })!;
  }

  const obstacle =
    obstacleInFile(around) ?? (existing ? undefined : (unreadableRecipe(around) ?? nameInUse(base, around)));
  const place = existing ?? places.find((each) => isFile(each.path) || !obstacleAt(each, around));
  if (obstacle ?? place) return (obstacle ?? place)!;
  if (places[0]) return obstacleAt(places[0], around)!;
  if (isDubs) return noFolderInPackage(around);
  const inside = [...homes[0]!.prefix, DEFAULT_SUPPORT_PACKAGE].join('.');
  return because(`and \`${base}\` would lie outside the project`, `set \`supportPackage: ${inside}\` in the config`);
}

function obstacleInFile({ file, boundary }: Surroundings): Obstacle | undefined {
  if (file.moduleName === 'object')
    return because('and `object` cannot import one, since every module imports `object`', 'rewrite this site by hand');
  return boundary === undefined || isInside(resolveLinks(boundary), resolveLinks(file.path))
    ? undefined
    : because('and this file is a link that leads out of the project', 'run dmeta where the file really is');
}

function nameInUse(supportPackage: string, around: Surroundings): Obstacle | undefined {
  const parts = supportPackage.split('.');
  const module = parts
    .map((_, index) => ownCopy(parts.slice(0, index + 1).join('.'), around))
    .find((file) => file !== undefined && path.parse(file).name !== 'package');
  return module === undefined
    ? undefined
    : because(
        `and its package \`${supportPackage}\` would clash with the module in ${displayPath(module, around.projects.cwd)}`,
        'set `supportPackage` in the config to a package that is free',
      );
}

/** A fresh clone must hold the support module, if it holds the file. */
function obstacleAt(place: SupportPlace, { file, boundary, projects }: Surroundings): Obstacle | undefined {
  const [target, user] = [resolveLinks(place.path), resolveLinks(file.path)];
  const shown = displayPath(place.path, projects.cwd);
  const isOutside = boundary !== undefined && !isInside(resolveLinks(boundary), target);
  if (isOutside || repositoryOf(target) !== repositoryOf(user))
    return because(`and ${shown} would lie outside this repository`, 'give the package a source folder of its own');
  return projects.isIgnoredByGit(target) && !projects.isIgnoredByGit(user)
    ? because(`and git would ignore ${shown}`, 'let .gitignore pass that file')
    : undefined;
}

/** Two copies in one program would clash, so one that the file can import serves it. */
function existingCopy(
  moduleName: string,
  around: Surroundings,
  mirrored?: readonly string[],
): SupportPlace | undefined {
  const own = ownCopy(moduleName, around);
  // A copy outside the project is missing from a fresh clone, unless the config or the recipe leads to it.
  const other = around.locate(moduleName);
  const isStray = other === findModule(moduleName, [around.importRoot]) && !importsModule(around, moduleName);
  const copy = own ?? (isStray ? findModule(moduleName, around.importPaths) : other);
  const isOwn = own !== undefined && (!mirrored || [around.importRoot, ...mirrored].some((f) => isInside(f, own)));
  return copy === undefined ? undefined : { moduleName, path: copy, isOwn };
}

/** If the import root is above the project, as where a repository is itself the package's folder, the home is that package. */
function homeAtImportRoot({ importRoot, boundary = importRoot }: Surroundings): Home {
  return isInside(boundary, importRoot) || !isInside(importRoot, boundary)
    ? { folder: importRoot, prefix: [] }
    : { folder: boundary, prefix: partsBetween(importRoot, boundary) };
}

/** In the recipe's order, so that all of a package's files choose the same. */
function homesInPackages({ membership, boundary, importRoot }: Surroundings): Home[] {
  const configurations = membership.owners.flatMap((owner) => owner.configurations);
  const importPaths = configurations.flatMap((each) => each.importPaths);
  const folders = new Set([...configurations.flatMap((each) => each.sourcePaths), ...importPaths]);
  const isName = (part: string) => /^[A-Za-z_]\w*$/.test(part) && !(KEYWORDS as readonly string[]).includes(part);
  return [...folders]
    .filter((folder) => isInside(boundary!, folder))
    .flatMap((folder) =>
      [importRoot, folder, ...importPaths]
        .filter((root) => isInside(root, folder))
        .map((root) => ({
          folder,
          prefix: partsBetween(root, folder),
        })),
    )
    .filter(({ prefix }) => prefix.every(isName));
}

/**
 * Wherever the file is compiled, the support module must be too, and whoever imports the file must be able to import it.
 * Those that serve the whole package come first.
 */
function thoseThatDubCompiles(
  places: readonly SupportPlace[],
  { membership, file, importRoot }: Surroundings,
): SupportPlace[] {
  const serving = (builds: readonly Configuration[], mustImport: (each: Configuration) => boolean) =>
    places.filter((place) =>
      builds.every((each) => each.compiles(place.path) && (!mustImport(each) || isFound(each, place))),
    );
  // If no import path leads to the file by its name, it is imported from its own root, as the support module then is.
  const isFound = (each: Configuration, place: SupportPlace) =>
    liesAtItsName(each.importPaths, place) ||
    (!each.importPaths.includes(importRoot) &&
      each.sourcePaths.some(
        (folder) => folder !== importRoot && isInside(importRoot, folder) && isInside(folder, file.path),
      ) &&
      liesAtItsName([importRoot], place));
  const needed = membership.owners
    .flatMap((owner) => owner.configurationsWith(file.path))
    .flatMap((each) => each.byPlatform().filter((build) => build.uses(file.path)));
  const all = membership.owners[0]!.configurations.flatMap((each) => each.byPlatform());
  const offersFile = ({ isProgram, importPaths, moduleFiles }: Configuration) =>
    !isProgram && [...importPaths, ...moduleFiles.values()].some((root) => isInside(root, file.path));
  return [
    ...new Set([
      ...serving([...needed, ...all], () => true),
      ...serving(needed, () => true),
      ...serving(needed, offersFile),
    ]),
  ];
}

function liesAtItsName(importPaths: readonly string[], place: SupportPlace): boolean {
  return importPaths.some((root) => `${path.join(root, ...place.moduleName.split('.'))}.d` === place.path);
}

function partsBetween(outer: string, inner: string): string[] {
  return path.relative(outer, inner).split(path.sep).filter(Boolean);
}
