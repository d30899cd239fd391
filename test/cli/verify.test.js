const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { testWithD } = require('../support/compile');
const { Project } = require('../support/project');
const { FIXED_LOOP, LOOP, TEXT_LOOP } = require('../support/samples');

const NAMES = ['a.d', 'b.d', 'c.d', 'd.d', 'e.d'];
const loops = () => new Project(Object.fromEntries(NAMES.map((name) => [name, LOOP])));
const fixedIn = (project) => NAMES.filter((name) => project.read(name) === FIXED_LOOP);
const isFixed = (name) => `grep -q retro ${name}`;

test('edits that pass are kept', () => {
  const project = loops();
  expect(project.dmeta('fix', '--verify', 'echo >> runs').status).toBe(0);
  expect([fixedIn(project), project.read('runs'), project.has('.dmeta-verify.json')]).toEqual([NAMES, '\n\n', false]);
});

test('a command that fails before any edit stops the run', () => {
  const project = loops();
  const { status, stderr } = project.dmeta('fix', '--verify', 'echo broken; exit 3');
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: expect.stringMatching(/exited with 3 before any edit.*\n {4}\| broken/),
  });
  expect(fixedIn(project)).toEqual([]);
});

test('the files at fault are restored and named, with their plugin and the output', () => {
  const project = loops();
  const { status, stderr } = project.dmeta(
    'fix',
    '--verify',
    `if ${isFixed('b.d e.d')}; then echo no good; exit 1; fi`,
  );
  expect([status, fixedIn(project)]).toEqual([1, ['a.d', 'c.d', 'd.d']]);
  expect(stderr.match(/^\S+ dropped: .*\[foreach-reverse\]\n {4}\| no good/gm)).toHaveLength(2);
  expect(stderr).toContain('3 sites rewritten in 3 of 5 files, 2 dropped.');
});

test('of two files that fail only together one is kept, and a file that needs a later one is kept too', () => {
  const project = loops();
  const command = `! { ${isFixed('b.d')} && ${isFixed('c.d')}; } && { ! ${isFixed('a.d')} || ${isFixed('e.d')}; }`;
  expect(project.dmeta('fix', '--verify', command).status).toBe(1);
  expect(fixedIn(project)).toEqual(['a.d', 'b.d', 'd.d', 'e.d']);
});

test('a time-out counts as a failure, and a support module goes with its last user', () => {
  const project = new Project({ 'a.d': TEXT_LOOP });
  const { status, stderr } = project.dmeta(
    'fix',
    '--verify',
    'if test -d dmeta_support; then sleep 600; fi',
    '--verify-timeout',
    '2',
  );
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('took more than 2 s') });
  expect([fs.readdirSync(project.dir), project.read('a.d')]).toEqual([['a.d'], TEXT_LOOP]);
});

/** Starts a run, and waits until its command hangs with the edits in place. */
async function hanging(project) {
  const run = project.start(
    'fix',
    '--verify',
    `if ${isFixed('a.d')}; then echo $$ > pid; touch started; exec sleep 600; fi`,
  );
  while (!project.has('started')) await sleep(20);
  return run;
}

test.each(['SIGINT', 'SIGTERM'])('%s puts every original back', async (signal) => {
  const project = loops();
  const { child, ended } = await hanging(project);
  child.kill(signal);
  expect([await ended, fixedIn(project), project.has('.dmeta-verify.json')]).toEqual([130, [], false]);
});

test('after a kill, the next fix puts the originals back, and loses no later edit', async () => {
  const project = loops();
  const { child, ended } = await hanging(project);
  expect(project.dmeta('fix').stderr).toContain('another `fix --verify` is at work');
  child.kill('SIGKILL');
  process.kill(Number(project.read('pid')));
  await ended;
  project.write('b.d', 'edited');
  expect(project.dmeta('check')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('run `dmeta fix` to put the originals back'),
  });
  expect(project.dmeta('fix').stderr).toContain('its edits are now undone');
  expect(['a.d', 'b.d', 'b.d.dmeta-orig'].map((name) => project.read(name))).toEqual([LOOP, 'edited', LOOP]);
  expect(project.has('.dmeta-verify.json')).toBe(false);
});

testWithD('a wrong rule is caught by a real test run', () => {
  const project = new Project({
    'wrong.yml': 'id: wrong\nmessage: no\npattern: $A / 2\nfix: $A >> 1',
    'up.d': 'unittest { assert(7 / 2 == 3); }',
    'down.d': 'unittest { assert(-7 / 2 == -3); }',
  });
  const { status, stderr } = project.dmeta(
    'fix',
    '--plugin',
    './wrong.yml',
    '--verify',
    'ldc2 -unittest -main up.d -run down.d',
  );
  expect({ status, stderr }).toEqual({
    status: 1,
    stderr: expect.stringMatching(/down\.d:1:19: dropped: .*\[wrong\]\n.*unittest/),
  });
  expect([project.read('up.d').includes('>>'), project.read('down.d').includes('>>')]).toEqual([true, false]);
});
