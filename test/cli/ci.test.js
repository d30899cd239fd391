const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { fileURLToPath } = require('node:url');
const yaml = require('yaml');
const { LAUNCHER, Project, ROOT } = require('../support/project');
const { FIXED_LOOP, LOOP, TEXT_LOOP } = require('../support/samples');

const ODD_NAME = 'a, b: 100% "é".d';
const ODD_RULE = 'id: odd\nmessage: "{0} [x](y) 100%\\n::error::$A"\npattern: g($A)';
const odd = () =>
  new Project({
    [ODD_NAME]: `enum s = "😀" ~ g(1);\n${TEXT_LOOP}`,
    'bad.d': 'int',
    'odd.yml': ODD_RULE,
    '.dmetarc': 'plugins: [default, ./odd.yml]',
  });

describe('--format', () => {
  test('json', () => {
    const { status, stdout } = odd().dmeta('check', '--format', 'json');
    expect(status).toBe(2);
    expect(JSON.parse(stdout)).toEqual({
      version: 1,
      fileCount: 2,
      changedFiles: ['dmeta_support/reverse.d', ODD_NAME],
      messages: [
        {
          kind: 'lint',
          plugin: 'odd',
          path: ODD_NAME,
          line: 1,
          column: 16,
          endLine: 1,
          endColumn: 20,
          message: '{0} [x](y) 100%\n::error::1',
        },
        expect.objectContaining({ kind: 'rewrite', plugin: 'foreach-reverse', line: 4 }),
        expect.objectContaining({ kind: 'error', path: 'bad.d', line: 1 }),
      ],
    });
  });

  test('github keeps text from becoming a command', () => {
    const lines = odd().dmeta('check', '--format', 'github').stdout.trimEnd().split('\n');
    expect(lines).toHaveLength(3);
    expect(lines[0]).toBe(
      '::warning title=dmeta (odd),file=a%2C b%3A 100%25 "é".d,line=1,endLine=1,col=16,endColumn=20::{0} [x](y) 100%25%0A::error::1',
    );
    expect(lines[2]).toMatch(/^::error title=dmeta,file=bad\.d,line=1/);
  });

  test('sarif is valid, and its fix gives what dmeta fix does', () => {
    const project = odd();
    const log = JSON.parse(project.dmeta('check', '.', 'missing.d', '--format', 'sarif').stdout);
    const fromSarif = createRequire(require.resolve('@microsoft/jest-sarif'));
    const ajv = new (fromSarif('ajv'))({ schemaId: 'auto' }).addMetaSchema(
      fromSarif('ajv/lib/refs/json-schema-draft-04.json'),
    );
    ajv.validate(fromSarif('./schemas/sarif-2.1.0-rtm.5.json'), log);
    expect(ajv.errors).toBeNull();

    const [{ results, invocations }] = log.runs;
    expect(results[0].message.text).toBe('{{0}} \\[x\\](y) 100%\n::error::1');
    expect(invocations[0]).toMatchObject({
      executionSuccessful: false,
      toolExecutionNotifications: [{ message: { text: 'no such file or folder' } }],
    });
    const patched = results[1].fixes[0].artifactChanges.map(({ artifactLocation, replacements }) => {
      const name = decodeURIComponent(artifactLocation.uri);
      const lines = (project.has(name) ? project.read(name) : '').split('\n').map((line) => [...line]);
      for (const {
        deletedRegion: { startLine, startColumn, endColumn },
        insertedContent,
      } of replacements.toReversed()) {
        lines[startLine - 1].splice(startColumn - 1, endColumn - startColumn, insertedContent.text);
      }
      return [name, lines.map((line) => line.join('')).join('\n')];
    });
    project.dmeta('fix');
    expect(patched).toEqual([ODD_NAME, 'dmeta_support/reverse.d'].map((name) => [name, project.read(name)]));
  });

  test.each([
    ['a subfolder', { 'repo/.git/HEAD': '' }, 'repo/app', '..'],
    ['a subfolder of a linked work tree', { 'repo/.git': 'gitdir: elsewhere' }, 'repo/app', '..'],
    ['above the repository', { 'repo/.git/HEAD': '' }, '.', 'repo'],
    ['a checkout without git', {}, 'repo/app', '..'],
  ])("github and sarif give paths from the repository's root, run from %s", (_, files, cwd, target) => {
    const project = new Project({ ...files, 'repo/app/a.d': LOOP, 'repo/lib/b.d': LOOP });
    const env = { GITHUB_WORKSPACE: Object.keys(files).length > 0 ? project.dir : project.path('repo') };
    const check = (format) => project.dmeta('check', target, '--format', format, { cwd, env }).stdout;
    expect(check('github').match(/(?<=file=)[^,]+/g)).toEqual(['app/a.d', 'lib/b.d']);
    const [{ results, originalUriBaseIds }] = JSON.parse(check('sarif')).runs;
    expect(results.map(({ locations }) => locations[0].physicalLocation.artifactLocation)).toEqual(
      ['app/a.d', 'lib/b.d'].map((uri) => ({ uri, uriBaseId: 'SRCROOT' })),
    );
    expect(fileURLToPath(originalUriBaseIds.SRCROOT.uri)).toBe(project.path('repo/'));
  });

  test('each sarif rule has the texts that code scanning requires', () => {
    const project = odd();
    project.write('.dmetarc', 'plugins: [default, all-satisfy-to-fold, ./odd.yml]');
    project.write('c.d', 'import std.meta; enum e(alias F, T...) = allSatisfy!(F, T); // dmeta-disable-line odd');
    const rulesOf = (...args) =>
      JSON.parse(project.dmeta(...args, '--format', 'sarif').stdout).runs[0].tool.driver.rules;
    const all = [...rulesOf('check', '--report-unused-disables'), ...rulesOf('search', 'g($A)', ODD_NAME)];
    const rules = Object.fromEntries(all.map((rule) => [rule.id, rule]));
    expect(Object.keys(rules).sort().join(' ')).toBe(
      'all-satisfy-to-fold dmeta foreach-reverse odd search tuple-fold unused-disable',
    );
    for (const { shortDescription, fullDescription, help } of all)
      for (const { text } of [shortDescription, fullDescription, help]) expect(text).toMatch(/^\S[^]{0,999}$/);
    expect(project.dmeta('list').stdout).toContain(`  ${rules['foreach-reverse'].shortDescription.text}\n`);
    expect(rules['foreach-reverse'].help.markdown).toContain(project.dmeta('explain', 'foreach-reverse').stdout);
    expect(rules['all-satisfy-to-fold'].fullDescription.text).toMatch(/`allSatisfy`.*With one element/);
    expect(rules.odd.shortDescription.text).toContain('100%');
    expect(rules.odd.help.text).toContain('`dmeta explain odd`');
  });

  test('text keeps control characters from the terminal', () => {
    const { stderr } = new Project({ 'a\x1b[2J.d': '/* \x1b[2J */ int' }).dmeta('check');
    expect(stderr).toContain('a\ufffd[2J.d:1:');
    expect(stderr).not.toContain('\x1b');
  });
});

