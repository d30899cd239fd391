// A fixture is a D program that checks itself with `assert`. docs/testing.md lists its directives.
const fs = require('node:fs');
const path = require('node:path');
const { compile, compileAndRun, COMPILERS, testWithD } = require('./compile');
const { Project, ROOT } = require('./project');

function directives(source, key) {
  return [...source.matchAll(new RegExp(`^// ${key}: (.*)$`, 'gm'))].map((match) => match[1]);
}

/** What the lines marked `// skipped: words` or `// error: words` expect on stderr. */
function marks(source, label) {
  return source.split('\n').flatMap((line, index) => {
    const words = new RegExp(`\\S.*// ${label}(?: here|: (.*))$`).exec(line);
    return words ? [[index + 1, expect.stringContaining(words[1] ?? '')]] : [];
  });
}

function reported(stderr, label) {
  return [...stderr.matchAll(new RegExp(`^main\\.d:(\\d+):\\d+: ${label}: (.*)$`, 'gm'))].map(([, line, text]) => [Number(line), text]);
}

/** Rewrites `files['main.d']` and holds the result to its directives. Returns the project. */
function checkFixture(files, plugin, { isPlainD = false } = {}) {
  const source = files['main.d'];
  const [config = JSON.stringify({ plugins: [plugin] })] = directives(source, 'config');
  const [outcome = 'runs'] = directives(source, 'expect');
  const options = { modes: ['betterC', 'dip1000'].filter((mode) => directives(source, mode).length > 0) };
  const project = new Project({ ...files, '.dmetarc.json': config });
  const before = isPlainD && outcome === 'runs' && COMPILERS.map((compiler) => compileAndRun(project, compiler, options));

  const { status, stderr } = project.dmeta('fix');
  expect(reported(stderr, 'error')).toEqual(marks(source, 'error'));
  expect(reported(stderr, 'skipped')).toEqual(marks(source, 'skipped'));
  expect({ status, stderr }).toMatchObject({ status: outcome === 'error' ? 2 : 0 });
  if (outcome === 'error' || outcome === 'unchanged') {
    expect(project.read('main.d')).toBe(source);
    expect(project.dFiles()).toHaveLength(Object.keys(files).length);
    return project;
  }

  const output = project.read('main.d');
  expect(output).not.toBe(source);
  const code = output.replace(/^\/\/.*\n/gm, '');
  for (const pattern of directives(source, 'gone')) expect(code).not.toMatch(new RegExp(pattern));
  for (const pattern of directives(source, 'has')) expect(code).toMatch(new RegExp(pattern));
  for (const count of directives(source, 'files')) expect(project.dFiles()).toHaveLength(Number(count));
  expect(project.dmeta('check')).toMatchObject({ status: 0, stdout: '' });

  if (outcome === 'refused') {
    for (const compiler of COMPILERS) {
      const built = compile(project, compiler, options);
      expect(built.status).not.toBe(0);
      for (const words of directives(source, 'says')) expect(built.stderr).toContain(words);
    }
    return project;
  }
  const after = COMPILERS.map((compiler) => compileAndRun(project, compiler, options));
  if (before) expect(after).toEqual(before);
  return project;
}

/** Adds a test for each file, or folder of files, in test/fixtures/`plugin`. */
function testFixtures(plugin, options) {
  const folder = path.join(ROOT, 'test', 'fixtures', plugin);
  testWithD.each(fs.readdirSync(folder))('%s', (name) => {
    const entry = path.join(folder, name);
    const read = (file) => fs.readFileSync(file, 'utf8');
    const inFolder = () => fs.readdirSync(entry, { recursive: true }).filter((file) => file.endsWith('.d'));
    const files = name.endsWith('.d') ? [['main.d', read(entry)]] : inFolder().map((file) => [file, read(path.join(entry, file))]);
    checkFixture(Object.fromEntries(files), plugin, options);
  });
}

module.exports = { checkFixture, testFixtures };
