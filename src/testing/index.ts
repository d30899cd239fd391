// `dmeta/testing`: holds a plugin to D programs that check themselves. It works under any test runner.
import assert from 'node:assert';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { PluginEntry } from '../config/schema';
import { runProject, type Message } from '../run/api';
import { compile, compileAndRun, installedCompilers, type Compiler } from './compilers';

export type { Compiler };

export interface FixtureOptions {
  /** As in a config, where an entry may also be a plugin itself. A fixture's `// config:` line overrides them. */
  readonly plugins: readonly PluginEntry[];
  /** Whether fixtures are valid D as they stand. If so, each must print the same before and after. */
  readonly isPlainD?: boolean;
  /** The default is every one that is installed, and it is an error if none is. `[]` checks only the text. */
  readonly compilers?: readonly Compiler[];
}

/** The fixtures in a folder: each `.d` file, and each folder with a `main.d`. */
export function fixturesIn(folder: string): string[] {
  const entries = fs
    .readdirSync(folder)
    .sort()
    .map((name) => path.join(folder, name));
  return entries.filter((entry) => entry.endsWith('.d') || fs.existsSync(path.join(entry, 'main.d')));
}

/** Rewrites a copy of the fixture, and throws unless the result is as its directives say. Returns the new `main.d`. */
export async function checkFixture(fixture: string, options: FixtureOptions): Promise<string> {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'dmeta-fixture-')));
  try {
    fs.cpSync(fixture, fs.statSync(fixture).isDirectory() ? folder : path.join(folder, 'main.d'), { recursive: true });
    return await checkCopy(folder, options);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

async function checkCopy(
  folder: string,
  { plugins, isPlainD, compilers = someCompilers() }: FixtureOptions,
): Promise<string> {
  const main = path.join(folder, 'main.d');
  const source = fs.readFileSync(main, 'utf8');
  const directives = (key: string) =>
    [...source.matchAll(new RegExp(`^// ${key}: (.*)$`, 'gm'))].map((match) => match[1]!);
  const [outcome = 'runs'] = directives('expect');
  assert(['runs', 'unchanged', 'error', 'refused'].includes(outcome), `unknown directive \`expect: ${outcome}\``);
  const build = () => ({
    folder,
    files: fs
      .readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.d'))
      .sort(),
    modes: (['betterC', 'dip1000'] as const).filter((mode) => directives(mode).length > 0),
  });
  const [config] = directives('config');
  fs.writeFileSync(path.join(folder, '.dmetarc.json'), config ?? '{}');
  const run = (write: boolean) => runProject({ cwd: folder, plugins: config ? undefined : plugins, write });
  const before = isPlainD && outcome === 'runs' && compilers.map((compiler) => compileAndRun(compiler, build()));

  const { messages, changes } = await run(true);
  checkMarks(
    source,
    messages.filter(({ kind, path: file }) => file === main || kind === 'error'),
  );
  assert.strictEqual(
    messages.some(({ kind }) => kind === 'error'),
    outcome === 'error',
    'an error is expected, and there is none',
  );
  const output = fs.readFileSync(main, 'utf8');
  if (outcome === 'error' || outcome === 'unchanged') {
    assert.strictEqual(output, source);
    assert(outcome === 'error' || changes.length === 0, 'another file was written');
    return output;
  }

  assert(changes.length > 0, 'nothing was rewritten');
  const code = output.replace(/^\/\/.*\n/gm, '');
  for (const pattern of directives('gone')) assert.doesNotMatch(code, new RegExp(pattern));
  for (const pattern of directives('has')) assert.match(code, new RegExp(pattern));
  for (const count of directives('files'))
    assert.strictEqual(build().files.length, Number(count), `the files are ${build().files.join(', ')}`);
  const again = await run(false);
  assert.strictEqual(
    again.messages.find(({ kind }) => kind === 'rewrite' || kind === 'error')?.message,
    undefined,
    'a second run still has work',
  );

  for (const [index, compiler] of compilers.entries()) {
    if (outcome === 'refused') {
      const { status, stderr } = compile(compiler, build());
      assert.notStrictEqual(status, 0, `${compiler} accepted the output`);
      for (const words of directives('says'))
        assert(stderr.includes(words), `${compiler} did not say "${words}", but:\n${stderr}`);
    } else {
      const printed = compileAndRun(compiler, build());
      if (before) assert.strictEqual(printed, before[index]);
    }
  }
  return output;
}

function someCompilers(): Compiler[] {
  assert(installedCompilers().length > 0, 'no D compiler is installed; pass `compilers: []` to check only the text');
  return installedCompilers();
}

const LABELS: Partial<Record<Message['kind'], string>> = { skip: 'skipped', lint: 'warning', error: 'error' };

/** Each line marked `// skipped: words`, `// warning: words` or `// error: words` must get that message, and no other line any. */
function checkMarks(source: string, messages: readonly Message[]): void {
  const marks = source.split('\n').flatMap((text, index) => {
    const [, label, words = ''] = /\S.*\/\/ (skipped|warning|error)(?: here|: (.*?))\r?$/.exec(text) ?? [];
    return label ? { line: index + 1, label, words } : [];
  });
  const actual = messages.flatMap(({ kind, line, message }) => {
    const mark = marks.find(
      (other) => other.line === line && other.label === LABELS[kind] && message.includes(other.words),
    );
    return LABELS[kind] ? `${line}: ${LABELS[kind]}: ${mark?.words ?? message}\n` : [];
  });
  assert.strictEqual(actual.join(''), marks.map(({ line, label, words }) => `${line}: ${label}: ${words}\n`).join(''));
}
