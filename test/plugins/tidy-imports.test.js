// A rewrite adds no import that a maintainer would object to, and leaves none behind.
const fs = require('node:fs');
const path = require('node:path');
const { rewriteSource } = require('dmeta');
const { testWithD } = require('../support/compile');
const { Project } = require('../support/project');

const LOOP = 'int last(int[] xs) { foreach_reverse (x; xs) return x; return 0; }';

function fixed(files, file, ...args) {
  const project = new Project(files);
  expect(project.dmeta('fix', ...args)).toMatchObject({ status: 0 });
  return { project, text: project.read(file) };
}

function expectToRun(project) {
  expect(project.exec('ldc2', ['-i', '-run', 'main.d'])).toMatchObject({ status: 0, stderr: '' });
}

describe('Phobos', () => {
  const others = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`source/m${n}.d`, '']));
  test.each([
    ['no import', {}, false],
    ['imports in tests', { 'source/b.d': 'unittest { import std.stdio; } version (unittest) import std.conv;' }, false],
    ['one in another file', { 'source/b.d': 'void f() { import std.stdio; }' }, true],
    ['one in a lone tool', { 'source/b.d': 'import std.stdio;', ...others(10) }, false],
  ])('in a dub package with %s', (_, files, usesPhobos) => {
    const { text } = fixed({ 'dub.sdl': 'name "p"', 'source/a.d': LOOP, ...files }, 'source/a.d');
    expect(text).toContain(usesPhobos ? 'xs.retro' : 'reversed(xs)');
  });

  test('a cached result follows the other files of the package', () => {
    const project = new Project({ 'lib/a.d': `module lib.a; ${LOOP}`, 'lib/b.d': 'module lib.b;' });
    expect(project.dmeta('diff', '--cache').stdout).toContain('reversed(xs)');
    project.write('lib/b.d', 'module lib.b; import std.stdio;');
    expect(project.dmeta('diff', '--cache').stdout).toContain('xs.retro');
  });

  testWithD('tuple-fold does without it too', () => {
    const { project, text } = fixed(
      {
        'lib/a.d': `module lib.a; alias List(A...) = A; alias Two = List!(int, char); alias P = const(Two)...;
          enum size(T) = T.sizeof; alias Fs = List!(size, size); enum sizes = [Fs!int...];`,
        'main.d': 'import lib.a; static assert(is(P[1] == const char) && sizes == [4, 4]); void main() {}',
      },
      'lib/a.d',
    );
    expect(text).not.toContain('std');
    expectToRun(project);
  });

  testWithD.each(['std', 'common'])('what comes through `import %s` is not imported again', (module) => {
    const source = `import ${module}; ${LOOP} void main() { assert(last([1, 2]) == 2); }`;
    const { text } = fixed({ 'common.d': 'public import std.range;', 'main.d': source }, 'main.d');
    expect(text).toBe(source.replace('foreach_reverse (x; xs)', 'foreach (x; xs.retro)'));
  });
});

describe('adopt-folds', () => {
  const USES = 'alias A(alias F, T...) = staticMap!(F, T);\nenum b(alias F, T...) = allSatisfy!(F, T);\n';
  const FOLDS = 'alias A(alias F, T...) = F!T...;\nenum b(alias F, T...) = true && ... && F!T;\n';
  const adopt = async (text) => (await rewriteSource(text, { plugins: ['adopt-folds'], syntax: ['tuple-fold'] })).text;

  test.each([
    ['import std.meta : allSatisfy, staticMap;\n\n', ''],
    ['import std.meta : AliasSeq, allSatisfy, staticMap;\n', 'import std.meta : AliasSeq;\n'],
    ['import std.meta : allSatisfy, Filter, staticMap;\n', 'import std.meta : Filter;\n'],
    ['import std.conv, std.meta : staticMap, allSatisfy; // why\n', 'import std.conv; // why\n'],
    [
      'import std.meta : allSatisfy, staticMap;\nalias m = staticMap;\n',
      'import std.meta : staticMap;\nalias m = staticMap;\n',
    ],
  ])('trims %j', async (before, after) => {
    expect(await adopt(before + USES)).toBe(after + FOLDS);
  });

  testWithD('removes the import of the whole module', async () => {
    expect(await adopt(`import std.meta, std.conv;\n${USES}`)).toBe(`import std.conv;\n${FOLDS}`);
  });

  test.each([
    'public import std.meta : allSatisfy, staticMap;\n',
    'public:\nimport std.meta : allSatisfy, staticMap;\n',
    'import std.meta : allSatisfy, staticMap;\nvoid f(string code)() { mixin(code); }\n',
    'import std.meta;\nalias None = AliasSeq!();\n',
  ])('keeps %j', async (before) => {
    expect(await adopt(before + USES)).toBe(before + FOLDS);
  });
});

testWithD('support modules of version 1 are replaced by ones that offer as much', () => {
  const old = (name) => fs.readFileSync(path.join(__dirname, 'support-version-1', `${name}.d`), 'utf8');
  const { project } = fixed(
    {
      'dmeta_support/folds.d': old('folds'),
      'dmeta_support/parallel.d': old('parallel'),
      'dmeta_support/reverse.d': old('reverse'),
      'main.d': `import dmeta_support.folds : fold;
        enum all(A...) = mixin(fold!("&&", q{A[@]}, A.length));
        int sum(T)(T x) { return 0 + ... + x.inner.tupleof; }
        alias List(A...) = A; int last(string s)() { mixin(s); foreach_reverse (n; List!(1, 2)) if (n) return n; return 0; }
        static assert(last!"" == 2);
        struct Inner { int a, b; } struct Outer { Inner inner; }
        void main() { foreach (a; [1]) (b; [2]) try { assert(all!true && sum(Outer(Inner(a, b))) == 3); continue a; } catch (Exception) {} }`,
    },
    'main.d',
    ...['--plugin', 'tuple-fold', '--plugin', 'parallel-foreach', '--plugin', 'foreach-reverse'],
  );
  expectToRun(project);
});
