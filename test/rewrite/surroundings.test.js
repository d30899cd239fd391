const { code } = require('../../dist/src');
const { compileRule } = require('../../dist/src/pattern/rule');
const { rewriteText } = require('../../dist/src/rewrite/rewrite-text');
const { Suppressions } = require('../../dist/src/rewrite/suppressions');
const { loaderOf, parse, rewrite } = require('../support/in-memory');

function run(rule, text, settings) {
  const plugin = compileRule({ id: 'rule', message: '', ...rule }, { extensions: [] });
  return rewriteText(parse(text), { plugins: [{ plugin, options: {} }], loadModule: loaderOf({}), ...settings });
}

const inFunction = (body) => `void f()\n{\n  ${body}\n}\n`;
const skipsOf = ({ findings }) => findings.filter(({ kind }) => kind !== 'rewrite').map(({ message }) => message);
const onOld = (build) => ({
  CallExpression(node, context) {
    if (node.callee.text === 'old') context.rewrite(node, '', (edit) => build(edit, node));
  },
});

test.each([
  ['Ptr!($A)', '$A*', 'Ptr!(const int) p;', 'const (int)* p;'],
  ['Two!($A, $B)', '$B[$A]', 'Two!(int, const char) p;', 'const (char)[int] p;'],
  ['Old!($A)', 'New!($A, 1)', 'Old!(const int) p;', 'New!(const int, 1) p;'],
  ['old($A)', '$A', 'old(a * b);', '(a * b);'],
  ['old($A)', '$A', 'old({ g(); })();', '({ g(); })();'],
  ['{ old(); $$$REST }', '$$$REST', 'void g() { old(); h(); }', 'void g() { h(); }'],
  ['old()', 'a', 'old() * b;', '(a) * b;'],
  ['($A)', '$A', 'return(a);', 'return a;'],
  ['old()', '"a\n\tb\n  c"', 'g(old());', 'g("a\n\tb\n  c");'],
  ['old($A)', '$A[$ - 1]', 'v[old(u[$ - 2])];', 'v[u[$ - 2][$ - 1]];'],
  ['$A[$I .. $]', 'drop($A[$I .. $ - 0])', 'g(v[$ - 2 .. $]);', 'g(drop(v[$ - 2 .. $ - 0]));'],
  ['old($A, $B)', 'g($A, $B)', 'old(\n    a, // one\n    b,\n  );', 'g(\n    a, // one\n    b,\n  );'],
  ['old($A, $B)', 'g($B, $A)', 'old(\n    a, // one\n    b // two\n  );', 'g(\n    b, // two\n    a // one\n  );'],
  ['old($A, $B)', 'g($B, $A)', 'old(a /* 1 */, /* 2 */ b);', 'g(/* 2 */ b, a /* 1 */);'],
  ['old($$$A)', 'g($$$A, 0)', 'old(\n    a,\n    b,\n  );', 'g(\n    a,\n    b,\n    0,\n  );'],
  ['old($$$A, 0, $$$B)', 'g(1, $$$A, $$$B)', 'old(0);', 'g(1);'],
  ['import m : $$$A, old, $$$B;', 'import m : $$$A, $$$B;', 'import m : keep, old;', 'import m : keep;'],
  ['$A.put($B)', '$A.add($B)', 'a\n    .put(1) // one\n    .put(2);', 'a\n    .add(1) // one\n    .add(2);'],
  ['old($A)', '$A // why', 'g(old(a), b);', 'g(a // why\n  , b);'],
  ['old($$$);', '', 'old(1, // why\n    2);\n  g();', '// why\n  g();'],
  ['old();', '', '// dmeta-disable-next-line x\n  old();\n  old(); // dmeta-disable-line x\n  g();', 'g();'],
  ['int old;', '', '/// Doc.\n  int old; /// More.\n  int next;', 'int next;'],
  ['int old;', '', '/// Doc.\n  int old;\n  /// ditto\n  int next;', '/// Doc.\n  int next;'],
])('%j to %j in %j', (pattern, fix, before, after) => {
  const result = run({ pattern, fix }, inFunction(before));
  expect([result.text, skipsOf(result)]).toEqual([inFunction(after), []]);
});

test.each([
  ['old($A, $I)', '$A[$I]', 'g(v[old(t, $ - 1)]);', '`$`'],
  ['$A[$I]', 'at($A, $I)', 'g(v[$ - 1]);', '`$`'],
  ['old', 'const int', 'old* p;', 'read differently'],
])('%j to %j is refused in %j', (pattern, fix, before, reason) => {
  const result = run({ pattern, fix }, inFunction(before));
  expect([result.text, skipsOf(result)]).toEqual([inFunction(before), [expect.stringContaining(reason)]]);
});

test('a refusal leaves the other sites to be rewritten, and is reported once', () => {
  const result = run({ pattern: 'old($A, $I)', fix: '$A[$I]' }, inFunction('g(old(a, old(b, 1)), v[old(t, $)]);'));
  expect([result.text, skipsOf(result).length]).toEqual([inFunction('g(a[b[1]], v[old(t, $)]);'), 1]);
});

test('a rewrite does not push a suppressed site off the line of its comment', () => {
  const text = inFunction('// dmeta-disable-next-line\n  old(1); old(2);');
  const suppressions = new Suppressions(parse(text));
  const isWanted = ({ range }) => text[range.start + 4] === '1' || !suppressions.covers(range.start, []);
  const result = run({ pattern: 'old($A);', fix: 'g($A);\nh();' }, text, { isWanted });
  expect([result.text, skipsOf(result)]).toEqual([text, [expect.stringContaining('dmeta-disable')]]);
});

test.each([
  [
    'a string across parts is not indented',
    (edit, node) => edit.replace(node, code`g(q{\n${node.arguments[0]}\n},\n\t1)`),
    'old(a);',
    'g(q{\na\n},\n    1);',
  ],
  ['letters at a name lengthen it', (edit, node) => edit.insertAfter(node.callee, 'er'), 'old();', 'older();'],
  ['a part of the site is grouped', (edit, node) => edit.replace(node.callee, '*p'), 'g(old());', 'g((*p)());'],
  [
    'parentheses are kept from `synchronized`',
    (edit, node) => edit.replace(node, 'a + b'),
    'synchronized old().g();',
    'synchronized { (a + b).g(); }',
  ],
])('%s', (_, build, before, after) => expect(rewrite(inFunction(before), onOld(build)).text).toBe(inFunction(after)));

test('a failed constraint tries the next split of a list', () => {
  const rule = { pattern: 'g($$$A, $X, $$$B)', constraints: { X: { regex: '^old$' } } };
  expect(run(rule, inFunction('g(old, 1); g(1, old, 2); g(1, 2); g(1, old);')).findings).toHaveLength(3);
  expect(run({ pattern: 'h(g($$$, $X, $$$), $X)' }, inFunction('h(g(1, 2), 2);')).findings).toHaveLength(1);
});

test('a chain is rewritten in one round', () => {
  const chain = (name) => inFunction(`b${`.${name}(1)`.repeat(300)};`);
  expect(run({ pattern: '$A.put($B)', fix: '$A.add($B)' }, chain('put'), { rounds: 1 }).text).toBe(chain('add'));
});

test('rewrites that take more than 100 rounds and converge are no cycle', () => {
  const rule = { pattern: 'all($X, $$$REST);', fix: 'one($X); all($$$REST);' };
  expect(run(rule, inFunction(`all(${Array(120).fill(1).join(', ')});`)).text).toBe(
    inFunction(`${'one(1); '.repeat(120)}all();`),
  );
});
