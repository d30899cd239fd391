const fs = require('node:fs');
const { Project } = require('../support/project');
const { FIXED_LOOP, LOOP, TEXT_LOOP } = require('../support/samples');

function utf32(text) {
  return Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
}

const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-32LE': utf32,
  'UTF-32BE': (text) => utf32(text).swap32(),
};

/** Ways to save a text, each a function from the text to its bytes. */
const FORMS = {
  ...Object.fromEntries(
    Object.entries(ENCODINGS).flatMap(([name, encode]) => [
      [name, (text) => encode(`// é😀\n${text}`)],
      [`${name} with a mark`, (text) => encode(`\ufeff${text}// é😀\n`)],
    ]),
  ),
  'stray Latin-1': (text) =>
    Buffer.concat([Buffer.from('// 💀é '), Buffer.from(`\xe9\xff \xed\xb2\x80\n${text}// \xc3`, 'latin1')]),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'mixed line ends': (text) => Buffer.from(`// a\n// b\n${text.replaceAll('\n', '\r\n')}// c\n`),
  tabs: (text) => Buffer.from(text.replaceAll('    ', '\t')),
  'no final newline': (text) => Buffer.from(text.trimEnd()),
};

const saved = (text) => Object.fromEntries(Object.entries(FORMS).map(([name, save]) => [`sub/${name}.d`, save(text)]));
const contents = (project) =>
  Object.fromEntries(project.dFiles().map((name) => [name, project.bytes(name).toString('hex')]));

test('fix changes only the bytes of the edit, however the file is saved', () => {
  const project = new Project(saved(LOOP));
  expect(project.dmeta('fix').status).toBe(0);
  expect(contents(project)).toEqual(contents(new Project(saved(FIXED_LOOP))));
});

test.each([
  ['git', ['apply', '--whitespace=nowarn']],
  ['patch', ['-p1']],
])('the piped diff applies with %s, and gives what fix gives', (command, args) => {
  const files = { ...saved(LOOP), 'sub/needs "help"\té.d': TEXT_LOOP };
  const [patched, fixed] = [new Project(files), new Project(files)];
  patched.exec('git', ['init']);
  const input = patched.dmeta({ cwd: 'sub' }).bytes;
  expect(patched.exec(command, args, { cwd: 'sub', input })).toMatchObject({ status: 0 });
  fixed.dmeta('fix');
  expect(contents(patched)).toEqual(contents(fixed));
});

test('fix keeps the mode, leaves no other file, and does not touch unchanged ones', () => {
  const project = new Project({ 'a.d': LOOP, 'b.d': FIXED_LOOP });
  fs.chmodSync(project.path('a.d'), 0o775);
  const identity = () => ['ino', 'mtimeMs'].map((key) => fs.statSync(project.path('b.d'))[key]);
  const before = identity();
  project.dmeta('fix');
  expect(fs.statSync(project.path('a.d')).mode & 0o777).toBe(0o775);
  expect(fs.readdirSync(project.dir)).toEqual(['a.d', 'b.d']);
  expect(identity()).toEqual(before);
});

test('a symlink stays one, and its target is rewritten once', () => {
  const project = new Project({ 'src/real.d': LOOP, 'outside/far.d': LOOP });
  fs.symlinkSync('real.d', project.path('src/link.d'));
  fs.symlinkSync('../outside/far.d', project.path('src/near.d'));
  fs.symlinkSync('.', project.path('src/loop'));
  expect(project.dmeta('src').stdout.match(/^\+\+\+ .*/gm)).toEqual(['+++ b/src/real.d', '+++ b/outside/far.d']);
  expect(project.dmeta('fix', 'src')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('2 sites rewritten in 2 of 2 files.'),
  });
  expect(['link.d', 'near.d'].map((name) => fs.lstatSync(project.path(`src/${name}`)).isSymbolicLink())).toEqual([
    true,
    true,
  ]);
  expect([project.read('src/real.d'), project.read('outside/far.d')]).toEqual([FIXED_LOOP, FIXED_LOOP]);
});

describe('finding files', () => {
  const names = ['a.d', 'b.di', 'c.dd', 'build/d.d', 'gen/e.d', 'sub/f.tmp.d', 'sub/keep.tmp.d', 'x.d/g.d', '.dub/h.d'];
  const project = () =>
    new Project({
      ...Object.fromEntries(names.map((name) => [name, LOOP])),
      '.git/HEAD': '',
      '.gitignore': '/build/\r\n*.tmp.d\r\n',
      'sub/.gitignore': '!keep.tmp.d',
      '.dmetarc': 'ignore: [gen/**]',
    });
  const found = (...args) =>
    project()
      .dmeta('check', ...args)
      .stdout.match(/^[^:]+/gm) ?? [];

  test('.gitignore and `ignore` are honoured', () =>
    expect(found()).toEqual(['a.d', 'b.di', 'sub/keep.tmp.d', 'x.d/g.d']));
  test('a .gitignore above the folder counts', () => expect(found({ cwd: 'sub' })).toEqual(['keep.tmp.d']));
  test('what is named overrides .gitignore, but not `ignore`', () => {
    expect(found('build', 'sub/f.tmp.d', 'gen/e.d', 'a.d', './a.d')).toEqual(['build/d.d', 'sub/f.tmp.d', 'a.d']);
  });
});

test("an editor's lock link is passed over, unless it is named", () => {
  const project = new Project({ 'source/app.d': 'void main() {}' });
  fs.symlinkSync('someone@box.1:2', project.path('source/.#app.d'));
  expect(project.dmeta('check').status).toBe(0);
  expect(project.dmeta('build', 'source', '--out-dir', 'out').status).toBe(0);
  expect(project.dmeta('check', 'source/.#app.d').status).toBe(2);
});

test('a Ddoc page is passed over, however it is saved', () => {
  const page = 'Ddoc\n\n$(P What foreach_reverse is for.)\n';
  const project = new Project({ 'a.d': 'int a;' });
  for (const [name, encode] of Object.entries(ENCODINGS)) {
    project.write(`${name}.d`, encode(page));
    project.write(`${name}-marked.d`, encode(`\ufeff${page}`));
  }
  expect(project.dmeta('parse')).toMatchObject({ status: 0, stderr: 'Parsed 1 file.\n' });
  expect(project.dmeta('check', 'UTF-8.d')).toMatchObject({ status: 0, stderr: expect.stringContaining('Ddoc page') });
  expect(project.dmeta('fix', '--stdin-filename', 'a.d', { input: page })).toMatchObject({ status: 0, stdout: page });
});
