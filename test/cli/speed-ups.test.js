// Threads, the caches and passing over code must never show in the results.
const fs = require('node:fs');
const path = require('node:path');
const { findAll, rewriteSource, runProject } = require('dmeta');
const { builtInPlugin, builtInPluginNames } = require('../../dist/src/config/built-ins');
const { Project, ROOT } = require('../support/project');
const { FIXED_LOOP, LOOP } = require('../support/samples');

const MARKER = `import { word } from './word.mjs';
export default {
  name: 'mark',
  description: '',
  visitor: {
    Module(node, context) {
      process.getBuiltinModule('node:fs').appendFileSync('visits', context.file.moduleName + ' ');
      context.report({ start: 0, end: 0 }, word);
    },
  },
};`;

test('--jobs gives the same output as one thread, with an outside plugin, errors and a search', () => {
  const project = new Project({
    'mark.mjs': MARKER,
    'word.mjs': 'export const word = "a";',
    '.dmetarc': 'plugins: [default, modernize, ./mark.mjs]',
  });
  fs.cpSync(path.join(ROOT, 'test', 'fixtures'), project.path('src'), { recursive: true });
  for (const args of [
    ['diff', '--verbose'],
    ['check', '--format', 'sarif'],
    ['search', 'assert($A)', '--rewrite', 'check($A)'],
  ]) {
    const [one, three] = ['1', '3'].map((jobs) => project.dmeta(...args, '--jobs', jobs));
    expect(one.stdout.length).toBeGreaterThan(10_000);
    expect(three).toEqual(one);
  }
  expect(project.dmeta('--jobs', '0').status).toBe(2);
});

describe('--cache', () => {
  const USER = 'import lib; void f() { foreach_reverse (v; table) {} }';

  /** A project whose cache is warm. `run` also says which files were worked on again. */
  function warm() {
    const project = new Project({
      'mark.mjs': MARKER,
      'word.mjs': 'export const word = "a";',
      '.dmetarc': 'plugins: [foreach-reverse, ./mark.mjs]\nimportPaths: [far]',
      'far/lib.d': 'int[] table;',
      'src/user.d': USER,
      'src/other.d': 'void g(string s) { foreach_reverse (c; s) {} }',
    });
    const run = () => {
      project.write('visits', '');
      const cached = project.dmeta('src', '--cache');
      const visits = [...new Set(project.read('visits').split(' ').filter(Boolean))];
      expect(cached).toEqual(project.dmeta('src'));
      return visits;
    };
    expect(run()).toEqual(['other', 'user']);
    return { project, run };
  }

  test.each([
    ['nothing', () => {}, []],
    ['a file', (project) => project.write('src/other.d', LOOP), ['other']],
    ['a module that was consulted', (project) => project.write('far/lib.d', 'string table;'), ['user']],
    ['which file a module is', (project) => project.write('src/lib.d', 'string table;'), ['lib', 'user']],
    [
      'a support module',
      (project) => project.write('src/dmeta_support/reverse.d', '// dmeta support module, version 9.'),
      ['other'],
    ],
    [
      'the config',
      (project) => project.write('.dmetarc', 'plugins: [[foreach-reverse, {phobos: false}], ./mark.mjs]'),
      ['other', 'user'],
    ],
    ['what a plugin imports', (project) => project.write('word.mjs', 'export const word = "b";'), ['other', 'user']],
    ['the cache itself', (project) => project.write('.dmeta-cache', '{"a": nul'), ['other', 'user']],
  ])('after a change to %s', (_, change, redone) => {
    const { project, run } = warm();
    change(project);
    expect(run()).toEqual(redone);
  });
});

test('a large diff is made piece by piece, and still applies', () => {
  const source = `void f(int[] a)\n{\n${'    foreach_reverse (v; a) {}\n'.repeat(500)}${'    g();\n'.repeat(200)}    foreach_reverse (v; a) {}\n}`;
  const [patched, fixed] = [new Project({ 'a.d': source }), new Project({ 'a.d': source })];
  expect(patched.exec('git', ['apply'], { input: patched.dmeta().bytes }).status).toBe(0);
  fixed.dmeta('fix');
  expect(patched.read('a.d')).toBe(fixed.read('a.d'));
});

test.each([
  ['missing', (file) => fs.rmSync(file)],
  ['cut short', (file) => fs.truncateSync(file, 1000)],
  ['something else', (file) => fs.writeFileSync(file, 'x'.repeat(1000))],
])("the command runs when V8's code cache is %s", (_, spoil) => {
  const copy = new Project({ 'a.d': LOOP });
  for (const name of ['bin', 'dist', 'rules', 'package.json'])
    fs.cpSync(path.join(ROOT, name), copy.path(name), { recursive: true });
  const cache = fs.readdirSync(copy.path('dist/bundle')).find((name) => name.endsWith('.cache'));
  spoil(copy.path(`dist/bundle/${cache}`));
  expect(copy.exec(process.execPath, ['bin/dmeta.js', 'fix', 'a.d']).status).toBe(0);
  expect(copy.read('a.d')).toBe(FIXED_LOOP);
});

describe('a function that holds no site', () => {
  test('still has its syntax checked', () => {
    const source = `${LOOP}void g() { int; }\n`;
    const project = new Project({ 'a.d': source });
    for (const command of ['fix', 'parse'])
      expect(project.dmeta(command)).toMatchObject({ status: 2, stderr: expect.stringContaining('a.d:5:15: error') });
    expect(project.read('a.d')).toBe(source);
  });

  test('is not visited, but can be looked into', async () => {
    const plugin = {
      name: 'spy',
      description: '',
      siteWords: ['goto', 'marked'],
      visitor: {
        UnitTest(node, { file, report }) {
          const numbers = findAll(file.tree, 'IntegerLiteral');
          report(node, numbers.map((number) => file.textOf(file.parentOf(number))).join(' '));
        },
      },
    };
    const source =
      'unittest { /* goto */ f(1); }\nunittest { goto a; }\nunittest { marked(2); }\nunittest { gotoEnd(3); }';
    const { messages } = await rewriteSource(source, { plugins: [plugin] });
    expect(messages).toMatchObject([2, 3].map((line) => ({ line, message: 'f(1) marked(2) gotoEnd(3)' })));
  });
});

test('the built-in plugins answer the same without their words', async () => {
  const cwd = path.join(ROOT, 'test', 'fixtures');
  const plugins = builtInPluginNames().map(builtInPlugin);
  const blind = plugins.map((plugin) => ({ ...plugin, words: undefined, siteWords: undefined }));
  for (const isChosen of [({ siteWords }) => siteWords, () => true]) {
    const run = (list) =>
      runProject({ cwd, config: false, plugins: list.filter((_, index) => isChosen(plugins[index])) });
    const [quick, thorough] = [await run(plugins), await run(blind)];
    expect(quick.changes.length).toBeGreaterThan(20);
    expect(quick.changes).toEqual(thorough.changes);
  }
});
