const { Project } = require('../support/project');
const { LOOP } = require('../support/samples');

const pending = (project, ...args) => project.dmeta('check', ...args).stdout.match(/^[^:]+/gm) ?? [];

const renamer = (exportAs) => `${exportAs} {
  name: 'rename',
  description: 'Renames a function',
  options: { to: { type: 'string', default: 'fresh', description: 'The new name' } },
  words: ['stale'],
  visitor: {
    Identifier(node, context) {
      if (node.text === 'stale') context.rewrite(node, 'rename it', (edit) => edit.replace(node, context.options.to));
      if (node.text === 'crash') throw new Error('oops');
    },
  },
};`;

test('each file takes the nearest config above it, past any package.json', () => {
  const project = new Project({
    '.dmetarc': 'plugins: []',
    'a/package.json': {},
    'a/a.d': LOOP,
    'b/.dmetarc': '# defaults\n',
    'b/c/b.d': LOOP,
  });
  expect(pending(project)).toEqual(['b/c/b.d']);
  expect(pending(project, { cwd: 'a' })).toEqual([]);
  expect(pending(project, '--no-config')).toEqual(['a/a.d', 'b/c/b.d']);
  expect(pending(project, '--config', '.dmetarc')).toEqual([]);
});

test.each([
  ['.dmetarc.json', '{"ignore": ["b.d"]}'],
  ['.dmetarc.json', '\ufeff{"ignore": ["b.d"]}\r\n'],
  ['.dmetarc.yaml', Buffer.from('\ufeffignore:\r\n  - b.d\r\n', 'utf16le')],
  ['dmeta.config.js', 'module.exports = { ignore: ["b.d"] };'],
  ['dmeta.config.mjs', 'export default { ignore: ["b.d"] };'],
])('%s is read', (name, content) =>
  expect(pending(new Project({ [name]: content, 'a.d': LOOP, 'b.d': LOOP }))).toEqual(['a.d']),
);

test('importPaths resolves names, and is not written', () => {
  const project = new Project({
    'app/a.d': 'import lib; void f() { foreach_reverse (v; table) {} }',
    'lib/lib.d': `int[] table;\n${LOOP}`,
  });
  expect(project.dmeta('fix', 'app').stderr).toContain('skipped: its declaration is out of sight');
  project.write('app/.dmetarc', 'importPaths: [../lib]');
  project.dmeta('fix', 'app');
  expect(project.read('app/a.d')).toContain('table.retro');
  expect(project.read('lib/lib.d')).toContain('foreach_reverse');
});

test.each([
  ['# plugin\nplugin: []', '.dmetarc:2:1: error: unknown key `plugin`', 'did you mean `plugins`?'],
  [
    'plugins:\n  - foreach-revers',
    '.dmetarc:2:5: error: unknown plugin `foreach-revers`',
    'did you mean `foreach-reverse`?',
  ],
  [
    'plugins:\n  - [foreach-reverse, {fobos: true}]',
    '.dmetarc:2:24: error: foreach-reverse: unknown option `fobos`',
    'did you mean `phobos`?',
  ],
  [
    'plugins: [[foreach-reverse, {phobos: 1}]]',
    '.dmetarc:1:30: error: foreach-reverse: `phobos` must be true or false',
  ],
  ['plugins: foreach-reverse', '.dmetarc:1:1: error: `plugins` must be a list'],
  ['plugins: [a\nignore: 1', '.dmetarc:2:1: error: cannot read the config'],
  ['plugins: [./none.js]', 'cannot find the plugin file `./none.js`'],
  ['importPaths: [nowhere]', '.dmetarc:1:15: error: the import path `nowhere` does not exist'],
  ['supportPackage: my.package', '`package` is a D keyword'],
])('%j is refused once, with its place', (config, ...expected) => {
  const project = new Project({ '.dmetarc': config, 'a.d': LOOP, 'sub/b.d': LOOP });
  const { status, stderr } = project.dmeta('fix');
  expect(status).toBe(2);
  for (const text of expected) expect(stderr.split(text)).toHaveLength(2);
  expect(project.read('a.d')).toBe(LOOP);
});

describe('outside plugins', () => {
  test.each([
    ['./tools/rename.mjs', { 'tools/rename.mjs': renamer('export default') }],
    ['./rename.cjs', { 'rename.cjs': renamer('module.exports =') }],
    [
      'dmeta-rename',
      {
        'node_modules/dmeta-rename/package.json': { type: 'module', exports: { import: './main.js' } },
        'node_modules/dmeta-rename/main.js': renamer('export default'),
      },
    ],
  ])('%s loads, with its options', (specifier, files) => {
    const project = new Project({
      ...files,
      '.dmetarc': { plugins: [[specifier, { to: 'renamed' }]] },
      'src/a.d': 'enum a = stale;',
    });
    expect(project.dmeta('fix', { cwd: 'src' }).status).toBe(0);
    expect(project.read('src/a.d')).toBe('enum a = renamed;');
    expect(project.dmeta('explain', 'rename').stdout).toContain('`to` (default `"fresh"`): The new name');
  });

  test('one that throws is named with the file, which is not written', () => {
    const project = new Project({
      'p.mjs': renamer('export default'),
      'a.d': 'enum a = stale + crash;',
      'b.d': 'enum b = stale;',
    });
    const { status, stderr } = project.dmeta('fix', '--plugin', './p.mjs');
    expect({ status, stderr }).toEqual({
      status: 2,
      stderr: expect.stringContaining('a.d:1:18: error: the plugin failed: oops [rename]'),
    });
    expect([project.read('a.d'), project.read('b.d')]).toEqual(['enum a = stale + crash;', 'enum b = fresh;']);
  });

  test.each([
    ['export const name = "x";', 'is not a plugin'],
    [
      'export default { name: "x", description: "", visitor: { CallExpresion() {} } };',
      'did you mean `CallExpression`?',
    ],
    ['export default {', 'failed to load'],
    ['export default { name: "x", description: "", words: null, visitor: {} };', '`words` must be a list'],
    ['export default { name: "x", description: "", siteWords: null, visitor: {} };', '`siteWords` must be a list'],
    ['export default { name: "x", description: "", siteWords: [""], visitor: {} };', 'none of them empty'],
  ])('%j is refused', (source, message) => {
    expect(new Project({ 'p.mjs': source }).dmeta('--plugin', './p.mjs')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
