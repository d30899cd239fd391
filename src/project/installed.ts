// The packages that dub has on this machine: fetched into a cache, or registered with `dub add-local` or `add-path`.
import os from 'node:os';
import path from 'node:path';
import { namesIn } from '../files/read';
import { asList, asObject, asString, asStrings, readRecord } from './json';
import type { Packages } from './packages';

export interface Installed {
  readonly folder: string;
  /** As dub spells it in a folder's name. Undefined for a working copy, whose version only git knows. */
  readonly version?: string;
}

/** `~master` is `master`, and `1.0.0+a` is `1.0.0_a`. */
export function folderSpelling(version: string): string {
  return version.replace(/^~/, '').replaceAll('+', '_');
}

/** Every copy of the package `name` that a build in `projectFolder` could use. */
export function installedCopies(name: string, projectFolder: string, packages: Packages): Installed[] {
  const stores = storesFor(projectFolder);
  const registered = stores
    .flatMap((store) => asList(readRecord(path.join(store, 'local-packages.json'))).map(asObject))
    .map((entry) => ({ name: entry.name, folder: asString(entry.path) ?? '', version: asString(entry.version) }));
  const searched = [
    ...(process.env.DUBPATH?.split(path.delimiter) ?? []),
    ...registered.filter((entry) => entry.name === '*').map(({ folder }) => folder),
  ];
  return [
    ...registered
      .filter((entry) => entry.name === name)
      .map(({ folder, version }) => ({ folder: path.resolve(folder), version: version && folderSpelling(version) })),
    ...searched.flatMap((parent) => (namesIn(parent) ?? []).map((child) => ({ folder: path.resolve(parent, child) }))),
    // dub kept `name-version/name` until 1.31, and keeps `name/version/name` since.
    ...stores.flatMap((store) => [
      ...(namesIn(path.join(store, name)) ?? []).map((version) => ({
        folder: path.join(store, name, version, name),
        version,
      })),
      ...(namesIn(store) ?? [])
        .filter((child) => child.startsWith(`${name}-`))
        .map((child) => ({ folder: path.join(store, child, name), version: child.slice(name.length + 1) })),
    ]),
  ].filter(({ folder }) => packages.at(folder)?.name === name);
}

function storesFor(projectFolder: string): string[] {
  const { DUB_HOME, DPATH, LOCALAPPDATA, APPDATA, ProgramData } = process.env;
  const isWindows = process.platform === 'win32';
  const under = (parent: string | undefined) => (parent ? path.join(parent, 'dub') : undefined);
  const usual = (isWindows && under(LOCALAPPDATA)) || path.join(os.homedir(), '.dub');
  const chosen = DUB_HOME || under(DPATH);
  const settings = [
    path.join(projectFolder, 'dub.settings.json'),
    path.join(chosen ?? ((isWindows && under(APPDATA)) || usual), 'settings.json'),
    '/etc/dub/settings.json',
  ].map((file) => asObject(readRecord(file)));
  const home = chosen ?? settings.map(({ dubHome }) => asString(dubHome)).find(Boolean) ?? usual;
  const system = (isWindows && under(ProgramData)) || '/var/lib/dub';
  return [
    // dub before 1.31 uses the usual folder, whatever is chosen.
    ...[...new Set([path.join(projectFolder, '.dub'), home, usual, system])].map((folder) =>
      path.resolve(folder, 'packages'),
    ),
    ...settings.flatMap(({ customCachePaths }) => asStrings(customCachePaths)).map((folder) => path.resolve(folder)),
  ];
}
