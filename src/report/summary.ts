import type { Message } from '../messages/message';
import type { Report } from './report';
import { count } from './text';

const TALLIES = [
  ['skip', 'skipped'],
  ['dropped', 'dropped'],
] as const;

/** A line for each plugin, then the totals. `outcome` is `rewritten` or `to rewrite`. */
export function summaryOf({ messages, fileCount, changedPaths, supportCount }: Report, outcome: string): string {
  const tally = (among: readonly Message[]) => {
    const amount = (kind: Message['kind']) => among.filter((message) => message.kind === kind).length;
    const rest = [
      ...(amount('lint') > 0 ? [count(amount('lint'), 'warning')] : []),
      ...TALLIES.flatMap(([kind, word]) => (amount(kind) > 0 ? `${amount(kind)} ${word}` : [])),
      ...(amount('error') > 0 ? [count(amount('error'), 'error')] : []),
    ];
    return { rewrites: amount('rewrite'), rest };
  };
  const plugins = [...new Set(messages.flatMap(({ plugin }) => plugin ?? []))].sort();
  const width = Math.max(...plugins.map(({ length }) => length));
  const rows = plugins.map((name) => {
    const { rewrites, rest } = tally(messages.filter(({ plugin }) => plugin === name));
    return `  ${name.padEnd(width)}  ${[...(rewrites > 0 ? [`${rewrites} ${outcome}`] : []), ...rest].join(', ')}\n`;
  });

  const { rewrites, rest } = tally(messages);
  const files = count(fileCount, 'file');
  const changed = changedPaths.length - supportCount;
  const head =
    changed > 0 ? `${count(rewrites, 'site')} ${outcome} in ${changed} of ${files}` : `Nothing ${outcome} in ${files}`;
  return `${rows.join('')}${[head, ...(supportCount > 0 ? [count(supportCount, 'support module')] : []), ...rest].join(', ')}.`;
}
