const { isInstalled } = require('../../scripts/compilers');
const { LAUNCHER, Project } = require('../support/project');
const { LOOP } = require('../support/samples');

const DMETA = `"${process.execPath}" "${LAUNCHER}"`;
const THREE =
  'void f(int[] a)\n{\n    foreach_reverse (x; a) {}\n    foreach_reverse (y; a) {}\n    foreach_reverse (z; a) {}\n}\n';

/** util-linux's `script` gives the command a real terminal. */
const testInTerminal = process.platform === 'linux' && isInstalled('script') ? test : test.skip;
const inTerminal = (project, args, env) =>
  project.exec('script', ['-qec', `${DMETA} ${args}`, '/dev/null'], { env: { TERM: 'xterm', ...env } }).stdout;

test.each([
  ['y\nn\ny\nn\n', ['x', 'z'], false],
  ['what\nn\na\n', ['y', 'z'], true],
  ['y\nq\n', ['x'], false],
  ['', [], false],
])('fix --interactive with the answers %j', (input, rewritten, fixesSecond) => {
  const project = new Project({ 'a.d': THREE, 'b.d': LOOP });
  const { status, stderr } = project.dmeta('fix', '--interactive', { input });
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining('+    foreach (x; a.retro) {}') });
  expect(project.read('a.d').match(/(?<=foreach \()\w/g) ?? []).toEqual(rewritten);
  expect(project.read('b.d') !== LOOP).toBe(fixesSecond);
});

test('the summary counts each plugin, and gives many reasons only on request', () => {
  const project = new Project({
    'a.d': `${LOOP}struct S { this() {} }\nvoid g() { ${'foreach_reverse (v; unknown) {} '.repeat(6)}}`,
  });
  expect(project.dmeta().stderr).toBe(
    '  foreach-reverse  1 to rewrite, 6 skipped\n  struct-ctor      1 to rewrite\n2 sites to rewrite in 1 of 1 file, 6 skipped.\n' +
      'Add --verbose to see why each site was skipped.\n',
  );
  expect(project.dmeta('--verbose').stderr.match(/skipped: its declaration/g)).toHaveLength(6);
});

testInTerminal('a terminal gets colour, unless NO_COLOR is set', () => {
  const project = new Project({ 'a.d': LOOP });
  expect(inTerminal(project, '')).toContain('\x1b[32m+    foreach (v; a.retro) {}');
  expect(inTerminal(project, '', { NO_COLOR: '1' })).not.toMatch(new RegExp(`${'\x1b'}\\[\\d+m`));
});

testInTerminal('a long run shows its progress on a terminal only, and clears it', () => {
  const slow =
    'export default { name: "slow", description: "", visitor: { Module() { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500); } } };';
  const project = new Project({ 'slow.mjs': slow, 'a.d': '', 'b.d': '' });
  expect(inTerminal(project, '--plugin ./slow.mjs')).toContain('\r1 of 2 files\r\x1b[KNothing to rewrite');
  expect(project.dmeta('--plugin', './slow.mjs').stderr).toBe('Nothing to rewrite in 2 files.\n');
});

test('completion offers commands, flags and plugins', () => {
  const project = new Project();
  const offered = (...words) =>
    project.dmeta('--get-yargs-completions', 'dmeta', ...words, { env: { SHELL: '/bin/bash' } }).stdout.split('\n');
  expect(project.dmeta('completion').stdout).toContain('--get-yargs-completions');
  expect(offered('')).toContain('check');
  expect(offered('fix', '--ver')).toContain('--verify');
  expect(offered('fix', '--plugin', 'tu')).toEqual(['tuple-fold', 'tuple-unpack', '']);
});

test('a closed pipe is no crash', () => {
  const project = new Project({ 'a.d': `void f(int[] a) {\n${'foreach_reverse (v; a) {}\n'.repeat(3000)}}` });
  const { stdout, stderr } = project.exec('sh', ['-c', `{ ${DMETA} check -q; echo "exit $?" >&2; } | head -n 1`]);
  expect([stdout.split('\n').length, stderr]).toEqual([2, 'exit 1\n']);
});
