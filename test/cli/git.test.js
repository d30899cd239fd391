const fs = require('node:fs');
const fc = require('fast-check');
const { Project } = require('../support/project');

const modules = (...names) => Object.fromEntries(names.map((name) => [name, 'int a;\n']));

/** A repository whose user has a home of their own. */
class Repository extends Project {
  constructor(files) {
    super(files);
    this.home = new Project();
    this.env = { HOME: this.home.dir, XDG_CONFIG_HOME: this.home.dir, GIT_CONFIG_NOSYSTEM: '1' };
    this.git('init');
  }

  git(...args) {
    const settings = ['user.name=a', 'user.email=a@example.com', 'protocol.file.allow=always'];
    const result = this.exec('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], { env: this.env });
    expect(result).toMatchObject({ status: 0 });
    return result.stdout;
  }

  commit(folder = '.') {
    this.git('-C', folder, 'add', '.');
    this.git('-C', folder, 'commit', '-m', 'work');
    return this;
  }

  found(args = [], { cwd, env } = {}) {
    const { status, stdout, stderr } = this.dmeta('parse', '--json', '-q', ...args, {
      cwd,
      env: { ...this.env, ...env },
    });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line).path)
      .sort();
  }

  listed(...args) {
    const names = this.git('ls-files', '-z', '--cached', '--others', '--exclude-standard', ...args).split('\0');
    return names.filter((name) => name.endsWith('.d')).sort();
  }
}

const WITHOUT_GIT = { env: { PATH: '' } };

test('in generated trees, the files are the ones that git lists', () => {
  const folder = fc
    .array(fc.constantFrom('a', 'b', 'c [1]', 'é'), { maxLength: 3 })
    .map((parts) => parts.map((part) => `${part}/`).join(''));
  const file = fc.tuple(folder, fc.constantFrom('x.d', 'y.d', 'x.gen.d')).map((parts) => parts.join(''));
  const pattern = fc
    .tuple(
      fc.constantFrom('', '', '!'),
      fc.constantFrom('', '', '/', '**/', 'a/', '*/'),
      fc.constantFrom('a', 'a/', 'b/', 'b/*', 'b/**', 'c*/', 'é', '*/', 'x.d', '*.gen.d', '[xy].d'),
    )
    .map((parts) => parts.join(''));
  const patterns = fc.array(pattern, { minLength: 1, maxLength: 3 }).map((lines) => lines.join('\n'));
  const tree = fc.record({
    files: fc.array(file, { minLength: 25, maxLength: 40 }),
    ignores: fc.array(fc.tuple(folder, patterns), { minLength: 4, maxLength: 8 }),
  });
  const project = new Repository();
  const trees = fc.sample(tree, { seed: 12, numRuns: 60 });
  for (const [index, { files, ignores }] of trees.entries()) {
    for (const name of files) project.write(`${index}/${name}`, 'int a;');
    for (const [name, text] of ignores) project.write(`${index}/${name}.gitignore`, text);
  }
  project.write('.git/info/exclude', 'b/\n*.gen.d');
  const all = project.dFiles();
  expect(project.listed().length).toBeGreaterThan(all.length / 5);
  expect(project.listed().length).toBeLessThan(all.length * 0.8);
  expect(project.found()).toEqual(project.listed());
  expect(project.found([], WITHOUT_GIT)).toEqual(project.listed());

  project.home.write('git/ignore', 'y.d');
  project.git('add', '--force', '--', ...all.filter((_, index) => index % 7 === 0).map((name) => `:(literal)${name}`));
  expect(project.found()).toEqual(project.listed());
  expect(project.found(['3', '40'])).toEqual(project.listed('3', '40'));
});

test('a folder that is named is taken even if git ignores it', () => {
  const project = new Repository({
    ...modules('out/a.d', 'out/deep/b.d', 'out/c.d'),
    '.gitignore': 'out',
    'out/.gitignore': 'c.d',
  });
  project.git('add', '--force', 'out/a.d');
  expect(project.found()).toEqual(['out/a.d']);
  expect(project.found(['out'])).toEqual(['out/a.d', 'out/deep/b.d']);
  expect(project.found([], { cwd: 'out/deep' })).toEqual(['b.d']);
});

test('a nested repository has its own rules, and its own last commit', () => {
  const project = new Repository({
    ...modules('a.gen.d', 'in/b.gen.d', 'in/c.d', 'hidden/d.d'),
    '.gitignore': '*.gen.d\nhidden',
  });
  for (const name of ['in', 'hidden']) project.git('init', name);
  project.write('in/.git/info/exclude', 'c.d');
  expect(project.found()).toEqual(['in/b.gen.d']);
  expect(project.found([], WITHOUT_GIT)).toEqual(['in/b.gen.d']);
  project.commit('in').write('in/e.d', '');
  expect(project.found(['--changed'])).toEqual(['in/e.d']);
});

test('a linked worktree shares the excludes, also from inside a hook', () => {
  const project = new Repository(modules('source/a.d')).commit();
  project.write('.git/info/exclude', '/source/scratch.d');
  project.git('worktree', 'add', 'linked');
  for (const name of ['scratch.d', 'new.d']) project.write(`linked/source/${name}`, '');
  for (const env of [{}, { GIT_DIR: project.path('.git/worktrees/linked') }]) {
    expect(project.found(['source'], { cwd: 'linked', env })).toEqual(['source/a.d', 'source/new.d']);
    expect(project.found(['--changed'], { cwd: 'linked/source', env })).toEqual(['new.d']);
  }
});

test('--changed looks into submodules, and at tracked files that match a pattern', () => {
  const library = new Repository({ ...modules('same.d', 'edited.d', 'committed.d'), '.gitignore': 'own.d' }).commit();
  const project = new Repository(modules('build/a.d', 'b.d'));
  project.git('submodule', 'add', library.dir, 'lib');
  project.commit().git('tag', 'base');
  expect(project.found(['--changed'])).toEqual([]);

  project.write('lib/committed.d', '');
  project.commit('lib').commit().write('.gitignore', 'build/\nnew.d');
  for (const name of ['build/a.d', 'build/c.d', 'lib/edited.d', 'lib/new.d', 'lib/own.d']) project.write(name, '');
  expect(project.found(['--changed'])).toEqual(['build/a.d', 'lib/edited.d', 'lib/new.d']);
  expect(project.found(['--changed', 'base'])).toEqual(['build/a.d', 'lib/committed.d', 'lib/edited.d', 'lib/new.d']);
  expect(project.found(['lib'])).toEqual(['lib/committed.d', 'lib/edited.d', 'lib/new.d', 'lib/same.d']);
});

test('git is started for a folder, and not for a named file', () => {
  const project = new Repository(modules('a.d'));
  project.home.write('git', `#!/bin/sh\n: > "${project.home.path('started')}"\nexit 1\n`);
  fs.chmodSync(project.home.path('git'), 0o755);
  const options = { env: { PATH: project.home.dir } };
  expect([project.found(['a.d'], options), project.home.has('started')]).toEqual([['a.d'], false]);
  expect([project.found([], options), project.home.has('started')]).toEqual([['a.d'], true]);
});
