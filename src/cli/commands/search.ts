import { count } from '../../report/text';
import { UserError } from '../../messages/user-error';
import type { RunOptions } from '../../run/inputs';
import type { Query } from '../../run/jobs';
import { applyPlan, messagesIn, planRun } from '../../run/plan';
import { conclude, printDiff, type Presentation } from '../conclusion';
import { Exit, type Terminal } from '../terminal';

export interface SearchFlags extends Query, Presentation {
  readonly write: boolean;
}

export async function search(options: RunOptions, query: SearchFlags, terminal: Terminal): Promise<Exit> {
  if (query.write && query.rewrite === undefined) throw new UserError('`--write` needs `--rewrite`');
  if (query.write && options.stdin) throw new UserError('`--write` needs files, not `--stdin-filename`');
  const isText = (query.format ?? 'text') === 'text';
  const { pattern, rewrite } = query;
  const plan = await planRun(options, {
    query: { pattern, rewrite },
    wantsFixes: query.format === 'sarif',
    onProgress: terminal.progress,
  });
  const matches = messagesIn(plan).filter(({ kind }) => kind === 'lint' || kind === 'rewrite');
  const found = matches.length > 0 ? Exit.Success : Exit.Found;
  if (query.write) return conclude(applyPlan(plan), 'rewritten', query, terminal) || found;
  if (query.rewrite !== undefined || !isText) {
    if (isText) printDiff(plan, terminal);
    return conclude(plan, 'to rewrite', query, terminal) || found;
  }

  for (const match of matches) terminal.printMessage({ ...match, kind: 'rewrite', plugin: undefined });
  const errors = messagesIn(plan).filter(({ kind }) => kind === 'error');
  for (const error of errors) terminal.report(error);
  terminal.note(
    `${matches.length} ${matches.length === 1 ? 'match' : 'matches'} in ${count(plan.fileCount, 'file')}${errors.length > 0 ? `, ${count(errors.length, 'error')}` : ''}.`,
  );
  return errors.length > 0 ? Exit.Error : found;
}
