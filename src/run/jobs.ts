import type { Config } from '../config/config';
import { RuleError } from '../pattern/constraints';
import { compileRule } from '../pattern/rule';
import { placeOf } from '../messages/message';
import { UserError } from '../messages/user-error';
import type { ConfiguredPlugin } from '../rewrite/plugin';
import { Lines } from '../syntax/lines';
import type { Run } from './file-context';
import type { Input } from './inputs';
import type { Job, JobSettings } from './rewrite-input';

export interface Query {
  readonly pattern: string;
  readonly rewrite?: string;
}

/** What a run does to each file. It is plain data, so that it can go to another thread and into the cache's key. */
export interface RunSettings extends JobSettings {
  /** A search to make in place of the config's plugins. */
  readonly query?: Query;
}

/** Gives each of the run's files its job. Throws if the query has a mistake. */
export function jobsFor(run: Run, { query, ...settings }: RunSettings): (input: Input) => Job {
  const configs = new Set(run.inputs.map(({ config }) => config));
  const plugins = new Map(
    [...configs].map((config) => [config, query ? [searchPlugin(query, config)] : config.plugins]),
  );
  return (input) => ({ ...settings, rounds: query && 1, input, run, plugins: plugins.get(input.config)! });
}

/** A search is a rule of one pattern. Its rewrite is made once, so it may match its own output. */
function searchPlugin({ pattern, rewrite }: Query, { syntax, plugins }: Config): ConfiguredPlugin {
  const extensions = [...syntax, ...plugins].map(({ plugin }) => plugin);
  try {
    const data = { id: 'search', message: '', pattern, fix: rewrite };
    return {
      plugin: compileRule(data, { extensions, rewritesNested: true, describe: (text) => text }),
      options: {},
      names: [],
    };
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    const text = (error.keys[0] === 'fix' ? rewrite! : pattern).trim();
    const help =
      error.help ??
      (text.includes('$') ? undefined : 'put the pattern in single quotes, so that the shell leaves `$` alone');
    throw new UserError(error.message.replace('the fix', 'the rewrite'), {
      place: error.within && placeOf(new Lines(text), error.within),
      help,
    });
  }
}
