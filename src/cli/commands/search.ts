import type { Config } from '../../config/config';
import { RuleError } from '../../pattern/constraints';
import { compileRule } from '../../pattern/rule';
import { placeOf } from '../../report/message';
import { count } from '../../report/text';
import { UserError } from '../../report/user-error';
import type { ConfiguredPlugin } from '../../rewrite/plugin';
import type { RunOptions } from '../../run/inputs';
import { applyPlan, messagesIn, planRun } from '../../run/plan';
import { Lines } from '../../syntax/lines';
import { conclude, printDiff, type Presentation } from '../conclusion';
import { Exit, type Terminal } from '../terminal';

export interface Query extends Presentation {
  readonly pattern: string;
  readonly rewrite?: string;
  readonly write: boolean;
}

/** A search is a rule of one pattern. Its rewrite is made once, so it may match its own output. */
function pluginFor({ pattern, rewrite }: Query, { syntax, plugins }: Config): ConfiguredPlugin {
  const extensions = [...syntax, ...plugins].map(({ plugin }) => plugin);
  try {
    const data = { id: 'search', message: '', pattern, fix: rewrite };
    return { plugin: compileRule(data, { extensions, rewritesNested: true, describe: (text) => text }), options: {}, names: [] };
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    const text = (error.keys[0] === 'fix' ? rewrite! : pattern).trim();
    const help = error.help ?? (text.includes('$') ? undefined : "put the pattern in single quotes, so that the shell leaves `$` alone");
    throw new UserError(error.message.replace('the fix', 'the rewrite'), { place: error.within && placeOf(new Lines(text), error.within), help });
  }
}

export async function search(options: RunOptions, query: Query, terminal: Terminal): Promise<Exit> {
  if (query.write && query.rewrite === undefined) throw new UserError('`--write` needs `--rewrite`');
  if (query.write && options.stdin) throw new UserError('`--write` needs files, not `--stdin-filename`');
  const isText = (query.format ?? 'text') === 'text';
  const pluginsFor = (config: Config) => [pluginFor(query, config)];
  const plan = await planRun(options, { pluginsFor, rounds: 1, wantsFixes: query.format === 'sarif', onProgress: terminal.progress });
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
  terminal.note(`${matches.length} ${matches.length === 1 ? 'match' : 'matches'} in ${count(plan.fileCount, 'file')}${errors.length > 0 ? `, ${count(errors.length, 'error')}` : ''}.`);
  return errors.length > 0 ? Exit.Error : found;
}
