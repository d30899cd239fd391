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
import { Exit, type Terminal } from '../terminal';
import { conclude, printDiff } from './rewrite';

export interface Query {
  readonly pattern: string;
  readonly rewrite?: string;
  readonly write: boolean;
}

/** A search is a rule of one pattern. Its rewrite is made once, so it may match its own output. */
function pluginFor({ pattern, rewrite }: Query, { syntax, plugins }: Config): ConfiguredPlugin {
  const extensions = [...syntax, ...plugins].map(({ plugin }) => plugin);
  try {
    const data = { id: 'search', message: '', pattern, fix: rewrite };
    return { plugin: compileRule(data, { extensions, rewritesNested: true, describe: (text) => text }), options: {} };
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    const text = (error.keys[0] === 'fix' ? rewrite! : pattern).trim();
    const help = error.help ?? (text.includes('$') ? undefined : "put the pattern in single quotes, so that the shell leaves `$` alone");
    throw new UserError(error.message.replace('the fix', 'the rewrite'), { place: error.within && placeOf(new Lines(text), error.within), help });
  }
}

export async function search(query: Query, options: RunOptions, terminal: Terminal): Promise<Exit> {
  if (Array.isArray(query.rewrite)) throw new UserError('give `--rewrite` only once');
  if (query.write && query.rewrite === undefined) throw new UserError('`--write` needs `--rewrite`');
  const plan = await planRun(options, { pluginsFor: (config) => [pluginFor(query, config)], rounds: 1 });
  const matches = messagesIn(plan).filter(({ kind }) => kind === 'lint' || kind === 'rewrite');
  const found = matches.length > 0 ? Exit.Success : Exit.Found;
  if (query.write) return conclude(applyPlan(plan), 'rewritten', terminal) || found;
  if (query.rewrite !== undefined) {
    printDiff(plan, terminal);
    return conclude(plan, 'to rewrite', terminal) || found;
  }

  for (const match of matches) terminal.printMessage({ ...match, kind: 'rewrite', plugin: undefined });
  const errors = messagesIn(plan).filter(({ kind }) => kind === 'error');
  for (const error of errors) terminal.report(error);
  terminal.note(`${matches.length} ${matches.length === 1 ? 'match' : 'matches'} in ${count(plan.fileCount, 'file')}${errors.length > 0 ? `, ${count(errors.length, 'error')}` : ''}.`);
  return errors.length > 0 ? Exit.Error : found;
}
