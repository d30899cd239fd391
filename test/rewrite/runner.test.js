const { code } = require('../../dist/src');
const { rewrite } = require('../support/in-memory');

/** A visitor that rewrites each call of `name`. */
const onCall = (name, build) => ({
  CallExpression(node, context) {
    if (node.callee.text === name) context.rewrite(node, `rewrite ${name}`, (edit) => build(edit, node));
  },
});
const rename = (from, to) => onCall(from, (edit, node) => edit.replace(node.callee, to));
const errorsOf = ({ findings }) => findings.filter(({ kind }) => kind === 'error');

describe('rounds', () => {
  test('nested sites that replace whole nodes are done inside out, and reported at their first places', () => {
    const text = 'enum a = old(old(old(1)));';
    const result = rewrite(
      text,
      onCall('old', (edit, node) => edit.replace(node, code`[${node.arguments[0]}]`)),
    );
    expect(result.text).toBe('enum a = [[[1]]];');
    expect(result.findings.map(({ range }) => range.start)).toEqual([9, 13, 17]);
  });

  test('on one node the first plugin wins, and the next sees its output', () => {
    expect(rewrite('enum x = a();', rename('a', 'b'), rename('a', 'z'), rename('b', 'c')).text).toBe('enum x = c();');
  });

  test('a skip is reported once, at its original place', () => {
    const skipper = { IntegerLiteral: (node, context) => context.skip(node, 'no') };
    const { findings } = rewrite('enum x = a() + 7;', rename('a', 'longer'), rename('longer', 'longest'), skipper);
    expect(findings.filter(({ kind }) => kind === 'skip')).toMatchObject([
      { range: { start: 15, end: 16 }, plugin: 'p3' },
    ]);
  });

  test.each([
    ['undo each other', [rename('a', 'b'), rename('b', 'a')], 'the rewrites of p1 and p2 undo each other'],
    [
      'never end',
      [onCall('a', (edit, node) => edit.insertAfter(node, '.x'))],
      'the rewrites of p1 still go on after 100 rounds',
    ],
    [
      "don't parse",
      [rename('a', 'b'), rename('c', '?')],
      'the rewrite would not parse: expected an expression, found `?`',
    ],
    [
      'throw',
      [rename('a', 'b'), onCall('c', () => JSON.parse('null').x)],
      expect.stringContaining('the plugin failed: '),
    ],
    [
      'overlap themselves',
      [onCall('a', (edit, node) => [edit.remove(node), edit.remove(node.callee)])],
      'the plugin failed: two edits of one rewrite overlap',
    ],
    ['are async', [{ async Module() {} }], 'the plugin failed: a visitor cannot be async'],
  ])('rewrites that %s are an error and change nothing', (_, visitors, message) => {
    const text = 'enum x = a() + c();';
    const result = rewrite(text, ...visitors);
    expect(result).toMatchObject({ text, findings: [{ kind: 'error', message }] });
  });

  test('the plugin whose output does not parse is the one named', () => {
    expect(errorsOf(rewrite('enum x = a() + c() + a();', rename('a', 'b'), rename('c', '?')))).toMatchObject([
      { plugin: 'p2', range: { start: 15 } },
    ]);
  });
});

describe('edits', () => {
  test("new lines take the file's indentation and line ends, and copied text is left as it is", () => {
    const visitor = onCall('old', (edit, node) => edit.replace(node, code`f(\n\t${node.arguments[0]}\n)`));
    expect(rewrite('void g()\r\n{\r\n\told(\r\n`a\nb`);\r\n}\r\n', visitor).text).toBe(
      'void g()\r\n{\r\n\tf(\r\n\t\t`a\nb`\r\n\t);\r\n}\r\n',
    );
  });

  test('comments in replaced text are kept', () => {
    const visitor = onCall('old', (edit, node) => edit.replace(node, node.arguments[0]));
    expect(rewrite('enum a = old(/* one */ 1 /* in */ + 2 // two\n);', visitor).text).toBe(
      'enum a = /* one */ // two\n1 /* in */ + 2;',
    );
  });

  test.each([
    ['while (a) { b; }', 'while (a) { first; b; }'],
    ['while (a) b;', 'while (a) { first; b; }'],
    ['while (a)\n  {  // why\n    b;\n  }', 'while (a)\n  {  // why\n    first;\n    b;\n  }'],
    ['while (a)\n  {\n  }', 'while (a)\n  {\n    first;\n  }'],
    ['while (a) // why\n    b; // how', 'while (a) // why\n  {\n    first;\n    b; // how\n  }'],
  ])('a statement is prepended to %j', (before, after) => {
    const visitor = {
      WhileStatement(node, context) {
        if (!context.file.text.includes('first'))
          context.rewrite(node, '', (edit) => edit.prependTo(node.body, 'first;'));
      },
    };
    expect(rewrite(`void f()\n{\n  ${before}\n}`, visitor).text).toBe(`void f()\n{\n  ${after}\n}`);
  });

  test('a fresh name avoids the names of its function, and of sites around it', () => {
    const visitor = onCall('old', (edit, node) => edit.replace(node.callee, edit.freshName('tmp')));
    expect(rewrite('void f(int tmp) { old(old()); old(); } void g() { old(); }', visitor).text).toBe(
      'void f(int tmp) { tmp2(tmp3()); tmp2(); } void g() { tmp(); }',
    );
  });
});

describe('imports', () => {
  const visitor = onCall('old', (edit, node) => edit.replace(node.callee, edit.importName('lib.text', 'trim')));

  test.each([
    ['void f() { old(); old(); }', 'void f() { import lib.text : trim; trim(); trim(); }'],
    ['void f() { import lib.text : pad; old(); }', 'void f() { import lib.text : pad, trim; trim(); }'],
    ['import lib.text : trim; void f() { old(); }', 'import lib.text : trim; void f() { trim(); }'],
    [
      'debug import lib.text : trim; void f() { old(); }',
      'debug import lib.text : trim; void f() { import lib.text : trim; trim(); }',
    ],
    [
      'import lib.text : trim; mixin(x); struct S { mixin(y); enum a = old(); }',
      'import lib.text : trim; mixin(x); struct S { mixin(y); enum a = trim(); }',
    ],
    ['void f(int trim) { old(); }', 'void f(int trim) { import lib.text : textTrim = trim; textTrim(); }'],
    ['void f(T)(T t) { with (t) old(); }', 'void f(T)(T t) { with (t) { import lib.text : trim; trim(); } }'],
    ['mixin template M() { enum a = old(); }', 'mixin template M() { enum a = imported!"lib.text".trim(); }'],
    ['module m;\nenum a = old();', 'module m;\n\nimport lib.text : trim;\n\nenum a = trim();'],
    [
      'import a; // why\nprivate:\nenum a = old();',
      'import a; // why\nimport lib.text : trim;\nprivate:\nenum a = trim();',
    ],
    ['#!/bin/rdmd\n/// Doc.\nenum a = old();', '#!/bin/rdmd\nimport lib.text : trim;\n\n/// Doc.\nenum a = trim();'],
  ])('%j', (before, after) => expect(rewrite(before, visitor).text).toBe(after));
});

test('a broken edit is caught inside a function body, though untouched bodies are not parsed again', () => {
  const { findings } = rewrite('void f() { g(); }\nvoid h() { a(); }\nunittest { g(); }', rename('a', '?'));
  expect(findings).toMatchObject([{ kind: 'error', message: expect.stringContaining('would not parse') }]);
});
