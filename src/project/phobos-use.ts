// Whether a package uses Phobos. One that does without it has chosen to, so no rewrite brings it in.
import path from 'node:path';
import { isFolder, readTextFile } from '../files/read';
import { UserError } from '../messages/user-error';
import type { Grammar } from '../syntax/hooks';
import type { Node } from '../syntax/nodes';
import { SourceFile, tryParse } from '../syntax/source-file';
import { find } from '../syntax/walk';
import { Configuration } from './configuration';
import type { DubPackage } from './package';
import type { Projects, Surroundings } from './projects';

/** A package without Phobos may still have a tool or an adapter that uses it, as D's compiler does. */
const LEAST_SHARE = 1 / 10;

const verdicts = new WeakMap<Projects, Map<DubPackage | string, boolean>>();

/** A file in neither a dub package nor a D package shows no such choice. */
export function mayImportPhobos({ file, importRoot, membership, projects }: Surroundings, grammar: Grammar): boolean {
  if (importsPhobos(file.path, file.text, grammar)) return true;
  const top = path.join(importRoot, file.moduleName.split('.')[0]!);
  const owner = membership.owners[0] ?? (file.path.startsWith(top + path.sep) && isFolder(top) ? top : undefined);
  if (owner === undefined) return true;
  const known = verdicts.get(projects) ?? new Map<DubPackage | string, boolean>();
  verdicts.set(projects, known);
  if (!known.has(owner)) known.set(owner, usePhobos(sourcesOf(owner), grammar));
  return known.get(owner)!;
}

function sourcesOf(owner: DubPackage | string): string[] {
  const configurations =
    typeof owner === 'string'
      ? [new Configuration('', owner, [{ key: 'sourcePaths', platform: '', values: ['.'] }], [])]
      : owner.configurations;
  return [...new Set(configurations.flatMap((each) => each.sourceFiles()))];
}

function usePhobos(files: readonly string[], grammar: Grammar): boolean {
  let count = 0;
  return files.some((file) => importsPhobos(file, textOf(file), grammar) && ++count >= files.length * LEAST_SHARE);
}

function textOf(file: string): string {
  try {
    return readTextFile(file).text;
  } catch (error) {
    if (UserError.from(error)) return '';
    throw error;
  }
}

/** Tests and debugging code don't count, since a release is built without them. */
function importsPhobos(filePath: string, text: string, grammar: Grammar): boolean {
  const file = /\bstd\b/.test(text) && tryParse(filePath, text, grammar, { skipsCheck: () => true });
  if (!(file instanceof SourceFile)) return false;
  const isReleased = (node: Node) => {
    const parent = file.parentOf(node);
    const isBranch =
      (parent?.kind === 'ConditionalDeclaration' || parent?.kind === 'ConditionalStatement') && parent.then === node;
    return (
      node.kind !== 'UnitTest' &&
      !(isBranch && /^debug|^version.*(test|\bnone\b)/is.test(file.textOf(parent.condition)))
    );
  };
  const isPhobos = (node: Node) => node.kind === 'Import' && /^std(\.|$)/.test(node.module.text);
  return find(file.tree, isPhobos, isReleased) !== undefined;
}
