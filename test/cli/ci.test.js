const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const yaml = require('yaml');
const { Project, ROOT } = require('../support/project');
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

test("the pre-commit hooks and the manual's workflow run commands that work", () => {
  const hooks = yaml
    .parse(fs.readFileSync(path.join(ROOT, '.pre-commit-hooks.yaml'), 'utf8'))
    .map(({ entry }) => `${entry} a.d`);
  const workflow = yaml.parse(
    /```yaml\n(name:[^]*?)```/.exec(fs.readFileSync(path.join(ROOT, 'docs', 'ci.md'), 'utf8'))[1],
  );
  const steps = workflow.jobs.dmeta.steps.flatMap(({ run }) => /dmeta .*/.exec(run ?? '')?.[0] ?? []);
  expect([hooks.length, steps.length]).toEqual([2, 1]);
  for (const command of [...hooks, ...steps])
    expect(new Project({ 'a.d': LOOP }).dmeta(...command.split(' ').slice(1)).status).toBe(1);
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
