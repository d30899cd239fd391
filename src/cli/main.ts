import yargs, { type Argv } from 'yargs';
import { packageVersion } from '../config/built-ins';
import { errorMessage } from '../report/error-message';
import { UserError } from '../report/user-error';
import type { RunOptions } from '../run/inputs';
import { buildCommand } from './commands/build';
import { explain, list } from './commands/describe';
import { init } from './commands/init';
import { parse } from './commands/parse';
import { check, diff, fix } from './commands/rewrite';
import { search } from './commands/search';
import { test } from './commands/test';
import { Exit, Terminal } from './terminal';

interface CommonArguments {
  readonly paths?: string[];
  readonly '--'?: unknown;
  readonly plugin?: string[];
  readonly config?: unknown;
}

function runOptions({ paths = [], '--': afterDashes, plugin, config }: CommonArguments): RunOptions {
  if (Array.isArray(config)) throw new UserError('give `--config` or `--no-config` only once');
  if (config === '') throw new UserError('`--config` needs the path of a file');
  const rest = Array.isArray(afterDashes) ? afterDashes.map(String) : [];
  return { cwd: process.cwd(), paths: [...paths, ...rest], plugins: plugin, config: config as string | false | undefined };
}

function withConfig(command: Argv) {
  return command
    .option('plugin', { type: 'string', array: true, nargs: 1, describe: "Use this plugin instead of the config's; may repeat" })
    .option('config', { type: 'string', describe: 'Use this config file; --no-config uses none' });
}

function withPaths(command: Argv) {
  return withConfig(command).positional('paths', { type: 'string', array: true, describe: 'Files and folders; the current folder if none' });
}

/** Runs the command line and returns the exit code. */
export async function main(args: readonly string[]): Promise<number> {
  const terminal = new Terminal();
  let action: (() => Promise<Exit>) | undefined;
  const run = <Arguments>(command: (parsed: Arguments) => Promise<Exit>) => (parsed: Arguments) => {
    action = () => command(parsed);
  };
  try {
    await yargs(args)
      .scriptName('dmeta')
      .usage('Rewrites D source without changing what it does.\n\nUsage: $0 [command] [paths..]')
      .parserConfiguration({ 'greedy-arrays': false, 'populate--': true, 'parse-positional-numbers': false, 'dot-notation': false })
      .command(['diff [paths..]', '$0'], 'Print the diff that fix would apply', withPaths, run((a) => diff(runOptions(a), terminal)))
      .command('check [paths..]', 'List pending rewrites; exit 1 if there are any', withPaths, run((a) => check(runOptions(a), terminal)))
      .command('fix [paths..]', 'Write the rewrites in place', withPaths, run((a) => fix(runOptions(a), terminal)))
      .command(
        'build [paths..]',
        'Write a copy of the sources with the syntax plugins lowered',
        (command) =>
          withPaths(command)
            .option('out-dir', { type: 'string', demandOption: true, describe: 'The folder to write to' })
            .option('watch', { type: 'boolean', default: false, describe: 'Build again after each change' }),
        run((a) => buildCommand({ ...runOptions(a), outDir: a.outDir }, a.watch, terminal)),
      )
      .command(
        'parse [paths..]',
        'Parse every file and report syntax errors',
        (command) => withPaths(command).option('json', { type: 'boolean', default: false, describe: 'Print each tree as one line of JSON' }),
        run((a) => parse(runOptions(a), a.json, terminal)),
      )
      .command(
        'search <pattern> [paths..]',
        'Find code by its structure; exit 1 if nothing matches',
        (command) =>
          withPaths(command)
            .positional('pattern', { type: 'string', demandOption: true, describe: 'D code, with $NAME for a node and $$$NAMES for a list' })
            .option('rewrite', { type: 'string', nargs: 1, describe: 'Print the diff that replaces each match with this' })
            .option('write', { type: 'boolean', default: false, describe: 'Apply that diff' }),
        run((a) => search(a, runOptions(a), terminal)),
      )
      .command('test [paths..]', "Run the examples in rule files, or in the config's rules", withPaths, run((a) => test(runOptions(a), terminal)))
      .command('list', 'List the plugins and presets', withConfig, run((a) => list(runOptions(a), terminal)))
      .command(
        'explain <name>',
        "Print a plugin's page",
        (command) => withConfig(command).positional('name', { type: 'string', demandOption: true }),
        run((a) => explain(a.name, runOptions(a), terminal)),
      )
      .command('init', 'Write a first config', {}, run(() => init(terminal)))
      .version(packageVersion())
      .alias('help', 'h')
      .detectLocale(false)
      .wrap(Math.min(100, process.stdout.columns ?? 100))
      .strict()
      .exitProcess(false)
      .fail((message: string | null, error: Error | undefined) => {
        throw new UserError(message ?? error?.message ?? 'bad usage', { help: 'see `dmeta --help`' });
      })
      .parseAsync();
    return (await action?.()) ?? Exit.Success;
  } catch (error) {
    terminal.report(errorMessage(error));
    return Exit.Error;
  }
}
