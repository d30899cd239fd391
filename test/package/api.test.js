const fs = require('node:fs');
const path = require('node:path');
const { definePlugin, rewriteSource, runProject } = require('dmeta');
const { checkFixture } = require('dmeta/testing');
const { FILES } = require('../../scripts/schemas');
const { testWithD } = require('../support/compile');
const { Project, ROOT } = require('../support/project');
const { FIXED_LOOP, LOOP, TEXT_LOOP } = require('../support/samples');

const renumber = (to) =>
  definePlugin({
    name: 'renumber',
    description: '',
    visitor: {
      IntegerLiteral: (node, context) =>
        node.text === '1' && context.rewrite(node, 'renumber', (edit) => edit.replace(node, to)),
    },
  });

test('rewriteSource rewrites a string, and returns the support modules it needs', async () => {
  expect(await rewriteSource(LOOP)).toMatchObject({
    text: FIXED_LOOP,
    messages: [{ kind: 'rewrite', line: 3, column: 5 }],
    supportModules: [],
  });
  const file = new Project().path('src/a.d');
  const { supportModules } = await rewriteSource(TEXT_LOOP, { path: file });
  expect(supportModules).toEqual([
    { path: path.join(path.dirname(file), 'dmeta_support/reverse.d'), text: expect.stringContaining('auto reversed(') },
  ]);
  expect((await rewriteSource('\ufeffenum a = 1;', { plugins: [renumber('2')] })).text).toBe('\ufeffenum a = 2;');
  expect(await rewriteSource('int')).toMatchObject({ text: 'int', messages: [{ kind: 'error' }] });
});

test('runProject writes only when asked', async () => {
  const project = new Project({ 'a.d': LOOP });
  expect((await runProject({ cwd: project.dir })).changes).toEqual([
    { path: project.path('a.d'), before: LOOP, after: FIXED_LOOP },
  ]);
  expect(project.read('a.d')).toBe(LOOP);
  await runProject({ cwd: project.dir, write: true });
  expect(project.read('a.d')).toBe(FIXED_LOOP);
});

testWithD.each([
  ['changes what is printed', '2', 'void main() { import std.stdio; write(1); }', /strictly equal/],
  ['does not compile', 'none', 'void main() { int a = 1; }', /ldc2 failed/],
  ['fails an assert', '0', 'void main() { assert(1); }', /the program failed/],
  ['does nothing', '2', 'void main() {}', /nothing was rewritten/],
  ['lacks a marked message', '2', 'void main() { int a = 1; } // skipped: why', /skipped: why/],
])('the fixture tester refuses a rewrite that %s', async (_, to, source, message) => {
  const options = { plugins: [renumber(to)], isPlainD: true, compilers: ['ldc2'] };
  await expect(checkFixture(new Project({ 'main.d': source }).dir, options)).rejects.toThrow(message);
});

test.each(Object.keys(FILES))('schemas/%s is up to date: `npm run schemas` writes it', (name) => {
  expect(fs.readFileSync(path.join(ROOT, 'schemas', name), 'utf8')).toBe(FILES[name]);
});
