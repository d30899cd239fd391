import type { Colors } from 'picocolors/types';
import { decode } from '../files/encoding';
import type { FileChange } from '../files/write';
import { hunkLines } from './hunks';
import { displayPath } from '../messages/paths';
import { printable } from './text';

/** A name as git writes it, which `patch` reads too: quoted if it has odd characters, and ended by a tab if it has spaces. */
function fileName(prefix: string, file: string, cwd: string): string {
  const name = `${prefix}/${displayPath(file, cwd).replace(/^\//, '')}`;
  const escaped = name.replace(/["\\]|[^ -\uffff]/gu, (character) => {
    const code = character.codePointAt(0)!;
    return code > 0xffff ? character : code < 32 ? `\\${code.toString(8).padStart(3, '0')}` : `\\${character}`;
  });
  return escaped === name && !name.includes(' ') ? name : escaped === name ? `${name}\t` : `"${escaped}"`;
}

// There is no `diff --git` line: with one, `git apply` would take the paths from the repository's root.
function header({ path, before }: FileChange, cwd: string): string[] {
  return [`--- ${before ? fileName('a', path, cwd) : '/dev/null'}`, `+++ ${fileName('b', path, cwd)}`];
}

/** A patch of the file's very bytes, so that it applies whatever the encoding. */
export function patchOf(change: FileChange, cwd: string): Buffer {
  const lines = hunkLines(
    change.before?.toString('latin1') ?? '',
    change.after.toString('latin1'),
    change.changedLines,
  );
  return Buffer.concat([
    Buffer.from(`${header(change, cwd).join('\n')}\n`),
    Buffer.from(`${lines.join('\n')}\n`, 'latin1'),
  ]);
}

/** The same diff for reading: decoded and coloured. */
export function readableDiffOf(change: FileChange, cwd: string, colors: Colors): string {
  const paint: Partial<Record<string, (text: string) => string>> = {
    '+': colors.green,
    '-': colors.red,
    '@': colors.cyan,
  };
  const lines = hunkLines(change.before ? decode(change.before) : '', decode(change.after), change.changedLines).map(
    (line) => {
      const text = printable(line.replace(/\r$/, ''));
      return paint[line[0]!]?.(text) ?? text;
    },
  );
  return `${[...header(change, cwd).map((line) => colors.bold(line)), ...lines].join('\n')}\n`;
}
