const fs = require('node:fs');
const path = require('node:path');
const { grammarOf } = require('../../dist/src/syntax/hooks');
const { SourceFile } = require('../../dist/src/syntax/source-file');
const { nodesOf } = require('../support/in-memory');
const { Project, ROOT } = require('../support/project');

const parseWith = (syntax, text) => new SourceFile('main.d', text, grammarOf([{ name: 'demo', syntax }]));

/** A hook for `#` and then what `parse` reads. */
const afterHash = (parse) => ({
  '#': (parser, operand) => ({
    kind: 'demo/Form',
    start: operand?.start ?? parser.start,
    operand,
    hash: parser.keyword(),
    inner: parse(parser),
    end: parser.end,
  }),
});

test.each([
  ['declaration', (parser) => parser.declaration(), 'struct S { private # int a; }', ['# int a;']],
  ['statement', (parser) => parser.statement(), 'void f() { if (a) # g(); }', ['# g();']],
  ['expression', (parser) => parser.unaryExpression(), 'enum a = 1 + # -b * 2;', ['# -b']],
  [
    'type',
    (parser) => parser.list('(', ')', () => parser.type()),
    'void f(#(int) a) { #(#(T), U)[] b; g!(#(V))(); }',
    ['#(int)', '#(#(T), U)', '#(T)', '#(V)'],
  ],
  ['postfix', (parser) => parser.name(), 'enum a = -b.c#d.e;', ['b.c#d']],
  ['afterOperand', () => null, 'enum a = 1 + -b.c#; alias A = F!(int[]#);', ['-b.c#', 'int[]#']],
  [
    'afterItem',
    (parser) => parser.assignExpression(),
    'enum a = f(b + c # d) # F!(e # g);',
    ['f(b + c # d) # F!(e # g)', 'b + c # d', 'e # g'],
  ],
  ['foreachSeparator', () => null, 'static foreach (a # b) void f() { foreach (c, d # e) {} }', ['#', '#']],
])('the %s hook adds a form, whose children are walked', (hook, parse, text, expected) => {
  const file = parseWith({ [hook]: afterHash(parse) }, text);
  expect(nodesOf(file.tree, 'demo/Form').map((node) => file.textOf(node))).toEqual(expected);
});

test('a nested type is parsed once, however often the parser looks ahead', () => {
  const parse = jest.fn((parser) => parser.list('(', ')', () => parser.type()));
  parseWith({ type: afterHash(parse) }, `void f() { ${'#(F!('.repeat(30)}int${'))'.repeat(30)} a; }`);
  expect(parse).toHaveBeenCalledTimes(30);
});

test.each([
  [() => JSON.parse('null').kind, /^the `expression` hook of demo failed: /],
  [(parser) => void parser.keyword(), /it consumed tokens but returned no node$/],
  [(parser) => parser.fail('not like that'), /^not like that$/],
])('a faulty hook is a syntax error that names it (%#)', (hook, message) => {
  expect(() => parseWith({ expression: { '#': hook } }, 'enum a = #;')).toThrow(message);
});

test("the manual's plugins work, one inside the other's syntax", () => {
  const guide = fs.readFileSync(path.join(ROOT, 'docs', 'writing-a-plugin.md'), 'utf8');
  const [compare, unless] = [...guide.matchAll(/```js\n([^]*?)```/g)].map((match) => match[1]);
  const project = new Project({
    'compare.mjs': compare,
    'unless.mjs': unless,
    '.dmetarc': { plugins: ['./compare.mjs'], syntax: ['./unless.mjs'] },
    'source/a.d': 'void f(bool b) { unless (b == true) { unless(b); } }',
  });
  expect(project.dmeta('fix').status).toBe(0);
  expect(project.read('source/a.d')).toBe('void f(bool b) { unless (b) { unless(b); } }');
  expect(project.dmeta('build', 'source', '--out-dir', 'out').status).toBe(0);
  expect(project.read('out/a.d')).toContain('void f(bool b) { if (!(b)) { unless(b); } }');
});

test.each([
  ['expression', 'Identifier', (parser) => parser.name()],
  ['expression', 'Integer', (parser) => parser.keyword()],
  ['postfix', ',', (parser) => parser.keyword()],
  ['afterOperand', ',', (parser) => parser.keyword()],
])('a hook for %s at %s sees an argument of one token', (place, kind, parse) => {
  const hook = (parser) => ({ kind: 'demo/Form', start: parser.start, part: parse(parser), end: parser.end });
  const { tree } = parseWith({ [place]: { [kind]: hook } }, kind === ',' ? 'auto a = [b,];' : 'auto a = [b, 1];');
  expect(nodesOf(tree, 'demo/Form')).toHaveLength(1);
});
