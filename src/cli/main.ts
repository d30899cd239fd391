import fs from 'node:fs';
import type { Argv } from 'yargs';
import yargs from 'yargs/yargs';
import { builtInNames, packageVersion } from '../config/built-ins';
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
import { withBuild, withConfig, withFiles, withFix, withPaths, withRewrite, withSearch } from './flags';
import { Exit, Terminal } from './terminal';

interface CommonArguments {
  readonly paths?: string[];
  readonly '--'?: unknown;
  readonly plugin?: string[];
  readonly config?: string | false;
  readonly changed?: string;
  readonly stdinFilename?: string;
  readonly quiet?: boolean;
  readonly jobs?: number;
  readonly cache?: boolean;
}

function runOptions({
  paths = [],
  '--': afterDashes,
  plugin,
  config,
  changed,
  stdinFilename,
  jobs,
  cache,
}: CommonArguments): RunOptions {
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs > 0))
    throw new UserError('`--jobs` needs a whole number above 0');
  if (config === '') throw new UserError('`--config` needs the path of a file');
  const all = [...paths, ...(Array.isArray(afterDashes) ? afterDashes.map(String) : [])];
  if (stdinFilename !== undefined && (all.some((name) => name !== '-') || changed !== undefined)) {
    throw new UserError('`--stdin-filename` takes the place of paths and of `--changed`');
  }
  const stdin = stdinFilename === undefined ? undefined : { path: stdinFilename, bytes: fs.readFileSync(0) };
  return {
    cwd: process.cwd(),
    paths: all,
    plugins: plugin,
    config,
    changedSince: changed === '' ? 'HEAD' : changed,
    stdin,
    jobs,
    cache,
    ownsProcess: true,
  };
}

/** yargs makes a list of any flag that is given twice. */
function refuseRepeats(parsed: object): void {
  const [flag] =
    Object.entries(parsed).find(
      ([name, value]) => Array.isArray(value) && !['_', '--', 'paths', 'plugin'].includes(name),
    ) ?? [];
  if (flag) throw new UserError(`give \`--${flag}\` only once`);
}

function withCompletion(parser: Argv, args: readonly string[]): Argv {
  return parser.completion(
    'completion',
    'Print a completion script for bash or zsh',
    (current: string, _: unknown, complete: () => void, done: (words: string[]) => void) => {
      const wantsName = ['--plugin', 'explain'].includes(args.at(-2)!);
      if (wantsName) done(builtInNames().filter((name) => name.startsWith(current)));
      else complete();
    },
  );
}

/** Runs the command line and returns the exit code. */
export async function main(args: readonly string[]): Promise<number> {
  const terminal = new Terminal();
  let action: (() => Promise<Exit>) | undefined;
  // yargs only chooses the command. It runs afterwards, so that its errors are not taken for bad usage.
  const run =
    <Arguments extends CommonArguments>(command: (options: RunOptions, flags: Arguments) => Promise<Exit>) =>
    (parsed: Arguments) => {
      refuseRepeats(parsed);
      terminal.isQuiet = parsed.quiet === true;
      action = () => command(runOptions(parsed), parsed);
    };
  try {
    await withCompletion(yargs(args), args)
      .scriptName('dmeta')
      .usage('Rewrites D source without changing what it does.\n\nUsage: $0 [command] [paths..]')
      .parserConfiguration({
        'greedy-arrays': false,
        'populate--': true,
        'parse-positional-numbers': false,
        'dot-notation': false,
      })
      .command(
        ['diff [paths..]', '$0'],
        'Print the diff that fix would apply',
        withRewrite,
        run((o, flags) => diff(o, flags, terminal)),
      )
      .command(
        'check [paths..]',
        'List pending rewrites; exit 1 if there are any',
        withRewrite,
        run((o, flags) => check(o, flags, terminal)),
      )
      .command(
        'fix [paths..]',
        'Write the rewrites in place',
        withFix,
        run((o, flags) => fix(o, flags, terminal)),
      )
      .command(
        'build [paths..]',
        'Write a copy of the sources with the syntax plugins lowered',
        withBuild,
        run((o, { outDir, watch }) => buildCommand({ ...o, outDir }, watch, terminal)),
      )
      .command(
        'parse [paths..]',
        'Parse every file and report syntax errors',
        (command) =>
          withFiles(command).option('json', { type: 'boolean', describe: 'Print each tree as one line of JSON' }),
        run((o, { json }) => parse(o, json === true, terminal)),
      )
      .command(
        'search <pattern> [paths..]',
        'Find code by its structure; exit 1 if nothing matches',
        withSearch,
        run((o, flags) => search(o, flags, terminal)),
      )
      .command(
        'test [paths..]',
        "Run the examples in rule files, or in the config's rules",
        withPaths,
        run((o) => test(o, terminal)),
      )
      .command(
        'list',
        'List the plugins and presets',
        withConfig,
        run((o) => list(o, terminal)),
      )
      .command(
        'explain <name>',
        "Print a plugin's page",
        (command) => withConfig(command).positional('name', { type: 'string', demandOption: true }),
        run((o, { name }) => explain(name, o, terminal)),
      )
      .command('init', 'Write a first config', {}, () => void (action = () => init(terminal)))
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
