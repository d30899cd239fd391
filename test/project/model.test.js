// The model of a dub package, against what the real dub says of it.
const path = require('node:path');
const { Projects } = require('../../dist/src/project/projects');
const { testWithD } = require('../support/compile');
const { Project } = require('../support/project');

const library = (folder, name, recipe = '') => ({
  [`${folder}/dub.sdl`]: `name "${name}"\ntargetType "library"\n${recipe}`,
  [`${folder}/source/${name}.d`]: `module ${name};`,
});
const cached = (name, version, recipe = '') =>
  library(`.dub/packages/${name}-${version}/${name}`, name, `version "${version}"\n${recipe}`);
const APP = { 'p/source/app.d': 'void main() {}' };

const PACKAGES = {
  'default folders': { 'p/dub.sdl': 'name "p"', ...APP, 'p/src/more.d': '', 'p/source/.hidden/no.d': '' },
  'a library with a main file of its own name': { 'p/dub.json': { name: 'p' }, 'p/src/p/main.d': '', 'p/src/a.d': '' },
  'the corners of SDLang': {
    'p/dub.sdl': [
      '\ufeff// a comment { "',
      'name "p"; description "a \\"{ \\\r\n   b" # another',
      'authors "a\\\n\n  b"',
      'targetType `library` -- a third',
      'sourcePaths "a" /* between',
      '  lines */ \\',
      '    "b c"',
      'x:ddoxFilterArgs "--ex"',
      'importPaths "a"',
    ].join('\r\n'),
    'p/a/one.d': '',
    'p/b c/two.d': '',
    'p/source/unused.d': '',
  },
  'lines that end in CR': { 'p/dub.sdl': 'name "p"\rtargetType "library"\rsourcePaths "a"\r', 'p/a/a.d': '' },
  'JSON with trailing commas': {
    'p/dub.json':
      '{"name": "p", "targetType": "library", "sourcePaths": ["lib",], "importPaths": ["$PACKAGE_DIR/lib"],}',
    'p/lib/a.d': '',
  },
  'listed and excluded files': {
    'p/dub.sdl': `name "p"\ntargetType "library"\nsourceFiles "extra/*.d" "one.d"
      excludedSourceFiles "source/*/{x,y}.d" "source/[!a]?.d"`,
    ...Object.fromEntries(
      ['one', 'two', 'extra/deep/e', 'source/m/n/x', 'source/m/z', 'source/ab', 'source/bb'].map((f) => [
        `p/${f}.d`,
        '',
      ]),
    ),
  },
  'configurations with main files': {
    'p/dub.sdl': `name "p"
      configuration "one" {\n targetType "executable"\n mainSourceFile "source/one.d"\n}
      configuration "two" {\n targetType "executable"\n mainSourceFile "source/two.d"\n sourcePaths "more"\n}`,
    'p/source/one.d': '',
    'p/source/two.d': '',
    'p/more/three.d': '',
  },
  'sub-packages in place and in folders': {
    'p/dub.json': {
      name: 'p',
      dependencies: { ':a': '*' },
      subPackages: [
        './b',
        { name: 'a', targetType: 'library', sourcePaths: ['a'], importPaths: ['a'], dependencies: { 'p:b': '*' } },
      ],
    },
    ...APP,
    'p/a/a.d': '',
    ...library('p/b', 'b'),
  },
  'dependencies by path, at two removes': {
    'p/dub.sdl': 'name "p"\ndependency "one" path="../one"',
    ...APP,
    ...library('one', 'one', 'dependency "two" path="inner"'),
    ...library('one/inner', 'two'),
  },
  'the latest cached version in range': {
    'p/dub.sdl': 'name "p"\ndependency "one" version="~>1.2"\ndependency "two" version="~>1.2.0"',
    ...APP,
    ...Object.assign({}, ...['1.2.0', '1.10.0', '2.0.0'].map((version) => cached('one', version))),
    ...Object.assign({}, ...['1.2.3', '1.3.0'].map((version) => cached('two', version))),
  },
  selections: {
    'p/dub.sdl': 'name "p"\ndependency "one" version="*"\ndependency "two" version="*"',
    'p/dub.selections.json': { fileVersion: 1, versions: { one: '1.0.0', two: { path: '../mine' } } },
    ...APP,
    ...cached('one', '1.0.0'),
    ...cached('one', '1.1.0'),
    ...cached('two', '1.0.0'),
    ...library('mine', 'two'),
  },
};

/** The model takes dub's cache from the environment, as dub does. */
function modelOf(project) {
  const { DUB_HOME } = process.env;
  process.env.DUB_HOME = project.path('.dub');
  try {
    const projects = new Projects(project.dir);
    const root = projects.packages.at(project.path('p'));
    return { root, ...projects.dependenciesOf(root) };
  } finally {
    if (DUB_HOME === undefined) delete process.env.DUB_HOME;
    else process.env.DUB_HOME = DUB_HOME;
  }
}

