// A support module that a file imports, and that is missing, is written though no rewrite asks for it.
import type { TextFile } from '../files/read';
import type { FileChange } from '../files/write';
import { placeOf, type Message } from '../messages/message';
import type { ConfiguredPlugin, SupportModule } from '../rewrite/plugin';
import type { SourceFile } from '../syntax/source-file';
import { findAll } from '../syntax/walk';
import type { FileContext } from './file-context';

/** The plugins' support modules that the text may import. */
export function offeredIn(source: TextFile, plugins: readonly ConfiguredPlugin[], supportPackage: string) {
  return source.includes(supportPackage)
    ? plugins.flatMap(({ plugin }) => plugin.offers ?? []).filter(({ name }) => source.includes(`.${name}`))
    : [];
}

export function missingSupport(
  module: SupportModule,
  file: SourceFile,
  supportPackage: string,
  context: FileContext,
): { message: Message; change?: FileChange } | undefined {
  const name = context.supportNameOf(module);
  const imported = typeof name === 'string' ? name : `${supportPackage}.${module.name}`;
  const site = findAll(file.tree, 'Import').find((item) => item.module.text === imported)?.module;
  if (!site) return undefined;
  const at = { path: file.path, place: placeOf(file.lines, site) };
  if (typeof name !== 'string') {
    const text = name.reason.replace('the rewrite', 'this import');
    return context.loadModule(imported) ? undefined : { message: { kind: 'skip', text, help: name.help, ...at } };
  }
  const change = context.supportChangeFor(module);
  return change && !change.before
    ? { message: { kind: 'rewrite', text: `write the support module ${name}`, ...at }, change }
    : undefined;
}
