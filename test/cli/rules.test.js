const fs = require('node:fs');
const path = require('node:path');
const { compileAndRun, testWithD } = require('../support/compile');
const { testFixtures } = require('../support/fixture');
const { LAUNCHER, Project, ROOT } = require('../support/project');

const SOURCE = 'bool f(int[] a)\n{\n    return a.length ==\n        0;\n}\n\nvoid main() { assert(f([])); }\n';
const LINT = 'id: no-g\nmessage: Do not call g with $A\npattern: g($A)\n';

describe('search', () => {
  test('prints one line for each match, and exits 1 for none', () => {
    const project = new Project({ 'src/a.d': SOURCE });
    expect(project.dmeta('search', '$A.length == 0', 'src')).toMatchObject({
      status: 0,
      stdout: 'src/a.d:3:12: a.length == 0\n',
    });
    expect(project.dmeta('search', '$A.length == 1')).toMatchObject({ status: 1, stdout: '' });
  });

  test('--rewrite prints a diff, and --write applies it once', () => {
    const project = new Project({ 'a.d': 'enum a = g(1);\n' });
    expect(project.dmeta('search', 'g($A)', '--rewrite=-g($A + 1)').stdout).toContain('+enum a = -g(1 + 1);');
    expect(project.read('a.d')).toBe('enum a = g(1);\n');
    expect(project.dmeta('search', 'g($A)', '--rewrite', 'g($A + 1)', '--write').status).toBe(0);
    expect(project.read('a.d')).toBe('enum a = g(1 + 1);\n');
  });

  test.each([
    [['$A +'], 'the pattern is not D: expected an expression, found the end'],
    [['$a.length'], "a variable's name is in capitals"],
    [['a(); b();'], 'a pattern is one expression'],
    [['g($A)', '--rewrite', 'h($B)'], 'the rewrite uses `$B`, which the pattern does not bind'],
    [['g($A)', '--write'], '`--write` needs `--rewrite`'],
  ])('%j is an error', (args, message) => {
    expect(new Project({ 'a.d': '' }).dmeta('search', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe('rules', () => {
  test('one without a fix is a lint, which fails only check', () => {
    const project = new Project({ 'r.yml': LINT, '.dmetarc': 'plugins: [./r.yml]', 'a.d': 'enum a = g(1 + 2);' });
    expect(project.dmeta('check')).toMatchObject({
      status: 1,
      stdout: 'a.d:1:10: warning: Do not call g with 1 + 2 [no-g]\n',
    });
    expect(project.dmeta('fix')).toMatchObject({ status: 0, stderr: expect.stringContaining('1 warning') });
  });

  test('a preset lists rules relative to itself, and a file can hold several', () => {
    const project = new Project({
      'tools/all.yml': 'description: Ours\nplugins: [./two.yml, bare-catch]',
      'tools/two.yml': Buffer.from(
        `\ufeff${LINT}---\n${LINT.replaceAll('-g', '-h').replace('g(', 'h(')}`.replaceAll('\n', '\r\n'),
        'utf16le',
      ),
      'a.d': 'void f() { try g(h(1)); catch {} }',
    });
    expect(project.dmeta('check', '--plugin', './tools/all.yml').stdout.match(/\[.*\]/g)).toEqual([
      '[no-g]',
      '[no-h]',
      '[bare-catch]',
    ]);
  });

  test.each([
    [`${LINT}fxi: h($A)`, '4:1: error: unknown key `fxi`'],
    [`${LINT}fix: h($B)`, '4:8: error: the fix uses `$B`'],
    [`${LINT}fix: |\n  h($A,\n    +)`, '6:6: error: the fix is not D'],
    [`${LINT}constraints:\n  B: {regex: x}`, '5:3: error: the pattern has no variable `$B`'],
    [`${LINT}constraints:\n  A: {regex: "("}`, '5:7: error: Invalid regular expression'],
    [`${LINT}inside:\n  kind: UnitTests`, '5:3: error: `inside.kind` cannot be `UnitTests`'],
    [`${LINT}fix: h($A)\nimports:\n  lib: k`, '6:3: error: `k` is imported, but the fix does not use it'],
    [`${LINT}fix: a ? b : c`, '4:6: error: cannot read the rule'],
    ['id: a\nmessage: b\nregex: c', '1:1: error: a rule needs a `pattern` or a `kind`'],
    ['id: a\npattern: b', '1:1: error: the file needs the key `message`'],
    ['plugins: [./r.yml]', '1:11: error: the preset `./r.yml` lists itself'],
  ])('%j is refused on load', (rule, message) => {
    const { status, stderr } = new Project({ 'r.yml': rule }).dmeta('--plugin', './r.yml');
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(`r.yml:${message}`) });
  });

  test('dmeta test names each example that fails', () => {
    const examples =
      'fix: h($A)\nexamples:\n  valid: [g(1), k(1)]\n  invalid:\n    - k(1)\n    - {code: g(1), fixed: h(2)}\n    - {code: g(1), fixed: h( 1 )}';
    const { status, stdout, stderr } = new Project({
      'r.yml': LINT + examples,
      '.dmetarc': 'plugins: [./r.yml]',
    }).dmeta('test');
    expect({ status, stderr }).toEqual({ status: 1, stderr: '5 examples of 1 rule: 2 passed, 3 failed.\n' });
    expect(stdout.match(/^r\.yml.*/gm)).toEqual([
      'r.yml:6:11: error: the rule matches `g(1)` in this valid example [no-g]',
      'r.yml:8:7: error: the rule does not match this invalid example [no-g]',
      'r.yml:9:7: error: the fix gives `h(1);` [no-g]',
    ]);
  });

  testWithD('the built-in rules pass their examples', () => {
    expect(new Project().dmeta('test', path.join(ROOT, 'rules'))).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^\d+ examples .* 0 failed\.\n$/),
    });
  });

  testWithD("the manual's way from a search to a tested rule works", () => {
    const page = fs.readFileSync(path.join(ROOT, 'docs', 'rules.md'), 'utf8');
    const project = new Project({
      'source/a.d': SOURCE,
      'tools/prefer-empty.yml': /```yaml\n([^]*?)```/.exec(page)[1],
    });
    const commands = [...page.matchAll(/```sh\n([^]*?)```/g)].map((match) => match[1]).join('');
    const script = `set -e; dmeta() { "${process.execPath}" "${LAUNCHER}" "$@"; }\n${commands}`;
    expect(project.exec('sh', ['-c', script])).toMatchObject({ status: 0 });
    expect(project.read('source/a.d')).toContain('return a.empty;');
    compileAndRun(project, 'ldc2');
  });
});

describe('presets', () => testFixtures('presets'));