function dub(project, ...args) {
  const env = { HOME: project.dir, DUB_HOME: project.path('.dub') };
  const { status, stdout, stderr } = project.exec('dub', [...args, '--skip-registry=all'], { cwd: 'p', env });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

function expectAgreement(project) {
  const { root, found, missing } = modelOf(project);
  expect(missing).toEqual([]);
  for (const configuration of root.configurations) {
    const { packages, targets } = JSON.parse(
      dub(project, 'describe', '--compiler=ldc2', `--config=${configuration.name}`),
    );
    const described = packages.map(({ name, path: folder, importPaths }) => ({
      name,
      sources: targets
        .find(({ rootPackage }) => rootPackage === name)
        .buildSettings.sourceFiles.filter((file) => file.endsWith('.d'))
        .sort(),
      importPaths: importPaths.map((name) => path.resolve(folder, name.replace('$PACKAGE_DIR', '.'))).sort(),
    }));
    const modelled = [root, ...found].map((each) => {
      const chosen = each === root ? configuration : each.configurations.at(-1);
      return { name: each.name, sources: chosen.sourceFiles(), importPaths: chosen.importPaths.toSorted() };
    });
    const byName = (a, b) => a.name.localeCompare(b.name);
    expect(modelled.sort(byName)).toEqual(described.sort(byName));
  }
}

testWithD.each(Object.keys(PACKAGES))('dub agrees on %s', (name) => expectAgreement(new Project(PACKAGES[name])));

testWithD.each([
  ['add-local', '../mine/one', '1.0.0'],
  ['add-path', '../mine'],
])('dub agrees after `dub %s`', (...command) => {
  const project = new Project({
    'p/dub.sdl': 'name "p"\ndependency "one" version="*"',
    ...APP,
    ...library('mine/one', 'one', 'version "1.0.0"'),
  });
  dub(project, ...command);
  expectAgreement(project);
});

test("a package is found in later dubs' cache, and one that is not on disk is named", () => {
  const project = new Project({
    'p/dub.sdl': `name "p"\ndependency "one" version=">=1.0.0 <2.0.0"\ndependency "two" version="*"
      dependency "three" version="*" optional=true`,
    ...library('.dub/packages/one/1.4.0/one', 'one'),
  });
  const { found, missing } = modelOf(project);
  expect(found.map(({ folder }) => folder)).toEqual([project.path('.dub/packages/one/1.4.0/one')]);
  expect(missing).toEqual(['two']);
});

describe('an import', () => {
  const locate = (files, name, text = '') => {
    const project = new Project(files);
    const file = { path: project.path('source/app.d'), moduleName: 'app', text };
    const found = new Projects(project.dir).around(file, []).locate(name);
    return found && path.relative(project.dir, found);
  };

  test('is found through a flag that names its file', () => {
    const files = { 'dub.sdl': 'name "p"\ndflags "--mv=a.b=$PACKAGE_DIR/x.d" platform="ldc"', 'x.d': '' };
    expect(locate(files, 'a.b')).toBe('x.d');
  });

  test('is found by its declaration, wherever the source lies', () => {
    expect(locate({ 'dub.sdl': 'name "p"', 'source/odd/x.d': 'module a.b;' }, 'a.b')).toBe('source/odd/x.d');
  });

  test("is found in a single-file package's dependency", () => {
    const text = '#!/usr/bin/env dub\n/+ dub.sdl:\n  dependency "one" path="../one"\n+/';
    expect(locate(library('one', 'one'), 'one', text)).toBe('one/source/one.d');
  });

  test('is unknown if each platform has its own file', () => {
    const recipe = 'name "p"\nsourcePaths "win" platform="windows"\nsourcePaths "nix" platform="posix"';
    expect(locate({ 'dub.sdl': recipe, 'win/os.d': '' }, 'os')).toBe('win/os.d');
    expect(locate({ 'dub.sdl': recipe, 'win/os.d': '', 'nix/os.d': '' }, 'os')).toBeUndefined();
  });
});

test("a recipe's commands are never run", () => {
  const project = new Project({
    'dub.sdl': 'name "p"\npreGenerateCommands "touch ran"',
    'source/a.d': 'void f(string s) { foreach_reverse (c; s) {} }',
  });
  expect(project.dmeta('fix').status).toBe(0);
  expect(project.has('ran')).toBe(false);
});

test('imports that cost skips are named once, with what to do, and a cached result notices their arrival', () => {
  const use = 'import one; void f() { foreach_reverse (x; things) {} }';
  const project = new Project({
    'p/dub.sdl': 'name "p"\ndependency "one" path="../one"',
    'p/source/a.d': use,
    'p/source/b.d': use,
  });
  const { stderr } = project.dmeta('--cache', { cwd: 'p' });
  expect(stderr.match(/not found.*\n.*/g)).toEqual([expect.stringMatching(/2 skips: one\.\n.*to fetch one,/)]);
  project.write('one/dub.sdl', 'name "one"');
  project.write('one/source/one.d', 'int[] things;');
  expect(project.dmeta('--cache', { cwd: 'p' }).stderr).toMatch(
    /^2 sites to rewrite in 2 of 2 files, 1 support module\.$/m,
  );
});
