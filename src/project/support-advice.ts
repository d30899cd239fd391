// Why a file's project has no place for a support module, and what would make one.
import path from 'node:path';
import { displayPath } from '../messages/paths';
import type { Obstacle } from '../rewrite/plugin';
import type { Surroundings } from './projects';
import { valuesOf } from './recipe';

export function because(cause: string, help: string): Obstacle {
  return { reason: `the rewrite needs a support module, ${cause}`, help };
}

export function unreadableRecipe({ membership: { fault }, projects }: Surroundings): Obstacle | undefined {
  if (!fault) return undefined;
  const { path: file, place } = fault.details;
  const where = [displayPath(file!, projects.cwd), ...(place ? [place.line, place.column] : [])].join(':');
  return because('and the dub recipe that says where it goes cannot be read', `mend ${where}: ${fault.message}`);
}

export function noFolderInPackage({ membership: { owners }, projects }: Surroundings): Obstacle {
  const owner = owners[0]!;
  if (owner.file.isSingleFile)
    return because(
      'which a single-file package cannot have',
      'move the recipe to a dub.sdl, and the code to source/app.d',
    );
  const folder = `support/${owner.recipe.name}`;
  const lines = (['sourcePaths', 'importPaths'] as const).map((key) => {
    const kept = owner.base[key].map((one) => path.relative(owner.folder, one).replaceAll(path.sep, '/') || '.');
    const values = [...kept, folder].map((one) => JSON.stringify(one));
    return owner.file.format === 'sdl' ? `\`${key} ${values.join(' ')}\`` : `\`"${key}": [${values.join(', ')}]\``;
  });
  const listsFiles =
    owner.base.sourcePaths.length === 0 && valuesOf(owner.base, 'sourceFiles').length > 0
      ? ', since it names its files in `sourceFiles`'
      : '';
  const others = owners.slice(1).map(({ name }) => `\`${name}\``);
  return because(
    `and the dub package \`${owner.name}\` has no folder for one${listsFiles}`,
    `in ${displayPath(owner.file.path, projects.cwd)}, give it ${lines.join(' and ')}` +
      (others.length > 0 ? `, and add that folder to ${others.join(', ')} too` : ''),
  );
}
