// Where support modules go. The real dub builds each result.
const fs = require('node:fs');
const { testWithD } = require('../support/compile');
const { Project } = require('../support/project');

const last = (name) => `module ${name}; char last(string s) { foreach_reverse (c; s) return c; return 0; }`;
const main = (...names) =>
  `import ${names}; void main() { ${names.map((name) => `assert(${name}.last("ab") == 'b');`).join(' ')} }`;
const supportIn = (project) => project.dFiles().filter((file) => /(reverse|folds)\.d$/.test(file));

function fix(project, cwd = '.', ...args) {
  const { status, stderr } = project.dmeta('fix', ...args, { cwd });
  expect({ status, stderr }).toMatchObject({ status: 0 });
  expect(project.dmeta('check', ...args, { cwd }).status).toBe(0);
  return stderr;
}

function expectToRun(project, cwd = '.', ...args) {
  const flags = ['run', '-q', '--skip-registry=all', '--compiler=ldc2', ...args];
  const { status, stderr } = project.exec('dub', flags, { cwd, env: { HOME: project.dir } });
  expect(status === 0 ? '' : stderr).toBe('');
}

testWithD('sub-packages and dependencies each get their own, also where names differ only in a dash', () => {
  const project = new Project({
    'dub.sdl': `name "top"\nsubPackage "one"\ndependency ":one" version="*"\ndependency "a-b" path="dash"`,
    'source/app.d': main('one', 'dash', 'line'),
    'one/dub.sdl': 'name "one"',
    'one/source/one.d': last('one'),
    'dash/dub.sdl': 'name "a-b"\ndependency "a_b" path="../line"',
    'dash/source/dash.d': last('dash'),
    'line/dub.json': { name: 'a_b' },
    'line/src/line.d': last('line'),
  });
  fix(project);
  expect(supportIn(project)).toEqual([
    'dash/source/dmeta_support_a_b/reverse.d',
    expect.stringMatching(/^line\/src\/dmeta_support_a_b_\w{6}\/reverse\.d$/),
    'one/source/dmeta_support_top__one/reverse.d',
  ]);
  expectToRun(project, '.', '--combined');
});

testWithD('a package gets one copy, whatever its folders and module names', () => {
  const project = new Project({
    'dub.sdl': 'name "p"\ntargetType "executable"\nsourcePaths "source" "more"',
    'source/app.d': main('flat', 'other'),
    'source/util/flat.d': last('flat'),
    'more/other.d': last('other'),
  });
  fix(project);
  expect(supportIn(project)).toEqual(['source/dmeta_support/reverse.d']);
  expectToRun(project);
});

testWithD('where only a folder below the import path is compiled, it goes into that package', () => {
  const project = new Project({
    'dub.sdl': 'name "p"\ndependency "lib" path="lib"',
    'source/app.d': main('shelf.text'),
    'lib/dub.sdl': 'name "lib"\nsourcePaths "shelf"\nimportPaths "."',
    'lib/shelf/text.d': last('shelf.text'),
  });
  fix(project);
  expect(supportIn(project)).toEqual(['lib/shelf/dmeta_support_lib/reverse.d']);
  expectToRun(project);
});

testWithD('where the import path is not the import root, it is found from that root, as the file is', () => {
  const project = new Project({
    'ae/dub.sdl': 'name "ae"\ntargetType "library"\nsourcePaths "ui"\nimportPaths "ui"',
    'ae/ui/text.d': last('ae.ui.text'),
  });
  fix(project, 'ae');
  expect(project.exec('ldc2', ['-o-', '-I.', 'ae/ui/text.d']).stderr).toBe('');
  const flags = ['build', '-q', '--skip-registry=all', '--compiler=ldc2'];
  expect(project.exec('dub', flags, { cwd: 'ae', env: { HOME: project.dir } }).status).toBe(0);
});

testWithD('a recipe that lists its files is told what to add, and that works', () => {
  const recipe = 'name "p"\ntargetType "executable"\nsourceFiles "app.d" "text.d"\n';
  const project = new Project({ 'dub.sdl': recipe, 'app.d': main('text'), 'text.d': last('text') });
  const lines = /give it `(.*)` and `(.*)`/.exec(fix(project)).slice(1);
  expect(project.read('text.d')).toBe(last('text'));
  project.write('dub.sdl', recipe + lines.join('\n'));
  fix(project);
  expect(supportIn(project)).toEqual(['support/p/dmeta_support/reverse.d']);
  expectToRun(project);
});

testWithD('a repository that is itself a D package keeps it inside', () => {
  const project = new Project({ 'shelf/text.d': last('shelf.text') });
  project.exec('git', ['init', '-q', 'shelf']);
  fix(project, '.', 'shelf');
  expect(supportIn(project)).toEqual(['shelf/dmeta_support/reverse.d']);
  expect(project.exec('ldc2', ['-o-', '-I..', 'text.d'], { cwd: 'shelf' }).stderr).toBe('');
});