test('--exit-non-zero-on-fix exits 1 only if a file was written, and --quiet says nothing', () => {
  const project = new Project({ 'a.d': LOOP });
  for (const status of [1, 0])
    expect(project.dmeta('fix', '--exit-non-zero-on-fix', '--quiet')).toMatchObject({ status, stdout: '', stderr: '' });
});

test('--changed takes what differs from a ref, and what is new', () => {
  const project = new Project({ 'old.d': LOOP, 'gone.d': LOOP, 'sub/edited.d': '', 'committed.d': '' });
  const git = (...args) =>
    expect(project.exec('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...args]).status).toBe(0);
  const changed = (...args) => project.dmeta('check', '--changed', ...args).stdout.match(/^[^:]+/gm);
  expect(project.dmeta('check', '--changed').stderr).toContain('needs a git repository');
  git('init');
  git('add', '.');
  git('commit', '-m', 'first');
  git('tag', 'base');
  project.write('committed.d', LOOP);
  git('commit', '-am', 'second');
  fs.rmSync(project.path('gone.d'));
  for (const name of ['sub/edited.d', 'sub/né w.d']) project.write(name, LOOP);

  expect(changed()).toEqual(['sub/edited.d', 'sub/né w.d']);
  expect(changed('base')).toEqual(['committed.d', 'sub/edited.d', 'sub/né w.d']);
  expect(changed('base', { cwd: 'sub' })).toEqual(['edited.d', 'né w.d']);
  expect(project.dmeta('check', '--changed', 'nowhere')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('`nowhere`'),
  });
});

describe('--stdin-filename', () => {
  const viaStdin = (project, command, input) => project.dmeta(command, '--stdin-filename', 'src/a.d', { input });

  test("fix prints the text, by that file's config, and writes nothing", () => {
    const project = new Project({ 'src/a.d': 'on disk' });
    expect(viaStdin(project, 'fix', LOOP)).toMatchObject({ status: 0, stdout: FIXED_LOOP });
    expect(viaStdin(project, 'check', LOOP)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^src\/a\.d:3:5: /),
    });
    expect(viaStdin(project, 'fix', TEXT_LOOP).stderr).toContain('needs src/dmeta_support/reverse.d');
    expect([project.dFiles(), project.read('src/a.d')]).toEqual([['src/a.d'], 'on disk']);
    project.write('src/.dmetarc', 'ignore: [a.d]');
    expect(viaStdin(project, 'fix', LOOP)).toMatchObject({ status: 0, stdout: LOOP });
  });

  test('text with an error comes back as it was', () =>
    expect(viaStdin(new Project(), 'fix', 'int')).toMatchObject({ status: 2, stdout: 'int' }));
});

