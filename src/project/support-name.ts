// What a file's support package is called, such that it clashes with no other package's.
import { hashOf } from '../files/hash';
import { findModule } from '../files/modules';
import { isInside } from '../messages/paths';
import { DEFAULT_SUPPORT_PACKAGE } from '../rewrite/plugin';
import type { DubPackage } from './package';
import type { Surroundings } from './projects';

/** A config's `supportPackage`, and the folder that the config governs. */
export interface NamedPackage {
  readonly name: string;
  readonly folder: string;
}

export function importsModule({ file }: Surroundings, moduleName: string): boolean {
  return new RegExp(`(?<![\\w.])${moduleName.replaceAll('.', '\\.')}\\b`).test(file.text);
}

/** A copy in the file's own package, inside the project. */
export function ownCopy(moduleName: string, { membership, importRoot, projects, boundary }: Surroundings) {
  const [owner] = membership.owners;
  const copy = findModule(moduleName, [importRoot]) ?? (owner && projects.modulesOf(owner).byPath(moduleName)[0]);
  return copy !== undefined && (boundary === undefined || isInside(boundary, copy)) ? copy : undefined;
}

/** The dub package's name is added, unless the plain name is in use already or can clash with no other. */
export function supportPackageFor(name: string, around: Surroundings, configured?: NamedPackage): string {
  const base = configured?.name ?? DEFAULT_SUPPORT_PACKAGE;
  const plain = `${base}.${name}`;
  const [owner] = around.membership.owners;
  if (!owner || importsModule(around, plain) || ownCopy(plain, around) || findModule(plain, around.importPaths))
    return base;
  const mayClash = configured
    ? around.dependencies.found.some((other) => !other.parent && isInside(configured.folder, other.folder))
    : !isOnlyProgram(owner) || around.locate(plain) !== undefined;
  return owner.parent || mayClash ? `${base}_${identifierFor(owner)}` : base;
}

function isOnlyProgram({ configurations }: DubPackage): boolean {
  return configurations.every((each) => each.isProgram || each.sourceFiles().length === 0);
}

/** No two packages get the same: `a-b` is `a_b`, so `a_b` has a hash after it. */
function identifierFor({ name }: DubPackage): string {
  const spelling = name.replaceAll(':', '__').replace(/\W/g, '_');
  return /^[a-z\d]+([-:][a-z\d]+)*$/.test(name) ? spelling : `${spelling}_${hashOf(name).slice(0, 6)}`;
}