test.each([
  ['`object`', { 'object.d': last('object') }, '`object` cannot import'],
  ['a single-file package', { 'a.d': `/+ dub.sdl:\nname "a"\n+/\n${last('a')}` }, 'single-file package'],
  ['a broken dub.sdl', { 'dub.sdl': 'name "p"\nlibs "x', 'source/a.d': last('a') }, 'mend dub.sdl:2:6: this string'],
  ['a broken dub.json', { 'dub.json': '{\n"name" "p"}', 'source/a.d': last('a') }, 'mend dub.json:2:8'],
  ['a module of that name', { '.dmetarc': 'supportPackage: util', 'util.d': '', 'a.d': last('a') }, 'would clash'],
  ['an excluded place', { 'dub.sdl': 'name "p"\nexcludedSourceFiles "*/*/*"', 'source/a.d': last('a') }, 'no folder'],
])('with %s the site is skipped', (_, files, words) => {
  const project = new Project(files);
  expect(fix(project)).toContain(words);
  expect(supportIn(project)).toEqual([]);
  for (const [name, text] of Object.entries(files)) expect(project.read(name)).toBe(text);
});

test('proposed syntax that cannot be lowered for want of a place is an error', () => {
  const project = new Project({ 'a.d': '/+ dub.sdl:\n+/\nenum sum(xs...) = xs + ...;' });
  expect(project.dmeta('fix')).toMatchObject({ status: 2, stderr: expect.stringContaining('single-file package') });
});

describe('of several source folders', () => {
  const program = (recipe, files) =>
    new Project({
      'dub.sdl': `name "p"\ntargetType "executable"\n${recipe}`,
      'src/a.d': last('a'),
      'first/b.d': '',
      ...files,
    });
  const BOTH = 'sourcePaths "first" "src"\nimportPaths "first" "src"';

  test.each([
    [
      'for one platform',
      'sourcePaths "first" platform="windows"\nimportPaths "first" platform="windows"\nsourcePaths "src"',
    ],
    ['in another repository', BOTH, {}, (project) => project.exec('git', ['init', '-q', 'first'])],
    ['that git ignores', BOTH, { '.gitignore': '/first' }],
    ['that the config ignores', BOTH, { '.dmetarc': 'ignore: [first]' }],
    [
      'that leads elsewhere',
      BOTH.replaceAll('first', 'link'),
      {},
      (project) => fs.symlinkSync(new Project().dir, project.path('link')),
    ],
  ])('one %s is passed over', (_, recipe, files = {}, prepare = () => {}) => {
    const project = program(recipe, files);
    project.exec('git', ['init', '-q']);
    prepare(project);
    fix(project, '.', 'src');
    expect(supportIn(project)).toEqual(['src/dmeta_support/reverse.d']);
  });

  test.each([
    ['an injected source', 'injectSourceFiles "other/c.d"'],
    ["a build type's source", 'buildType "x" {\nsourceFiles "other/c.d"\n}'],
    ['a text that is mixed in', 'stringImportPaths "other"'],
  ])("%s uses the package's copy", (_, recipe) => {
    const project = program(recipe, { 'other/c.d': last('c') });
    fix(project);
    expect(supportIn(project)).toEqual(['src/dmeta_support/reverse.d']);
  });
});

test('a place that git ignores is none, and nor has a file outside the repository one', () => {
  const project = new Project({ '.gitignore': '/source/*\n!/source/*.d', 'source/a.d': last('a') });
  const outside = new Project({ 'b.d': last('b') });
  project.exec('git', ['init', '-q']);
  fs.symlinkSync(outside.path('b.d'), project.path('b.d'));
  expect(fix(project)).toMatch(/git would ignore source\/dmeta_support\/reverse.d[^]*leads out of the project/);
  expect([project.read('source/a.d'), outside.read('b.d')]).toEqual([last('a'), last('b')]);
});

testWithD('one `supportPackage` over several packages gives no clash', () => {
  const project = new Project({
    '.dmetarc': 'supportPackage: sup',
    'app/dub.sdl': 'name "app"\ndependency "lib" path="../lib"',
    'app/source/app.d': main('own', 'text'),
    'app/source/own.d': last('own'),
    'lib/dub.sdl': 'name "lib"',
    'lib/source/text.d': last('text'),
  });
  expect(fix(project)).toContain('lib/source/sup/reverse.d is new.');
  expect(supportIn(project)).toEqual(['app/source/sup_app/reverse.d', 'lib/source/sup/reverse.d']);
  expectToRun(project, 'app', '--combined');
});

describe('in a library', () => {
  const files = { 'dub.sdl': 'name "lib"', 'source/a.d': last('a') };

  test('a copy under the plain name keeps serving, as the first release wrote it', () => {
    const project = new Project({ 'source/a.d': last('a') });
    fix(project);
    project.write('dub.sdl', 'name "lib"');
    project.write('source/b.d', last('b'));
    fix(project);
    expect(supportIn(project)).toEqual(['source/dmeta_support/reverse.d']);
    expect(project.read('source/b.d')).toContain('import dmeta_support.reverse');
  });

  test('`supportPackage` names it', () => {
    const project = new Project({ ...files, '.dmetarc': 'supportPackage: lib.internal' });
    fix(project);
    expect(supportIn(project)).toEqual(['source/lib/internal/reverse.d']);
  });

  test('a hand-written import gets its module', () => {
    const project = new Project({ ...files, 'source/a.d': 'import dmeta_support.folds;' });
    fix(project);
    expect(supportIn(project)).toEqual(['source/dmeta_support/folds.d']);
  });

  test('a copy that has gone missing is written again', () => {
    const project = new Project(files);
    fix(project);
    const [copy] = supportIn(project);
    fs.rmSync(project.path(copy));
    fix(project);
    expect(supportIn(project)).toEqual([copy]);
  });
});
