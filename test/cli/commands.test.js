const fs = require('node:fs');
const path = require('node:path');
const { compileAndRun, COMPILERS, testWithD } = require('../support/compile');
const { Project, ROOT } = require('../support/project');
const { FIXED_LOOP, LOOP, TEXT_LOOP } = require('../support/samples');

test('diff is the default, writes nothing, and keeps its summary off stdout', () => {
  const project = new Project({ 'a.d': LOOP });
  const result = project.dmeta({ env: { CI: 'true' } });
  expect(result).toMatchObject({
    status: 0,
    stderr: '  foreach-reverse  1 to rewrite\n1 site to rewrite in 1 of 1 file.\n',
  });
  expect(result.stdout).toBe(
    '--- a/a.d\n+++ b/a.d\n@@ -1,4 +1,6 @@\n void f(int[] a)\n {\n-    foreach_reverse (v; a) {}\n' +
      '+    import std.range : retro;\n+\n+    foreach (v; a.retro) {}\n }\n',
  );
  expect(project.dmeta('diff', 'a.d').stdout).toBe(result.stdout);
  expect(project.read('a.d')).toBe(LOOP);
});

test('check exits 1 until fix has run', () => {
  const project = new Project({ 'src/a.d': LOOP });
  expect(project.dmeta('check')).toMatchObject({
    status: 1,
    stdout: 'src/a.d:3:5: replace `foreach_reverse` with `foreach` [foreach-reverse]\n',
  });
  expect(project.dmeta('fix')).toMatchObject({ status: 0, stdout: '' });
  expect(project.read('src/a.d')).toBe(FIXED_LOOP);
  expect(project.dmeta('check')).toMatchObject({ status: 0, stdout: '' });
});

test('a syntax error shows its place and a frame, and does not stop the other files', () => {
  const project = new Project({ 'a.d': 'void f()\n{\n\tforeach_reverse (v; é 12) {}\n}\n', 'b.d': LOOP });
  const { status, stderr } = project.dmeta('fix');
  expect(status).toBe(2);
  expect(stderr).toContain(
    `a.d:3:24: error: expected \`)\`, found \`12\`\n    3 | \tforeach_reverse (v; é 12) {}\n      | \t${' '.repeat(22)}^^\n`,
  );
  expect(project.read('b.d')).toBe(FIXED_LOOP);
});

test("a file without a plugin's words is parsed only by `parse`", () => {
  const project = new Project({ 'a.d': 'not D' });
  expect(project.dmeta('check', '--plugin', 'foreach-reverse').status).toBe(0);
  expect(project.dmeta('parse').status).toBe(2);
});

test('parse --json prints one tree a line, however deep', () => {
  const project = new Project({ 'a.d': 'int a; // b\n', 'b.di': `enum b = c${' ~ c'.repeat(20_000)};` });
  const [first, second] = project.dmeta('parse', '--json').stdout.trimEnd().split('\n');
  expect(JSON.parse(first)).toMatchObject({
    path: 'a.d',
    tree: { kind: 'Module', members: [{ kind: 'VariableDeclaration', start: 0, end: 6, type: { name: 'int' } }] },
    comments: [{ start: 7, end: 11 }],
  });
  expect(second.match(/BinaryExpression/g)).toHaveLength(20_000);
});

test.each([
  [['missing.d'], 'missing.d: error: no such file or folder'],
  [['check', 'notes.txt'], 'notes.txt: error: this is not a .d or .di file'],
  [['--frobnicate'], 'Unknown argument: frobnicate'],
  [['--plugin'], 'Not enough arguments following: plugin'],
  [['--plugin', 'foreach-revers'], 'did you mean `foreach-reverse`?'],
  [['explain', 'foreach-revers'], 'did you mean `foreach-reverse`?'],
  [['--config', 'none.yaml'], 'none.yaml: error: no such config file'],
])('%j is a usage error', (args, message) => {
  const { status, stderr } = new Project({ 'notes.txt': '' }).dmeta(...args);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) });
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('--plugin takes one value, so a path may follow it', () => {
  const project = new Project({ 'a.d': LOOP, 'b.d': LOOP, '.dmetarc': 'plugins: []' });
  expect(project.dmeta('check', '--plugin', 'foreach-reverse', 'b.d').stdout).toMatch(/^b\.d:[^\n]*\n$/);
});

