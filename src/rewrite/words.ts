// What the plugins' words rule out: whole files, and most of the code in the others.
import type { ConfiguredPlugin } from './plugin';

export function pluginsWithWork(
  plugins: readonly ConfiguredPlugin[],
  text: { includes(word: string): boolean },
): ConfiguredPlugin[] {
  return plugins.filter(({ plugin }) => plugin.words?.some((word) => text.includes(word)) ?? true);
}

/** The words of which each site holds one, unless it is in a plugin's own syntax. Undefined if a site can be anywhere. */
export function siteWordsOf(plugins: readonly ConfiguredPlugin[]): string[] | undefined {
  const lists = plugins.map(({ plugin: { visitor, siteWords } }) =>
    Object.keys(visitor).every((kind) => kind.includes('/')) ? [] : siteWords,
  );
  return lists.every((words) => words !== undefined) ? lists.flat() : undefined;
}
