// What is inside the stated limits is rewritten, and a file that takes too much stops no other.
const path = require('node:path');
const { nestedModules } = require('../support/nesting');
const { Project, ROOT } = require('../support/project');
const { FIXED_LOOP, LOOP } = require('../support/samples');

const heapOf = (megabytes) => ({ env: { NODE_OPTIONS: `--max-old-space-size=${megabytes}` } });

test('every kind of nesting is worked on at the limit', () => {
  const modules = nestedModules(498);
  const project = new Project(Object.fromEntries(modules.map(([, text], index) => [`m${index}.d`, text])));
  const { status, stderr } = project.dmeta('fix', '--plugin', 'default', '--plugin', 'modernize');
  expect(stderr).not.toContain('error');
  expect(status).toBe(0);
  // In these, what the loop goes over is unknown, so it is skipped.
  const skipped = modules.filter((_, index) => project.read(`m${index}.d`).includes('foreach_reverse'));
  expect(skipped.map(([open]) => open)).toEqual(['with (a) {', '(']);
});

test('nesting that fills the stack is refused, with its place', () => {
  const level = 'a || b && c | d ^ e & f == g << h + i * (';
  const project = new Project({ 'a.d': `enum x = ${level.repeat(490)}1${')'.repeat(490)};` });
  const { status, stderr } = project.exec(process.execPath, [
    '--stack-size=400',
    path.join(ROOT, 'bin', 'dmeta.js'),
    'parse',
  ]);
  expect(stderr).toMatch(/^a\.d:1:\d+: error: code is nested too deeply for the stack/);
  expect(status).toBe(2);
});

test('a rewrite that nests code past the limit is not called a fault in the plugin', () => {
  const project = new Project({ 'a.d': `void f() { ${'if (a) { '.repeat(500)}b;${' }'.repeat(500)} }` });
  const { stderr } = project.dmeta('search', 'b;', '--rewrite', 'if (c) b;');
  expect(stderr).toContain('error: once rewritten, code is nested more than 500 levels deep');
  expect(stderr).not.toContain('fault');
});

test('rewrites may take a file past the limit on tokens', () => {
  const project = new Project({ 'a.d': `${LOOP.repeat(10)}enum a = [${'1,'.repeat(749_900)}];` });
  expect(project.dmeta('fix').status).toBe(0);
  expect(project.read('a.d')).not.toContain('foreach_reverse');
  expect(project.dmeta('parse', 'a.d').stderr).toContain('more than 1,500,000 tokens');
});

test('a quarter of 70,000 sites fit a quarter of a 512 MB heap', () => {
  const functions = Array.from(
    { length: 17_500 },
    (_, n) => `void f${n}(int[] a)\n{\n    foreach_reverse (x; a) {}\n}\n`,
  );
  const project = new Project({ 'a.d': functions.join('') });
  expect(project.dmeta('fix', '--quiet', heapOf(128)).status).toBe(0);
  expect(project.read('a.d')).not.toContain('foreach_reverse');
});

test('threads pass on a long line with many sites', () => {
  const line = `/* ${'x'.repeat(200_000)} */ void f(int[] a) { ${'foreach_reverse (x; a) {} '.repeat(1000)}}`;
  const project = new Project({ 'a.d': line, 'b.d': LOOP });
  const [one, two] = ['1', '2'].map((jobs) => project.dmeta('check', '--jobs', jobs, heapOf(64)));
  expect(one.status).toBe(1);
  expect(two).toEqual(one);
});

describe("a file that exhausts a thread's heap", () => {
  /** A plugin that holds this much memory while it visits a module whose name starts with `big`. */
  const holding = (megabytes) => `export default { name: 'hold', description: '', visitor: { Module(_, { file }) {
    const held = [];
    while (file.moduleName.startsWith('big') && held.length < ${megabytes}) held.push(new Array(2 ** 17).fill(0.5));
  } } };`;
  const projectWith = (megabytes, names) =>
    new Project({
      'hold.mjs': holding(megabytes),
      '.dmetarc': 'plugins: [foreach-reverse, ./hold.mjs]',
      ...Object.fromEntries(names.map((name) => [`${name}.d`, LOOP])),
    });

  test('is an error, and the other files are rewritten', () => {
    const names = ['a', 'big1', 'big2', 'big3', 'c', 'd'];
    const project = projectWith(1000, names);
    const { status, stderr } = project.dmeta('fix', '--jobs', '2', heapOf(64));
    expect(stderr.match(/^\w+(?=\.d: error: there is not enough memory)/gm)).toEqual(['big1', 'big2', 'big3']);
    expect(status).toBe(2);
    expect(names.filter((name) => project.read(`${name}.d`) === FIXED_LOOP)).toEqual(['a', 'c', 'd']);
  });

  test('is rewritten if one thread could do it', () => {
    const project = projectWith(600, ['a', 'big']);
    expect(project.dmeta('fix', '--jobs', '2').status).toBe(0);
    expect(project.read('big.d')).toBe(FIXED_LOOP);
  });
});
