const fs = require('node:fs');
const path = require('node:path');
const { Project, ROOT } = require('../support/project');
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
  ['dmeta.config.ts', 'const ignore: string[] = ["b.d"]; export default { ignore };'],
  ['.dmetarc', 'ignore: [./b.d]'],
  ['.config/dmetarc', 'ignore: [/b.d]'],
  ['.config/config.yml', 'other: 1\ndmeta: {ignore: [/b.d]}'],
  ['package.json', { dmeta: { ignore: ['b.d'] } }],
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

describe('a config is obeyed or refused', () => {
  test.each([
    [{ '.dmetarc': '$import: shared/base.yml' }, '.dmetarc:1:10: error: cannot find the imported config'],
    [{ '.dmetarc': '$import: a.yml', 'a.yml': '$import: .dmetarc' }, 'a.yml:1:10: error: `.dmetarc` imports itself'],
    [{ '.dmetarc': '$import: a.yml', 'a.yml': '\nignor: []' }, 'a.yml:2:1: error: unknown key `ignor`'],
    [{ '.dmetarc': '$import: a.yml', 'a.yml': '7' }, 'a.yml: error: the file must be a mapping'],
    [{ '.dmetarc': '$import: package.json', 'package.json': {} }, 'package.json: error: this file has no key `dmeta`'],
    [{ '.dmetarc': '$import: [1]' }, '`$import[0]` must be a string'],
    [{ '.dmetarc': 'ignore: [../a.d]' }, '.dmetarc:1:10: error: `../a.d` can match no file'],
    [{ 'dmeta.config.mjs': 'export const ignore = ["a.d"];' }, 'has no default export'],
    [{ 'dmeta.config.ts': 'export const ignore = ["a.d"];' }, 'has no default export'],
    [{ 'dmeta.config.cjs': 'const config = { ignore: ["a.d"] };' }, 'has no default export'],
    [{ 'dmeta.config.cjs': 'module.exports = null;' }, 'must be a mapping'],
    [{ 'dmeta.config.cjs': 'throw null;' }, 'dmeta.config.cjs: error: cannot read the config'],
    [{ 'dmeta.config.cjs': 'require("fs").readFileSync("gone");' }, 'cannot read the config: ENOENT'],
    [{ 'package.json': '{"dmeta": {},}' }, 'package.json:1:14: error: cannot read the config'],
    [{ '.dmetarc': '', '.dmetarc.json': { ignore: ['a.d'] } }, 'this folder has another config, .dmetarc'],
    [{ '.dmetarc.json': '{"ignore": ["a.d"],\n"ignore": []}' }, 'cannot read the config: duplicated mapping key'],
    [{ 'dmeta.config.json': { ignore: ['a.d'] } }, 'dmeta reads no config of this name'],
  ])('%j is refused', (files, message) => {
    const project = new Project({ ...files, 'a.d': LOOP });
    expect(project.dmeta('fix')).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(project.read('a.d')).toBe(LOOP);
  });

  test('a link that leads nowhere is refused', () => {
    const project = new Project({ 'a.d': LOOP });
    fs.symlinkSync('shared/dmetarc', project.path('.dmetarc'));
    expect(project.dmeta('fix')).toMatchObject({ status: 2, stderr: expect.stringContaining('no such config file') });
  });

  test('$import joins lists, and may name a config in the same folder', () => {
    const project = new Project({
      '.dmetarc': '$import: [.dmetarc.json, shared/base.yml]\nignore: [a.d]',
      '.dmetarc.json': { ignore: ['b.d'] },
      'shared/base.yml': '$import: more.cjs',
      'shared/more.cjs': 'module.exports = { ignore: ["/c.d"] };',
      ...Object.fromEntries(['a.d', 'b.d', 'c.d', 'd.d'].map((name) => [name, LOOP])),
    });
    expect(pending(project)).toEqual(['d.d']);
  });

  test("other tools' files are neither read as configs nor run", () => {
    const project = new Project({
      '.dmetarc': 'ignore: [b.d]',
      'package.json': '{"name": "dmeta",}',
      '.config/config.js': 'process.exit(9);',
      'a.d': LOOP,
      'b.d': LOOP,
    });
    expect(pending(project)).toEqual(['a.d']);
  });

  test.each(['./tools/rename.mjs', '../tools/rename.mjs'])('in .config, %s is found', (plugin) => {
    const project = new Project({
      '.config/dmetarc': { plugins: [plugin], importPaths: [path.dirname(plugin)] },
      'tools/rename.mjs': renamer('export default'),
      'a.d': 'enum a = stale;',
    });
    expect(pending(project)).toEqual(['a.d']);
  });

  test("a dmeta with no TypeScript beside it takes the project's", () => {
    const installed = new Project();
    for (const name of ['bin', 'dist', 'rules', 'package.json'])
      fs.cpSync(path.join(ROOT, name), installed.path(name), { recursive: true });
    const project = new Project({ 'dmeta.config.ts': 'enum A { b } export default { plugins: [] };', 'a.d': LOOP });
    const check = () =>
      project.exec(process.execPath, [installed.path('bin/dmeta.js'), 'check'], { env: { NODE_PATH: '' } });
    expect(check()).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/dmeta\.config\.ts: error: .*TypeScript/),
    });
    fs.mkdirSync(project.path('node_modules'));
    fs.symlinkSync(path.dirname(require.resolve('typescript/package.json')), project.path('node_modules/typescript'));
    expect(check().status).toBe(0);
  });

  test('--watch follows configs as they appear, change and go', async () => {
    const project = new Project({ 'lib/source/a.d': 'void f() { let x = 1; }' });
    const { child, until } = project.start('build', 'lib/source', '--out-dir', 'out', '--watch');
    const after = (name, content, words) => (project.write(name, content), until(words));
    try {
      await until('Watching');
      await after('.config/dmetarc', '$import: ../shared/base.cjs', 'cannot find the imported config');
      await after('shared/base.cjs', 'module.exports = { syntax: ["let"] };', '1 written');
      expect(project.read('out/a.d')).toContain('auto x');
      await after('shared/base.cjs', 'module.exports = { first: 1 };', 'unknown key `first`');
      await after('lib/dmeta.config.mjs', 'export default { second: 1 };', 'unknown key `second`');
      await after('lib/dmeta.config.mjs', 'export default { third: 1 };', 'unknown key `third`');
      fs.rmSync(project.path('lib/dmeta.config.mjs'));
      await until('unknown key `first`');
    } finally {
      child.kill();
    }
  });

  test('--watch builds again after a change to a C file or a recipe', async () => {
    const project = new Project({ 'source/a.d': 'int a;' });
    const { child, until } = project.start('build', 'source', '--out-dir', 'out', '--watch');
    try {
      await until('Watching');
      for (const name of ['source/b.c', 'source/b.h', 'dub.sdl']) {
        project.write(name, name === 'dub.sdl' ? 'name "a"\n' : 'int b;\n');
        await until('Built');
      }
      expect(project.read('out/a.d')).toContain('int a;');
    } finally {
      child.kill();
    }
  });
});
