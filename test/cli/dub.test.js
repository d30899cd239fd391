const fs = require('node:fs');
const path = require('node:path');
const { COMPILERS, testWithD } = require('../support/compile');
const { LAUNCHER, Project, ROOT } = require('../support/project');

const EXAMPLE = path.join(ROOT, 'examples', 'dub');

/** A checkout in which the example stands where it does here, with `dmeta` on PATH too. */
function checkout() {
  const project = new Project({ 'bin/dmeta.js': `require(${JSON.stringify(LAUNCHER)});` });
  fs.cpSync(EXAMPLE, project.path('examples/dub'), {
    recursive: true,
    filter: (file) => path.basename(file) !== '.dub',
  });
  fs.symlinkSync(LAUNCHER, project.path('bin/dmeta'));
  const env = { PATH: `${project.path('bin')}${path.delimiter}${process.env.PATH}`, HOME: project.dir };
  const dubIn = (cwd, ...args) => {
    const { status, stdout, stderr } = project.exec('dub', [...args, '--skip-registry=all'], {
      cwd,
      env,
    });
    return `${stdout}${stderr}exit ${status}`;
  };
  return { project, dubIn, dub: (...args) => dubIn('examples/dub', ...args) };
}

const passes = (words) => expect.stringMatching(new RegExp(`${words}[^]*exit 0$`));

testWithD.each(COMPILERS)('the example runs at once with %s, and is rebuilt after an edit', (compiler) => {
  const { project, dub } = checkout();
  expect(dub('run', '--compiler', compiler)).toEqual(passes('dot: 14'));
  const app = 'examples/dub/source/app.d';
  project.write(app, project.read(app).replace('(1, 2, 3)', '(1, 2, 4)'));
  expect(dub('run', '--compiler', compiler)).toEqual(passes('dot: 21'));
});

testWithD('its tests run at once, and a failing one names its source', () => {
  const { project, dub } = checkout();
  expect(dub('test')).toEqual(passes('modules passed unittests'));
  const vector = 'examples/dub/source/geometry/vector.d';
  project.write(vector, project.read(vector).replace('== 2.5', '== 0'));
  expect(dub('test')).toMatch(/source\/geometry\/vector\.d\(22\)[^]*exit [12]$/);
});

const coverage = (project, folder, name) =>
  project.read(`${folder}/${fs.readdirSync(project.path(folder)).find((file) => file.endsWith(`${name}.lst`))}`);

testWithD.each([
  ['dub.sdl', (lines) => `name "shapes"\n${lines}`],
  ['dub.json', (lines) => `{\n  "name": "shapes"${lines && ','}\n${lines}\n}`],
])('what init prints works in %s, with coverage and C files', (name, recipe) => {
  const { project, dub } = checkout();
  for (const file of ['dub.sdl', '.dmetarc']) fs.rmSync(project.path(`examples/dub/${file}`));
  project.write(`examples/dub/${name}`, recipe(''));
  project.write('examples/dub/source/defs.c', 'enum { K = 3 };\n');
  project.write('examples/dub/source/uses.d', 'import defs;\nstatic assert(K == 3);\n');
  const lines = project.dmeta('init', { cwd: 'examples/dub' }).stdout.match(/^ {4}.*/gm);
  project.write(`examples/dub/${name}`, recipe(lines.join('\n')));
  expect(dub('test', '--compiler=ldc2', '--coverage')).toEqual(passes('modules passed unittests'));
  expect(coverage(project, 'examples/dub', 'vector')).toMatch(/^ +[1-9]\d*\|.*== 2\.5/m);
});

testWithD('a recipe that names the source folder in its command works, and counts coverage', () => {
  const { project, dub } = checkout();
  const recipe = `name "shapes"
preGenerateCommands \`dmeta build "$PACKAGE_DIR/source" --out-dir "$PACKAGE_DIR/.dub/lowered"\`
sourcePaths
sourceFiles "[.]dub/lowered/*.d"
importPaths ".dub/lowered"
configuration "unittest" {
    targetType "executable"
    targetName "tests"
}`;
  project.write('examples/dub/dub.sdl', recipe);
  expect(project.dmeta('init', '--dub', { cwd: 'examples/dub' }).status).toBe(0);
  expect(project.read('examples/dub/dub.sdl')).toBe(recipe);
  expect(dub('test', '--compiler=ldc2', '--coverage')).toEqual(passes('modules passed unittests'));
  expect(coverage(project, 'examples/dub', 'vector')).toContain('% covered');
});

