const fs = require('node:fs');
const { compile, compileAndRun, COMPILERS, testWithD } = require('../support/compile');
const { Project } = require('../support/project');
const { LOOP } = require('../support/samples');

const CONFIG = { '.dmetarc': 'syntax: [tuple-fold]' };
const SUM = 'module pkg.sum;\nauto sum(Args...)(Args args) { return 0 + ... + args; }\n';
const build = (project, ...paths) => project.dmeta('build', ...paths, '--out-dir', 'out');

describe('the syntax key', () => {
  test('other commands understand the syntax, rewrite inside it and leave it in place', () => {
    const project = new Project({
      ...CONFIG,
      'a.d': 'void f(A...)(A args) { g({ foreach_reverse (i; 0 .. 2) h(args); }...); }',
    });
    expect(project.dmeta('fix').status).toBe(0);
    expect(project.read('a.d')).toMatch(/iota\(0, 2\)\.retro\) h\(args\); \}\.\.\./);
    expect(project.dmeta('list').stdout).toMatch(/^tuple-fold +syntax /m);
  });

  test('one command backs out', () => {
    const project = new Project({ ...CONFIG, 'pkg/sum.d': SUM });
    expect(project.dmeta('fix', '--plugin', 'tuple-fold').status).toBe(0);
    expect(project.dmeta('parse', '--no-config', '--plugin', 'foreach-reverse').status).toBe(0);
  });

  test('a syntax error names the plugin that would accept it, and only then', () => {
    const project = new Project({ '.dmetarc': 'plugins: []', 'a.d': SUM, 'b.d': 'int a = 1 +;\n' });
    expect(project.dmeta('parse', 'a.d').stderr).toContain(
      'help: this is the syntax of tuple-fold, which is switched off',
    );
    expect(project.dmeta('parse', 'b.d').stderr).not.toContain('help:');
  });

  test('a plugin without syntax is refused there', () => {
    expect(new Project({ '.dmetarc': 'syntax: [foreach-reverse]' }).dmeta().stderr).toContain(
      '.dmetarc:1:10: error: `foreach-reverse` adds no syntax',
    );
  });

  test('a support module that the user imports is written', () => {
    const project = new Project({ 'a.d': 'import dmeta_support.folds : staticFold;' });
    expect(project.dmeta('check')).toMatchObject({
      status: 1,
      stdout: 'a.d:1:8: write the support module dmeta_support.folds\n',
    });
    project.dmeta('fix');
    expect(project.dFiles()).toEqual(['a.d', 'dmeta_support/folds.d']);
    expect(project.dmeta('check').status).toBe(0);
  });
});

