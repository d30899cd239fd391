import { childProcess } from './spawn';

/** Each command analyses an empty module and, being verbose, says where it found `object.d`. */
const PROBES = [
  ['ldc2', '-v', '-o-', '-'],
  ['dmd', '-v', '-o-', '-'],
  ['gdc', '-v', '-fsyntax-only', '-xd', '-'],
] as const;

let folders: string[] | undefined;

/** Where the first D compiler on PATH keeps druntime and Phobos. Empty if there is none. */
export function compilerImportPaths(): readonly string[] {
  return (folders ??= probe());
}

function probe(): string[] {
  for (const [command, ...flags] of PROBES) {
    const { stdout, stderr } = childProcess().spawnSync(command, flags, {
      input: 'module probe;',
      encoding: 'utf8',
      timeout: 20_000,
    });
    const runtime = /^import +object\s+\((.*)[\\/]object\.di?\)/m.exec(`${stdout}\n${stderr}`)?.[1];
    // DMD keeps Phobos beside druntime, not inside it.
    if (runtime) return [runtime, `${runtime}/../../phobos`];
  }
  return [];
}
