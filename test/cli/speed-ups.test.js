// Threads and the cache must never show in the results.
const fs = require('node:fs');
const path = require('node:path');
const { Project, ROOT } = require('../support/project');
const { LOOP } = require('../support/samples');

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