describe('build', () => {
  test('mirrors the sources, lowers only syntax, and writes only what changed', () => {
    const project = new Project({ ...CONFIG, 'source/pkg/sum.d': SUM, 'source/loop.d': LOOP });
    expect(build(project, 'source')).toMatchObject({ status: 0, stderr: 'Built 2 files into out: 3 written.\n' });
    expect(project.dFiles('out')).toEqual(['out/dmeta_support/folds.d', 'out/loop.d', 'out/pkg/sum.d']);
    expect(project.dFiles('source')).toHaveLength(2);
    expect(project.read('out/loop.d')).toContain(LOOP);

    const inode = fs.statSync(project.path('out/pkg/sum.d')).ino;
    project.write('source/loop.d', 'int a;');
    expect(build(project, 'source').stderr).toContain('1 written');
    expect(fs.statSync(project.path('out/pkg/sum.d')).ino).toBe(inode);
  });

  test('removes stale files of its own, and no others', () => {
    const project = new Project({
      ...CONFIG,
      'source/pkg/sum.d': SUM,
      'source/a.d': '',
      'source/b.d': '',
      'out/mine.d': 'mine',
    });
    build(project, 'source');
    project.write('out/b.d', 'edited');
    for (const name of ['pkg/sum.d', 'b.d']) fs.rmSync(project.path(`source/${name}`));
    expect(build(project, 'source').stderr).toContain('2 removed');
    expect(fs.readdirSync(project.path('out'))).toEqual(['.dmeta-build.json', 'a.d', 'b.d', 'mine.d']);
  });

  test('an output folder inside the paths is not taken for sources', () => {
    const project = new Project({ ...CONFIG, 'a.d': LOOP });
    for (let run = 0; run < 2; run++) expect(build(project).stderr).toContain('Built 1 file');
    expect(project.dmeta('check').stderr).toContain('1 of 1 file');
  });

  test.each([
    [['source', '--out-dir', 'source'], 'holds the source source/a.d'],
    [['source', '--out-dir', '.'], 'holds the source source/a.d'],
    [['--out-dir', 'link'], 'holds the source source/a.d'],
    [['source', '--out-dir', 'other'], 'other/a.d: error: this file is in the way'],
    [['source', '--out-dir', 'other/a.d'], 'other/a.d: error: this is a file, not a folder'],
    [['source'], 'Missing required argument: out-dir'],
  ])('%j is refused', (args, message) => {
    const project = new Project({ 'source/a.d': 'int a;', 'other/a.d': 'int b;' });
    fs.symlinkSync('source', project.path('link'));
    expect(project.dmeta('build', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect([project.read('source/a.d'), project.read('other/a.d')]).toEqual(['int a;', 'int b;']);
  });

  test('a file with an error keeps its last output', () => {
    const project = new Project({ ...CONFIG, 'source/pkg/sum.d': SUM });
    build(project, 'source');
    const before = project.read('out/pkg/sum.d');
    project.write('source/pkg/sum.d', `${SUM}{`);
    expect(build(project, 'source').status).toBe(2);
    expect([project.read('out/pkg/sum.d'), project.has('out/dmeta_support/folds.d')]).toEqual([before, true]);
  });

  const PLACES = `#!/usr/bin/env rdmd
import std.meta : AliasSeq;
import std.stdio : writeln;

alias Two = AliasSeq!(1, 2);
int here(int, string file = __FILE__, int line = __LINE__) { writeln(file, ":", line); return 0; }
void ignore(int[]...) {}

void generic(Args...)(Args args)
{
    ignore(here(0),
        here(args +
            here(0))...,
        here(0));
    ignore(here(args) + ...);
    here(args)...;
    assert(args[0] == 0);
}

void main()
{
    here(Two
        + here(0))...;
    here(0);
    try generic(1, 2);
    catch (Error e) writeln(e.file, ":", e.line);
#line 100 "other.d"
    here(Two)...;
    here(0);
}
`;

  testWithD.each(COMPILERS)('on %s, __FILE__, __LINE__ and asserts name the original', (compiler) => {
    const project = new Project({ ...CONFIG, 'source/app.d': PLACES });
    expect(build(project, 'source').status).toBe(0);
    const lines = [23, 22, 23, 22, 24, 11, 13, 12, 13, 12, 14, 15, 15, 16, 16, 17].map(
      (line) => `source/app.d:${line}`,
    );
    const output = compileAndRun(project, compiler, { files: project.dFiles('out') });
    expect(output.trimEnd().split('\n')).toEqual([...lines, 'other.d:100', 'other.d:100', 'other.d:101']);
  });

  testWithD.each(COMPILERS)('on %s, errors name the original', (compiler) => {
    const app = 'import pkg.sum;\nenum all(T...) = [\n    (T + missing)...];\nenum a = all!1;\nenum b = unknown;\n';
    const project = new Project({
      ...CONFIG,
      'source/app.d': app,
      'source/pkg/sum.d': SUM,
      'source/plain.d': '\nenum c = nothing;',
    });
    build(project, 'source');
    const { stderr } = compile(project, compiler, { files: project.dFiles('out') });
    for (const place of [
      /^source\/app\.d.3\b.*missing/m,
      /^source\/app\.d.5\b.*unknown/m,
      /^source\/plain\.d.2\b.*nothing/m,
    ])
      expect(stderr).toMatch(place);
  });

  // DMD 2.113 miscounts the lines of a mixin's text unless the keyword is on line 1.
  testWithD.each(COMPILERS)('on %s, a mixin on line 1 moves neither its text nor what holds it', (compiler) => {
    const app = `import std.stdio : writeln;
struct S { int opBinary(string op)(int, int line = __LINE__) { return line; } }
int line(int, int at = __LINE__) { return at; }

void f(A...)(A args)
{
    writeln([line(args)...].length, S() * (0 + ... + args));
    writeln([(line(args) * 100 +
        (0 + ... + line(args)))...][0]);
    writeln((0 + ... + line(args)).line);
}
void main() { f(1); }
`;
    const project = new Project({ ...CONFIG, 'source/app.d': app });
    expect(build(project, 'source').status).toBe(0);
    expect(project.read('out/app.d').match(/^#line 1\nmixin/gm)).toHaveLength(5);
    expect(compileAndRun(project, compiler, { files: project.dFiles('out') })).toBe('17\n809\n10\n');
  });

  test('--watch rebuilds after a change, and survives a syntax error', async () => {
    const project = new Project({ ...CONFIG, 'source/pkg/sum.d': SUM });
    const { child, until } = project.start('build', 'source', '--out-dir', 'out', '--watch');
    try {
      await until('Watching');
      project.write('source/pkg/sum.d', `${SUM}{`);
      await until('1 error');
      project.write('source/pkg/sum.d', `${SUM}int added;`);
      await until('1 written');
      expect(project.read('out/pkg/sum.d')).toContain('int added;');
      project.write('source/new.d', 'int a;');
      await until('Built 2 files');
      expect(project.has('out/new.d')).toBe(true);
    } finally {
      child.kill();
    }
  });
});
