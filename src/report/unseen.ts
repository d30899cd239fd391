import type { Message } from '../messages/message';
import { isStandardModule } from '../scope/definition';
import { count } from './text';

const NAMES_SHOWN = 5;

/** One note on the imports that were not found where a site was skipped, with what to do. */
export function unseenImportsNote(messages: readonly Message[]): string | undefined {
  const unseen = messages.flatMap((message) => message.unseen ?? []);
  if (unseen.length === 0) return undefined;
  const modules = unseen.flatMap((each) => each.modules);
  const dependencies = unseen.flatMap((each) => each.dependencies);
  const others =
    dependencies.length > 0
      ? `Run \`dub upgrade --missing-only\` to fetch ${listed(dependencies)}, or list the sources under \`importPaths\` in the config.`
      : 'List the folders that hold them under `importPaths` in the config.';
  return [
    `These imports were not found, which may have cost ${count(unseen.length, 'skip')}: ${listed(modules)}.`,
    ...(modules.includes('object') || modules.every(isStandardModule)
      ? ['Put ldc2, dmd or gdc on PATH, in a version that has the standard modules named.']
      : []),
    ...(modules.every(isStandardModule) ? [] : [others]),
  ].join('\n');
}

function listed(names: readonly string[]): string {
  const unique = [...new Set(names)].sort();
  const rest = unique.length - NAMES_SHOWN;
  return unique.slice(0, NAMES_SHOWN).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