test("the manual's workflows run commands that work", () => {
  const manual = fs.readFileSync(path.join(ROOT, 'docs', 'ci.md'), 'utf8');
  const steps = [...manual.matchAll(/```yaml\n(name:[^]*?)```/g)].flatMap(
    ([, text]) => yaml.parse(text).jobs.dmeta.steps,
  );
  const [annotate, scan] = steps.flatMap(({ run }) => /(?<=^npx dmeta ).*/.exec(run ?? '') ?? []);
  const project = new Project({ 'a.d': LOOP });
  const runStep = (rest) => project.exec('sh', ['-ec', `"$0" "$1" ${rest}`, process.execPath, LAUNCHER]);
  expect(runStep(annotate)).toMatchObject({ status: 1, stdout: expect.stringMatching(/^::warning /) });
  expect(runStep(scan).status).toBe(0);
  const { sarif_file: log } = steps.find(({ uses }) => uses?.includes('upload-sarif')).with;
  expect(JSON.parse(project.read(log)).runs[0].results).toHaveLength(1);
  project.write('.dmetarc', 'plugins: [missing]');
  expect(runStep(scan).status).not.toBe(0);
});

describe('suppression', () => {
  const SOURCE = `void f(int[] a)
{ // dmeta-disable-next-line foreach-reverse -- on purpose
    foreach_reverse (v; a) {}
    foreach_reverse (pending; a) {}
    foreach_reverse (v; a) {} /* dmeta-disable-line default */
    // dmeta-disable
    foreach_reverse (v; a) {}
    // dmeta-enable foreach-reverse
    foreach_reverse (pending; a) {}
    // dmeta-enable
    // dmeta-disable-next-line tuple-fold, foreach-revers, opcall-to-ctor
    foreach_reverse (pending; a) {}
    enum text = "// dmeta-disable";
    foreach_reverse (pending; a) {}
}
`;

  test('comments keep sites as they are, also once lines have moved', () => {
    const project = new Project({ 'a.d': SOURCE });
    expect(project.dmeta('fix').status).toBe(0);
    expect(
      project
        .read('a.d')
        .match(/foreach\S* \(\w+/g)
        .join(),
    ).toBe(
      SOURCE.match(/foreach\S* \(\w+/g)
        .join()
        .replaceAll('_reverse (p', ' (p'),
    );
    expect(project.dmeta('check')).toMatchObject({ status: 0, stdout: '' });
  });

  test('unused ones are reported on request', () => {
    const { stdout } = new Project({ 'a.d': SOURCE }).dmeta('check', '--report-unused-disables');
    expect(stdout.match(/.*unused-disable.*/g)).toEqual([
      'a.d:11:5: warning: this comment suppresses nothing of tuple-fold [unused-disable]',
      'a.d:11:5: warning: no plugin called foreach-revers is on [unused-disable]',
    ]);
  });
});
