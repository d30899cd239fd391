// yargs reads some operands as something else: `help` and `completion` as commands, wherever they stand, and a pattern
// such as `--$A` as a flag. These go through it behind a character that no argument can hold.
import fs from 'node:fs';

const SHIELD = '\0';
const FLAG = /^(-|--?[a-zA-Z][\w-]*(=[^]*)?)$/;

/** A hidden flag that stands in for `--`, after which yargs would fill no positional. */
export const END_OF_FLAGS = 'end-of-flags';

export function shieldOperands(args: readonly string[]): string[] {
  if (args.includes('--get-yargs-completions')) return [...args];
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const isSearch = args.includes('search');
  const asksForHelp = args.length === 1 || (args.length === 2 && !isSearch && !fs.existsSync('help'));
  const isMisread = (arg: string, index: number) =>
    (arg === 'help' && !asksForHelp) ||
    (arg === 'completion' && index > 0) ||
    (isSearch && arg.startsWith('-') && !FLAG.test(arg));
  return args.map((arg, index) => {
    if (index === end) return `--${END_OF_FLAGS}`;
    return index > end || isMisread(arg, index) ? SHIELD + arg : arg;
  });
}

export function unshield<Parsed extends object>(parsed: Parsed): Parsed {
  const restore = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(restore);
    return typeof value === 'string' ? value.replace(SHIELD, '') : value;
  };
  return Object.fromEntries(Object.entries(parsed).map(([name, value]) => [name, restore(value)])) as Parsed;
}

/** yargs quotes an argument as it is, or as JSON. */
export function unshieldMessage(message: string): string {
  return message.replaceAll(SHIELD, '').replaceAll('\\u0000', '');
}