test('list shows what is on', () => {
  expect(new Project().dmeta('list').stdout).toMatch(/^foreach-reverse +on /m);
  expect(new Project({ '.dmetarc': 'plugins: []' }).dmeta('list').stdout).toMatch(/^foreach-reverse +off /m);
});

test('init writes a config that works, and never overwrites one', () => {
  const project = new Project({ 'a.d': LOOP });
  expect(project.dmeta('init').status).toBe(0);
  expect(project.dmeta('check').status).toBe(1);
  project.write('.dmetarc', 'plugins: []');
  expect(project.dmeta('init')).toMatchObject({ status: 2, stderr: expect.stringContaining('already has a config') });
  expect(project.read('.dmetarc')).toBe('plugins: []');
});

describe('support modules', () => {
  const SUPPORT = 'source/dmeta_support/reverse.d';
  const files = {
    'source/pkg/a.d': `module pkg.a;\n${TEXT_LOOP}`,
    'source/pkg/sub/package.d': `module pkg.sub;\n${TEXT_LOOP}`,
  };

  test('one is written to the import root, and shown once as a new file', () => {
    const project = new Project(files);
    expect(project.dmeta().stdout.match(/^--- \/dev\/null\n.*/gm)).toEqual([`--- /dev/null\n+++ b/${SUPPORT}`]);
    project.dmeta('fix');
    expect(project.dFiles()).toEqual([SUPPORT, ...Object.keys(files)]);
  });

  test('supportPackage renames it', () => {
    const project = new Project({ ...files, '.dmetarc': 'supportPackage: pkg.internal' });
    project.dmeta('fix');
    expect(project.read('source/pkg/internal/reverse.d')).toContain('\nmodule pkg.internal.reverse;');
    expect(project.read('source/pkg/a.d')).toContain('import pkg.internal.reverse : reversed;');
  });

  test.each([
    [
      'a copy of this version or a later one is kept, edits and all',
      '// Licence.\n// dmeta support module, version 99.\n// edited\n',
      0,
      true,
    ],
    ['an older copy is replaced', '// dmeta support module, version 0.\n', 0, false],
    ["a file of the user's is an error", 'module dmeta_support.reverse;\n', 2, true],
  ])('%s', (_, existing, status, isKept) => {
    const project = new Project({ ...files, [SUPPORT]: existing });
    expect(project.dmeta('fix').status).toBe(status);
    expect(project.read(SUPPORT) === existing).toBe(isKept);
    expect(project.read('source/pkg/a.d').includes('foreach_reverse')).toBe(status === 2);
  });

  test('a file is not written if its support module cannot be', () => {
    const project = new Project({ ...files, 'source/dmeta_support': 'in the way' });
    expect(project.dmeta('fix').status).toBe(2);
    expect(project.read('source/pkg/a.d')).toBe(files['source/pkg/a.d']);
  });
});

testWithD.each(COMPILERS)('the example is rewritten and then runs on %s', (compiler) => {
  const project = new Project();
  fs.cpSync(path.join(ROOT, 'examples', 'tour'), project.dir, { recursive: true });
  const plugins = new Set(project.dmeta('check').stdout.match(/(?<=\[)[\w-]+(?=\]$)/gm));
  expect([...plugins].sort()).toEqual(['foreach-reverse', 'struct-ctor', 'trailing-delegate', 'tuple-fold']);
  expect(project.dmeta('fix').status).toBe(0);
  expect(compileAndRun(project, compiler)).toBe('begin\nrent -40\npay 70\nopening 100\nend\nbalance 130\n');
});
