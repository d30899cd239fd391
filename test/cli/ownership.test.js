const fs = require('node:fs');
const { Project, ROOT } = require('../support/project');
const { FIXED_LOOP, LOOP } = require('../support/samples');

const [ME, OTHER, TEAM, STRANGERS] = [1001, 1002, 2001, 2002];
/** Only root can make other people's files. */
const testAsRoot = process.getuid?.() === 0 ? test : test.skip;

function projectWith(uid, gid, mode) {
  const project = new Project({ 'a.d': LOOP });
  fs.chmodSync(project.dir, 0o777);
  fs.chownSync(project.path('a.d'), uid, gid);
  fs.chmodSync(project.path('a.d'), mode);
  return project;
}

function identity(project) {
  const { uid, gid, mode } = fs.statSync(project.path('a.d'));
  return [uid, gid, mode & 0o7777];
}

/** Writes as a member of TEAM. The code is loaded first, since that user may not be able to read it. */
function writeAsMe(project, text, setUp = '') {
  const script = `
    const fs = require('node:fs');
    const { writeChange } = require(process.argv[1] + '/dist/src/files/write');
    process.setgroups([${TEAM}]); process.setgid(${ME}); process.setuid(${ME});
    ${setUp}
    writeChange({ path: 'a.d', before: fs.readFileSync('a.d'), after: Buffer.from(process.argv[2]) });`;
  return project.exec(process.execPath, ['-e', script, ROOT, text]);
}

testAsRoot.each([
  ["my file in my team's group", ME, TEAM, 0o640],
  ["a team mate's file", OTHER, TEAM, 0o664],
  ['my file in a group that I am not in', ME, STRANGERS, 0o640],
  ["a stranger's file that all may write", OTHER, STRANGERS, 0o666],
])('a write keeps the owner, group and mode of %s', (_, ...before) => {
  const project = projectWith(...before);
  for (const text of [FIXED_LOOP, 'int shorter;']) {
    expect(writeAsMe(project, text)).toMatchObject({ status: 0 });
    expect([identity(project), project.read('a.d'), fs.readdirSync(project.dir)]).toEqual([before, text, ['a.d']]);
  }
});

testAsRoot("root's fix keeps them too", () => {
  const project = projectWith(OTHER, TEAM, 0o2775);
  project.dmeta('fix');
  expect([identity(project), project.read('a.d')]).toEqual([[OTHER, TEAM, 0o2775], FIXED_LOOP]);
});

testAsRoot("someone else's file gets its text back if their quota runs out halfway", () => {
  const project = projectWith(OTHER, TEAM, 0o664);
  const quota = `
    const { writeSync } = fs;
    fs.writeSync = (descriptor, bytes, offset, length, position) => {
      if (fs.fstatSync(descriptor).uid === ${ME}) return writeSync(descriptor, bytes, offset, length, position);
      const room = ${LOOP.length + 5} - position;
      if (room <= 0) throw new Error('over quota');
      return writeSync(descriptor, bytes, offset, Math.min(length, room), position);
    };`;
  expect(writeAsMe(project, 'x'.repeat(1000), quota).stderr).toContain('Error: over quota');
  expect([project.read('a.d'), fs.readdirSync(project.dir)]).toEqual([LOOP, ['a.d']]);
});

describe('hard links', () => {
  const link = (project, name) => fs.linkSync(project.path('a.d'), project.path(name));

  test('each name in the run is rewritten, and the others keep their text', () => {
    const project = new Project({ 'a.d': LOOP });
    for (const name of ['b.d', 'snapshot']) link(project, name);
    expect(project.dmeta('fix').status).toBe(0);
    expect(['a.d', 'b.d', 'snapshot'].map((name) => project.read(name))).toEqual([FIXED_LOOP, FIXED_LOOP, LOOP]);
  });

  testAsRoot.each([
    ['is written, and keeps its group', TEAM, FIXED_LOOP, /^$/],
    ['is refused if it would lose its group', STRANGERS, LOOP, /would lose its group/],
  ])("someone else's linked file %s", (_, group, text, error) => {
    const project = projectWith(OTHER, group, 0o666);
    link(project, 'snapshot');
    expect(writeAsMe(project, FIXED_LOOP).stderr).toMatch(error);
    expect([identity(project)[1], project.read('a.d'), project.read('snapshot')]).toEqual([group, text, LOOP]);
  });
});
