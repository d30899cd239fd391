// Chooses a package's dependencies among those on disk, as dub would.
import path from 'node:path';
import { foldersUpFrom } from '../files/git';
import { folderSpelling, installedCopies, type Installed } from './installed';
import { asObject, asString, readRecord, type JsonObject } from './json';
import type { DubPackage } from './package';
import type { Packages } from './packages';
import type { Dependency } from './recipe';

export interface Dependencies {
  /** Direct or not, the nearest first. */
  readonly found: readonly DubPackage[];
  /** The names of those that are needed and are not on disk. */
  readonly missing: readonly string[];
}

interface Selections {
  readonly folder: string;
  readonly versions: JsonObject;
}

export function dependenciesOf(root: DubPackage, packages: Packages): Dependencies {
  const top = root.parent ?? root;
  const selections = selectionsFor(root) ?? selectionsFor(top);
  const chosen = new Map<string, DubPackage | undefined>([[top.name, top]]);
  const choose = (name: string, dependency: Dependency, user: DubPackage) => {
    const selected = selections?.versions[name];
    const { path: selectedPath, version: selectedVersion = selected } = asObject(selected);
    if (typeof selectedPath === 'string') return packages.at(path.resolve(selections!.folder, selectedPath));
    if (dependency.path !== undefined) return packages.at(path.resolve(user.folder, dependency.path));
    const range = asString(selectedVersion) ?? dependency.version ?? '*';
    const copy = bestCopy(installedCopies(name, root.folder, packages), range);
    return copy && packages.at(copy.folder);
  };

  const reached = new Set([root]);
  const missing = new Set<string>();
  for (const user of reached) {
    for (const dependency of user.configurations.flatMap(({ dependencies }) => dependencies)) {
      const full = dependency.name.startsWith(':') ? user.family[0]!.name + dependency.name : dependency.name;
      const name = full.split(':')[0]!;
      if (!chosen.get(name)) chosen.set(name, choose(name, dependency, user));
      const found = chosen.get(name)?.family.find((member) => member.name === full);
      if (found) reached.add(found);
      // dub fetches what a dependency's other configurations need only if one of them is chosen.
      else if (!dependency.isOptional && (user === root || user.base.dependencies.includes(dependency)))
        missing.add(full);
    }
  }
  return { found: [...reached].slice(1), missing: [...missing] };
}

function selectionsFor({ folder: own, file }: DubPackage): Selections | undefined {
  for (const folder of file.isSingleFile ? [] : foldersUpFrom(own)) {
    const { versions, inheritable } = asObject(readRecord(path.join(folder, 'dub.selections.json')));
    if (versions) return folder === own || inheritable === true ? { folder, versions: asObject(versions) } : undefined;
  }
  return undefined;
}

/** The latest release in the range, before any pre-release or branch. */
function bestCopy(copies: readonly Installed[], range: string): Installed | undefined {
  const exact = copies.find(({ version }) => version === undefined || version === folderSpelling(range));
  if (exact || copies.length === 0) return exact;
  const { maxSatisfying } = require('semver') as typeof import('semver');
  const versions = copies.map(({ version }) => version!.replace('_', '+'));
  // dub's `~>1.2` allows 1.3, where npm's doesn't.
  const npmRange = range
    .replace(/^~>\s*(\d+)(\.\d+)?$/, (_, major: string, minor = '.0') => `>=${major}${minor}.0 <${Number(major) + 1}`)
    .replace(/^==/, '=');
  const best = maxSatisfying(versions, npmRange) ?? maxSatisfying(versions, npmRange, { includePrerelease: true });
  return best === null ? (range === '*' ? copies[0] : undefined) : copies[versions.indexOf(best)];
}
