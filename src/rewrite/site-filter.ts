// Lets the walk pass over the parts of a file where no plugin can have a site.
import { lastAtOrBefore, type Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import type { ConfiguredPlugin } from './plugin';

/** Whether a range may hold a site. The parser knows where plugins' own nodes are, and a text search finds words. */
export function siteFilter(file: SourceFile, plugins: readonly ConfiguredPlugin[]): (range: Range) => boolean {
  const offsets = [...file.customStarts];
  for (const {
    plugin: { visitor, words, sitesHoldWords },
  } of plugins) {
    if (Object.keys(visitor).every((kind) => kind.includes('/'))) continue;
    if (!words || !sitesHoldWords) return () => true;
    for (const word of words) for (let at = -1; (at = file.text.indexOf(word, at + 1)) >= 0;) offsets.push(at);
  }
  const sorted = Int32Array.from(offsets).sort();
  return ({ start, end }) => (sorted[lastAtOrBefore(sorted, end - 1)] ?? -1) >= start;
}
