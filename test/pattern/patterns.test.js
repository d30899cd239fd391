const { compileRule } = require('../../dist/src/pattern/rule');
const { rewriteText } = require('../../dist/src/rewrite/rewrite-text');
const { loaderOf, parse } = require('../support/in-memory');

function run(rule, text) {
  const plugin = compileRule({ id: 'rule', message: '', ...rule }, { extensions: [], rewritesNested: true });
  return rewriteText(parse(text), {
    plugins: [{ plugin, options: {} }],
    loadModule: loaderOf({ lib: 'void log(int);' }),
    rounds: 1,
  });
}

const inFunction = (code) => `void f() { ${code} }`;

function matches(rule, text) {
  return run(rule, text).findings.map(({ range }) => text.slice(range.start, range.end));
}

test.each([
  [
    '$A.length == 0',
    'g(a . length /* c */ == 0, b.length == 1, h(c).length==0);',
    ['a . length /* c */ == 0', 'h(c).length==0'],
  ],
  ['$A == $A', 'g(a.b == a . b, a == b);', ['a.b == a . b']],
  ['$_ == $_', 'g(a == b);', ['a == b']],
  ['$A[$ - 1]', 'g(a[$-1], a[n - 1]);', ['a[$-1]']],
  ['g($$$)', 'g(); g(1, 2); h(1);', ['g()', 'g(1, 2)']],
  ['g($$$A, 0, $$$A)', 'g(1, 2, 0, 1, 2); g(0); g(1, 0, 2);', ['g(1, 2, 0, 1, 2)', 'g(0)']],
  ['to!$T($X)', 'g(to!int(a), to!(char[])(b));', ['to!int(a)', 'to!(char[])(b)']],
  ['$A.$B()', 'a.b(); c();', ['a.b()']],
  ['"$A"', 'g("$A", "b");', ['"$A"']],
  ['const($T)[]', 'const(char)[] a; char[] b;', ['const(char)[]']],
  ['$V[string]', 'int[string] a;', ['int[string]']],
  ['return $A', 'if (a) return; return b;', ['return b;']],
  ['if ($C) $S', 'if (a) b(); if (c) {} else {}', ['if (a) b();']],
  ['if ($C) $S else $S', 'if (a) b(); else b(); if (a) b(); else c();', ['if (a) b(); else b();']],
  [
    'foreach ($X; $XS) { $$$A break; }',
    'foreach (ref x; y) { a(); break; } foreach (x; y) { break; a(); }',
    ['foreach (ref x; y) { a(); break; }'],
  ],
  ['$T $N = null;', 'static C a = null; C b;', ['C a = null;']],
  ['void $F($$$) { $$$ }', '@safe void g(int a) { }', [inFunction('@safe void g(int a) { }'), 'void g(int a) { }']],
  [
    'struct $S { $$$ ~this() { $$$ } $$$ }',
    'struct A { int a; ~this() { b(); } } struct B { }',
    ['struct A { int a; ~this() { b(); } }'],
  ],
  ['import $M : $FIRST, $$$;', 'import a.b : c, d = e; import f;', ['import a.b : c, d = e;']],
  ['$X => $X', 'g(a => a, (b) => b, c => d);', ['a => a', '(b) => b']],
])('%s in %s', (pattern, code, expected) => expect(matches({ pattern }, inFunction(code))).toEqual(expected));

test.each([
  [
    { pattern: 'g($A)', constraints: { A: { kind: 'StringLiteral', regex: '%' } } },
    'g("%"); g(""); g(a % b);',
    ['g("%")'],
  ],
  [{ pattern: 'g($$$A)', constraints: { A: { not: { kind: 'Identifier' } } } }, 'g(1, 2); g(1, a);', ['g(1, 2)']],
  [
    { pattern: 'g($A)', constraints: { A: { type: ['slice', 'int'] } } },
    'string s; long n; g(s); g(n); g(1); g(x);',
    ['g(s)', 'g(1)'],
  ],
  [
    { pattern: '$F($$$)', constraints: { F: { resolvesTo: 'lib.log' } } },
    'import lib : say = log; say(1); log(2); 3.say();',
    ['say(1)', '3.say()'],
  ],
  [{ pattern: 'g()', inside: { kind: 'ReturnStatement' } }, 'return g(); return -g();', ['g()']],
  [
    { pattern: 'g($A)', inside: { pattern: 'foreach ($A; $_) $_', stopBy: 'end' } },
    'foreach (x; y) { g(x); g(y); }',
    ['g(x)'],
  ],
  [
    { kind: 'WhileStatement', has: { kind: 'BreakStatement', stopBy: { kind: 'ForStatement' } } },
    'while (a) { break; } while (b) for (;;) break;',
    ['while (a) { break; }'],
  ],
  [{ rule: { any: [{ pattern: 'g(1)' }, { pattern: 'h(1)' }] } }, 'g(1); h(1); k(1);', ['g(1)', 'h(1)']],
])('%j', (rule, code, expected) => expect(matches(rule, inFunction(code))).toEqual(expected));

