import { stripVTControlCharacters } from 'node:util';
import type { Colors } from 'picocolors/types';
import type { Message, Place } from '../messages/message';
import { displayPath } from '../messages/paths';

const FRAME_WIDTH = 120;

/** A file's text must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.toWellFormed().replace(/[^\P{Cc}\t\n]/gu, '\ufffd');
}

export function formatMessage(message: Message, cwd: string, colors: Colors): string {
  const { kind, path, place, plugin, help, output } = message;
  const where = path === undefined ? 'dmeta' : displayPath(path, cwd) + (place ? `:${place.line}:${place.column}` : '');
  const label = {
    error: colors.red('error: '),
    skip: colors.yellow('skipped: '),
    dropped: colors.red('dropped: '),
    lint: colors.yellow('warning: '),
    rewrite: '',
  }[kind];
  const lines = [
    `${colors.bold(printable(where).replaceAll('\n', '\\n'))}: ${label}${printable(message.text).replaceAll('\n', '\n  ')}${plugin ? colors.dim(` [${plugin}]`) : ''}`,
  ];
  if (kind === 'error' && place) lines.push(...codeFrame(place, colors));
  if (output?.trim())
    lines.push(printable(stripVTControlCharacters(output).replaceAll('\r', '')).trimEnd().replace(/^/gm, '    | '));
  if (help) lines.push(`  ${colors.cyan('help:')} ${printable(help)}`);
  return `${lines.join('\n')}\n`;
}

function codeFrame({ line, column, endLine, endColumn, lineText }: Place, colors: Colors): string[] {
  // A generated line can be megabytes long, so only a window of it is shown.
  const first = column > FRAME_WIDTH ? column - 1 - FRAME_WIDTH / 2 : 0;
  const characters = [...printable(lineText)].slice(first, first + FRAME_WIDTH);
  const start = column - 1 - first;
  const end = Math.min(endLine === line ? endColumn - 1 - first : Infinity, characters.length);
  const padding = characters
    .slice(0, start)
    .map((character) => (character === '\t' ? '\t' : ' '))
    .join('');
  const number = String(line).padStart(5);
  return [
    `${colors.dim(`${number} |`)} ${characters.join('')}`,
    `${colors.dim(`${' '.repeat(number.length)} |`)} ${padding}${colors.red('^'.repeat(Math.max(1, end - start)))}`,
  ];
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}
