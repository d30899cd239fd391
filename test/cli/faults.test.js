const fs = require('node:fs');
const { LAUNCHER, Project } = require('../support/project');
const { FIXED_LOOP, LOOP } = require('../support/samples');

const SMALL_HEAP = { env: { NODE_OPTIONS: '--max-old-space-size=512' } };

/** Runs `fix` beside a good file, which must still be fixed. */
function expectError(project, message, ...args) {
  project.write('good.d', LOOP);
  const { status, stderr } = project.dmeta('fix', ...args, SMALL_HEAP);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) });
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(project.read('good.d')).toBe(FIXED_LOOP);
}

test('a read-only file', () => {
  const project = new Project({ 'a.d': LOOP });
  fs.chmodSync(project.path('a.d'), 0o444);
  expectError(project, 'a.d: error: not written: the file is read-only');
  expect(project.read('a.d')).toBe(LOOP);
});

test('a disk that fills up in the middle of a write', () => {
  const source = `${LOOP}// ${'x'.repeat(100_000)}\n`;
  const project = new Project({ 'a.d': source });
  const { status, stderr } = project.exec('sh', ['-c', `ulimit -f 20; "${process.execPath}" "${LAUNCHER}" fix`]);
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: expect.stringContaining('a.d: error: not written: the file would be larger'),
  });
  expect([fs.readdirSync(project.dir), project.read('a.d') === source]).toEqual([['a.d'], true]);
});

test('a loop of symlinks', () => {
  const project = new Project();
  fs.symlinkSync('b.d', project.path('a.d'));
  fs.symlinkSync('a.d', project.path('b.d'));
  expectError(project, 'a.d: error: symbolic links form a loop');
});

test('a file that is edited during the run', () => {
  const meddler = `import fs from 'node:fs';
    export default { name: 'meddle', description: '', words: ['meddle'], visitor: { Module() { fs.writeFileSync('a.d', 'edited'); } } };`;
  const project = new Project({ 'a.d': `${LOOP}// meddle`, 'meddle.mjs': meddler });
  expectError(
    project,
    'a.d: error: not written: the file was changed while dmeta ran',
    '--plugin',
    'default',
    '--plugin',
    './meddle.mjs',
  );
  expect(project.read('a.d')).toBe('edited');
});

test.each([
  [
    'a binary file',
    Buffer.from('\x7fELF\x02\x01\x01\0\0foreach_reverse', 'latin1'),
    'a.d: error: this is a binary file',
  ],
  [
    'UTF-16 that is cut short',
    Buffer.from(`\ufeff${LOOP}`, 'utf16le').subarray(0, -1),
    'ends in the middle of a character',
  ],
  ['a file that is too large', Buffer.alloc(33 * 2 ** 20, ' '), 'the file is larger than 32 MB'],
  ['too many tokens', `enum a = [${'1,'.repeat(4_000_000)}];`, 'the file has more than 1,500,000 tokens'],
  ['nesting that is too deep', `enum a = ${'('.repeat(100_000)}`, 'nested more than 500 levels deep'],
])('%s', (_, content, message) => expectError(new Project({ 'a.d': content }), message));

test.each([
  ['a chain of 50,000 `~`', `void f(int[] a) { foreach_reverse (v; a${' ~ a'.repeat(50_000)}) {} }`],
  [
    '5,000 `else if`',
    `struct S { int n; this() { ${'if (n) n = 1; else '.repeat(5_000)}foreach_reverse (i; 0 .. n) {} } }`,
  ],
  [
    'a fold after 50,000 `+`',
    `auto f(A...)(A args) { foreach_reverse (a; args) {} return 0${' + 1'.repeat(50_000)} + args + ...; }`,
  ],
  ['a file just inside the token limit', `${LOOP}enum a = b${'~b'.repeat(749_000)};`],
  ['code nested 200 deep', `void f(int[] a) { ${'foreach_reverse (v; a) { '.repeat(200)}${'}'.repeat(200)} }`],
])('%s is rewritten, under a 512 MB heap', (_, source) => {
  const project = new Project({ 'a.d': source });
  const { status, stderr } = project.dmeta('fix', '--plugin', 'default', '--plugin', 'modernize', SMALL_HEAP);
  expect({ status, stderr: stderr.slice(0, 1000) }).toMatchObject({ status: 0 });
  expect(project.read('a.d')).not.toContain('foreach_reverse');
});
