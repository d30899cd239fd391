// Drives the pre-commit that is on the PATH. This needs the npm registry, or a warm npm cache.
const fs = require('node:fs');
const path = require('node:path');
const yaml = require('yaml');
const { isInstalled } = require('../../scripts/compilers');
const { Project, ROOT } = require('../support/project');
const { FIXED_LOOP, LOOP, TEXT_LOOP } = require('../support/samples');
const { commitAll, copyOfSources, GIT_ENV, succeed } = require('./clone');

const NPM_ENV = { npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
const testWithPreCommit = process.env.CI || isInstalled('pre-commit') ? test : test.skip;

/** The manual's config, for a local clone. `system` keeps pre-commit from downloading a Node. */
function configFor(clone) {
  const manual = fs.readFileSync(path.join(ROOT, 'docs', 'ci.md'), 'utf8');
  const [{ hooks }] = yaml.parse(/```yaml\n(repos:[^]*?)```/.exec(manual)[1]).repos;
  const all = [...hooks, { id: 'dmeta-check' }].map((hook) => ({ ...hook, language_version: 'system' }));
  return yaml.stringify({ repos: [{ repo: clone.dir, rev: commitAll(clone), hooks: all }] });
}

testWithPreCommit('pre-commit installs the hooks, which stop a commit until its files are fixed', () => {
  const user = new Project({ '.pre-commit-config.yaml': configFor(copyOfSources()), 'old.d': LOOP });
  const env = { ...GIT_ENV, ...NPM_ENV, PRE_COMMIT_HOME: new Project().dir };
  commitAll(user);
  succeed(user, 'pre-commit', 'install', '--install-hooks', { env });
  user.write('source/né w.d', LOOP);
  user.write('source/text.d', TEXT_LOOP);
  user.write('notes.txt', 'not D');
  succeed(user, 'git', 'add', '.', { env });

  expect(user.exec('pre-commit', ['run', 'dmeta-check'], { env })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('source/né w.d:3:5: '),
  });
  expect(user.read('source/né w.d')).toBe(LOOP);

  expect(user.exec('git', ['commit', '-m', 'new'], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/dmeta fix\.+Failed[^]*2 sites rewritten[^]*dmeta check\.+Passed/),
  });
  expect([user.read('source/né w.d'), user.read('old.d')]).toEqual([FIXED_LOOP, LOOP]);
  succeed(user, 'git', 'add', '.', { env });
  succeed(user, 'git', 'commit', '-m', 'new', { env });
  expect(succeed(user, 'git', 'ls-files', { env })).toMatch(/\/reverse\.d$/m);
});

// pre-commit 3 packs a hook and 4 does this. A machine has only one of them.
test('a global install from a git URL builds the command', () => {
  const clone = copyOfSources();
  commitAll(clone);
  const prefix = new Project();
  const env = { ...NPM_ENV, npm_config_prefix: prefix.dir };
  succeed(prefix, 'npm', 'install', '--allow-git=root', '--install-links', '-g', `git+file://${clone.dir}`, { env });
  const user = new Project({ 'a.d': LOOP, '.dmetarc': 'plugins: [default, modernize]' });
  succeed(user, prefix.path('bin/dmeta'), 'fix');
  expect(user.read('a.d')).toBe(FIXED_LOOP);
});
