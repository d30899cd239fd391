import type { Argv } from 'yargs';
import yargs from 'yargs/yargs';
import { builtInNames, packageVersion } from '../config/built-ins';
import { errorMessage } from '../messages/error-message';
import { UserError } from '../messages/user-error';
import type { RunOptions } from '../run/inputs';
import { refuseRepeats, runOptions, type CommonArguments } from './arguments';
import { buildCommand } from './commands/build';
import { explain, list } from './commands/describe';
import { check, diff } from './commands/diff';
import { fix } from './commands/fix';
import { init } from './commands/init';
import { parse } from './commands/parse';
import { search } from './commands/search';
import { test } from './commands/test';
import { withBuild, withConfig, withFiles, withFix, withInit, withPaths, withRewrite, withSearch } from './flags';
import { END_OF_FLAGS, shieldOperands, unshield, unshieldMessage } from './operands';
import { Exit, Terminal } from './terminal';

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
    (shielded: Arguments) => {
      const parsed = unshield(shielded);
      refuseRepeats(parsed);
      terminal.isQuiet = parsed.quiet === true;
      action = () => command(runOptions(parsed), parsed);
    };
  try {
    await withCompletion(yargs(shieldOperands(args)), args)
      .scriptName('dmeta')
      .usage('Rewrites D source without changing what it does.\n\nUsage: $0 [command] [paths..]')
      .parserConfiguration({
        'greedy-arrays': false,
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
        run((o, { outDir, watch, dub }) => buildCommand({ ...o, outDir, dub }, watch, terminal)),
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
      .command('init', 'Write a first config', withInit, ({ dub }) => void (action = () => init(terminal, { dub })))
      .option(END_OF_FLAGS, { type: 'boolean', hidden: true })
      .version(packageVersion())
      .alias('help', 'h')
      .detectLocale(false)
      .wrap(Math.min(100, process.stdout.columns ?? 100))
      .strict()
      .exitProcess(false)
      .fail((message: string | null, error: Error | undefined) => {
        throw new UserError(unshieldMessage(message ?? error?.message ?? 'bad usage'), { help: 'see `dmeta --help`' });
      })
      .parseAsync();
    return (await action?.()) ?? Exit.Success;
  } catch (error) {
    terminal.report(errorMessage(error));
    return Exit.Error;
  }
}