test.each([
  [
    'twice($A)',
    '$A * 2',
    'g(twice(a + b), twice(a * b), -twice(c), twice(d).e);',
    'g((a + b) * 2, a * b * 2, -(c * 2), (d * 2).e);',
  ],
  ['id($A)', '$A', 'g(id(a + b) * 2, id(a) * 2, id(x => x)(1));', 'g((a + b) * 2, a * 2, (x => x)(1));'],
  ['$A - $B', '$B - $A', 'g(a - b - c);', 'g(c - (b - a));'],
  ['twice($A)', '$A + $A', 'g(twice(twice(a)));', 'g(a + a + (a + a));'],
  ['neg($A)', '-$A', 'g(neg(-a), neg(!a), neg(a ^^ b));', 'g(-(-a), -!a, -a ^^ b);'],
  ['both($A, $B)', '$A & $B', 'g(both(a == b, c));', 'g((a == b) & c);'],
  ['cast($T) $X', 'to!$T($X)', 'g(cast(int) a, cast(int[]) b);', 'g(to!int(a), to!(int[])(b));'],
  ['g($$$A)', 'h(0, $$$A)', 'g(); g(1, /* two */ 2 /* end */);', 'h(0); h(0, 1, /* two */ 2 /* end */);'],
  ['g($$$A)', 'h($$$A, 0)', 'g(); g(1 // one\n);', 'h(0); h(1 // one\n, 0);'],
  ['g($A)', 'h($A)', 'g(/* why */ g(a));', '/* why */ h(h(a));'],
  ['g($A);', 'a($A); b($A);', 'g(1); if (c) g(2);', 'a(1); b(1); if (c) { a(2); b(2); }'],
  ['g($A);', 'if (on) h($A);', 'if (c) g(1); else k();', 'if (c) { if (on) h(1); } else k();'],
  ['g($A);', 'h($A)', 'g(1);', 'h(1);'],
  ['g($A);', '', 'g(1); if (c) g(2); k();', 'if (c) {} k();'],
  ['int $N;', 'long $N;', 'static int a;', 'static long a;'],
  ['int[$N]', 'long[$N]', 'int[2] a;', 'long[2] a;'],
])('%s to %j in %j', (pattern, fix, before, after) =>
  expect(run({ pattern, fix }, inFunction(before)).text).toBe(inFunction(after)),
);

test("a replacement takes the file's indentation and line ends, and leaves strings alone", () => {
  const rule = { pattern: 'while ($C) { $$$BODY }', fix: 'if ($C)\n{\n  do\n  {\n    $$$BODY\n  }\n  while ($C);\n}' };
  const before =
    'void f()\n{\n\twhile (a)\n\t{\n\t\t// first\n\t\tif (b)\n\t\t\tg(`x\n\t\ty`);\n\n\t\t/* two\n\t\t   lines */\n\t\th();\n\t}\n}\n';
  const after =
    'void f()\n{\n\tif (a)\n\t{\n\t\tdo\n\t\t{\n\t\t\t// first\n\t\t\tif (b)\n\t\t\t\tg(`x\n\t\ty`);\n\n\t\t\t/* two\n\t\t\t   lines */\n\t\t\th();\n\t\t}\n\t\twhile (a);\n\t}\n}\n';
  expect(run(rule, before.replaceAll('\n', '\r\n')).text).toBe(after.replaceAll('\n', '\r\n'));
});

test("a fix's imports are added, and renamed on a clash", () => {
  const rule = { pattern: 'g($A)', fix: '$A.log', imports: { lib: 'log' } };
  expect(run(rule, 'void f() { g(1); } void h(int log) { g(log); }').text).toBe(
    'void f() { import lib : log; 1.log; } void h(int log) { import lib : libLog = log; log.libLog; }',
  );
});
