const { Project } = require('../support/project');
const { LOOP } = require('../support/samples');

test.each([
  [
    ['check', 'source', 'help'],
    ['source/a.d', 'help/b.d'],
  ],
  [['check', 'help'], ['help/b.d']],
  [
    ['check', '--', '-c.d', 'help'],
    ['-c.d', 'help/b.d'],
  ],
])('%j names paths', (args, expected) => {
  const project = new Project({ 'source/a.d': LOOP, 'help/b.d': LOOP, '-c.d': LOOP });
  expect(project.dmeta(...args).stdout.match(/^[^:]+/gm)).toEqual(expected);
});

test('a folder may be called completion', () => {
  const project = new Project({ 'source/a.d': LOOP, 'completion/b.d': LOOP });
  expect(project.dmeta('source', 'completion').stdout).toContain('+++ b/completion/b.d');
});

test.each([[['help']], [['check', 'help']], [['check', '--help']], [['search', '-h']]])('%j prints the help', (args) =>
  expect(new Project().dmeta(...args)).toMatchObject({ status: 0, stdout: expect.stringContaining('--quiet') }),
);

test.each([
  [['--$A'], 'a.d:1:'],
  [['-$A', 'a.d'], 'a.d:1:'],
  [['--', '--y'], 'a.d:1:'],
  [['help'], 'a.d:1:'],
  [['$A -= 1', '--rewrite', '--$A'], '+void f(int y) { --y; help(-y); --y; }'],
])('search %j finds it', (args, expected) => {
  const project = new Project({ 'a.d': 'void f(int y) { --y; help(-y); y -= 1; }\n' });
  expect(project.dmeta('search', ...args)).toMatchObject({ status: 0, stdout: expect.stringContaining(expected) });
});

test.each([
  [['search', 'a', '--bogus'], 'Unknown argument: bogus'],
  [['check', '--format', 'help'], 'Given: "help"'],
])('%j is refused', (args, message) =>
  expect(new Project().dmeta(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) }),
);