testWithD("a library's own folders, exclusions and configurations hold, also as a dependency", () => {
  const { project, dubIn } = checkout();
  const files = {
    'lib/dub.sdl': `name "lib"
sourcePaths "src" "extra"
sourcePaths "odd" platform="solaris"
importPaths "src" "extra"
excludedSourceFiles "src/bad.d"
configuration "full" {
  versions "Full"
}
configuration "tool" {
  targetType "executable"
  mainSourceFile "src/tool.d"
}`,
    'lib/src/sums.d':
      'version (Full) auto sum(A...)(A a) { return 0 + ... + a; }\nunittest { assert(sum(1, 2) == 3); }',
    'lib/src/bad.d': 'not D ...',
    'lib/src/tool.d': 'import more;\nvoid main() { assert(two == 2); }',
    'lib/extra/more.d': 'int two() { return 2; }',
    'lib/odd/odd.d': 'static assert(false);',
    'app/dub.json': '{"name": "app", "dependencies": {"lib": {"path": "../lib"}}}',
    'app/source/app.d':
      'import more, sums;\nint all(A...)(A a) { return 1 * ... * a; }\nvoid main() { assert(all(2, sum(1, two)) == 6); }',
  };
  for (const [name, text] of Object.entries(files)) project.write(name, text);
  for (const cwd of ['lib', 'app']) expect(project.dmeta('init', '--dub', { cwd }).status).toBe(0);
  for (const args of [['-c', 'full'], ['-c', 'full'], []])
    expect(dubIn('lib', 'test', ...args)).toEqual(passes('modules passed unittests'));
  expect(dubIn('lib', 'run', '-c', 'tool')).toEqual(passes('Running'));
  expect(dubIn('app', 'run')).toEqual(passes('Running'));
  project.write('app/source/app.d', 'void main() {}\nunittest { assert(false, "all in the main file"); }');
  expect(dubIn('app', 'test')).toMatch(/source\/app\.d\(2\).*all in the main file/);
});

describe('init --dub', () => {
  const packageWith = (files) => new Project({ '.dmetarc': 'syntax: []', 'source/a.d': '', ...files });

  test.each([
    ['dub.sdl', '\ufeff// mine\r\nname "a"\r\nconfiguration "one" {\r\n\tversions "A" // why\r\n}\r\n'],
    [
      'dub.json',
      '\ufeff{\r\n\t"name": "a",\r\n\t"configurations": [\r\n\t\t{\r\n\t\t\t"name": "one"\r\n\t\t},\r\n\t]\r\n}',
    ],
  ])('only adds to %s, in its layout, and only once', (name, before) => {
    const project = packageWith({ [name]: before });
    expect(project.dmeta('init', '--dub').status).toBe(0);
    const after = project.read(name);
    const bare = (text) => text.split('\r\n').map((line) => line.replace(/,$/, ''));
    expect(bare(after)).toEqual(expect.arrayContaining(bare(before)));
    expect(after).toMatch(/^\t+"?preGenerateCommands.*--dub=one/m);
    expect(after).not.toMatch(/[^\r]\n|\n /);
    expect(project.dmeta('init', '--dub').stderr).toContain('already runs');
    expect([project.read(name), project.read('.dmetarc')]).toEqual([after, 'syntax: []']);
  });

  test.each([
    ['name "a', 'dub.sdl:1:6: error: this string is not closed'],
    ['name "a"\ntargetType "none"', 'no D sources of its own'],
    ['name "a"\nsourcePaths "source" "../shared"', '"../shared" is not a path within the package'],
    ['name "a"\nsourcePaths "source" "$DUB_ARCH"', 'only dub knows'],
    ['name "a"\nconfiguration "a b"', "can't give its name to a folder"],
    ['name "a"\nconfiguration "p" {\nplatforms "posix"\n}', 'depends on the platform'],
  ])('refuses %j', (recipe, message) => {
    const project = packageWith({ 'dub.sdl': recipe });
    expect(project.dmeta('init', '--dub')).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(project.read('dub.sdl')).toBe(recipe);
  });

  test('refuses a folder without a recipe, and writes no config there', () => {
    const project = new Project();
    expect(project.dmeta('init', '--dub').stderr).toContain('no dub.json or dub.sdl');
    expect(project.has('.dmetarc')).toBe(false);
  });
});
