// Each command's flags, built up from those of a simpler one.
import type { Argv } from 'yargs';

export function withConfig(command: Argv) {
  return command
    .option('plugin', {
      type: 'string',
      array: true,
      nargs: 1,
      describe: "Use this plugin instead of the config's; may repeat",
    })
    .option('config', { type: 'string', describe: 'Use this config file; --no-config uses none' })
    .option('quiet', { type: 'boolean', alias: 'q', describe: 'Print only results and errors' });
}

export function withPaths(command: Argv) {
  return withConfig(command).positional('paths', {
    type: 'string',
    array: true,
    describe: 'Files and folders; the current folder if none',
  });
}

export function withBuild(command: Argv) {
  return withPaths(command)
    .option('out-dir', { type: 'string', demandOption: true, describe: 'The folder to write to' })
    .option('watch', { type: 'boolean', default: false, describe: 'Build again after each change' })
    .option('dub', {
      type: 'string',
      describe: 'Lower this configuration of the dub package in the given folder',
    });
}

export function withInit(command: Argv) {
  return command.option('dub', {
    type: 'boolean',
    default: false,
    describe: 'Add the lines that lower `syntax` to the dub recipe',
  });
}

export function withFiles(command: Argv) {
  return withPaths(command)
    .option('changed', { type: 'string', describe: 'Only files that differ from this git ref, or from HEAD' })
    .option('stdin-filename', { type: 'string', nargs: 1, describe: 'Read standard input, as if it were this file' });
}

function withFormat(command: Argv) {
  return withFiles(command)
    .option('format', {
      choices: ['text', 'json', 'sarif', 'github'] as const,
      nargs: 1,
      describe: 'How to print the results',
    })
    .option('jobs', {
      type: 'number',
      alias: 'j',
      nargs: 1,
      describe: 'How many threads to use; by default, as many as pay off',
    })
    .option('cache', { type: 'boolean', describe: 'Keep results in .dmeta-cache, and redo only what has changed' });
}

function withReasons(command: Argv) {
  return withFormat(command).option('verbose', {
    type: 'boolean',
    alias: 'v',
    describe: 'Say why each site was skipped',
  });
}

export function withSearch(command: Argv) {
  return withReasons(command)
    .positional('pattern', {
      type: 'string',
      demandOption: true,
      describe: 'D code, with $NAME for a node and $$$NAMES for a list',
    })
    .option('rewrite', { type: 'string', nargs: 1, describe: 'Print the diff that replaces each match with this' })
    .option('write', { type: 'boolean', default: false, describe: 'Apply that diff' });
}

export function withRewrite(command: Argv) {
  return withReasons(command).option('report-unused-disables', {
    type: 'boolean',
    describe: 'Warn of dmeta-disable comments that suppress nothing',
  });
}

export function withFix(command: Argv) {
  return withRewrite(command)
    .option('verify', {
      type: 'string',
      nargs: 1,
      describe: 'Keep only the edits with which this shell command still passes',
    })
    .option('verify-timeout', {
      type: 'number',
      default: 1800,
      describe: 'Seconds after which one run of it counts as failed',
    })
    .option('interactive', { type: 'boolean', alias: 'i', describe: 'Ask for each site' })
    .option('exit-non-zero-on-fix', { type: 'boolean', describe: 'Exit 1 if a file was written' });
}
