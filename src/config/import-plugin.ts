// Finds and imports a plugin that is not built in.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isFile } from '../files/read';
import { suggest } from '../messages/suggest';
import type { Plugin } from '../rewrite/plugin';
import { builtInNames } from './built-ins';
import { currentUrlOf } from './module-url';
import type { Origin } from './origin';
import { faultInPlugin } from './plugin-shape';

export function isRuleFile(specifier: string): boolean {
  return /\.ya?ml$/i.test(specifier);
}

export async function importPlugin(file: string, specifier: string, origin: Origin): Promise<Plugin> {
  let exported: unknown;
  try {
    exported = await import(currentUrlOf(file).href);
  } catch (error) {
    throw origin.error(
      `the plugin \`${specifier}\` failed to load: ${error instanceof Error ? error.message : String(error)}`,
      [specifier],
    );
  }
  // CommonJS that was compiled from an ES module has a default export inside its default export.
  while (typeof exported === 'object' && exported !== null && 'default' in exported) exported = exported.default;
  return asPlugin(exported, `\`${specifier}\``, origin, [specifier]);
}

export function asPlugin(candidate: unknown, subject: string, origin: Origin, words = ['plugins']): Plugin {
  const fault = faultInPlugin(candidate);
  if (fault) throw origin.error(`${subject} is not a plugin: ${fault.message}`, words, fault.help);
  return candidate as Plugin;
}

export async function locate(specifier: string, origin: Origin): Promise<string> {
  const file = origin.resolve(specifier);
  if (specifier.startsWith('.') || path.isAbsolute(specifier) || (isRuleFile(specifier) && isFile(file))) {
    if (isFile(file)) return pathToFileURL(file).href;
    throw origin.error(`cannot find the plugin file \`${specifier}\``, [specifier], `there is no file ${file}`);
  }
  const parent = pathToFileURL(path.join(origin.folder, path.sep)).href;
  const { resolve } = await import('import-meta-resolve');
  // A package can offer itself to `import` alone, or to `require` alone.
  for (const attempt of [
    () => resolve(specifier, parent),
    () => pathToFileURL(createRequire(parent).resolve(specifier)).href,
  ]) {
    try {
      const url = attempt();
      if (url.startsWith('file:')) return url;
    } catch {
      continue;
    }
  }
  const help = isFile(file) ? `write a path as \`./${specifier}\`` : suggest(specifier, builtInNames());
  throw origin.error(
    `unknown plugin \`${specifier}\`: it is not built in, and no npm package has that name here`,
    [specifier],
    help,
  );
}
