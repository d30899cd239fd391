const { Names } = require('../../dist/src/scope/names');
const { loaderOf, nodesOf, parse } = require('../support/in-memory');

const MODULES = {
  'lib.shapes':
    'public import lib.points; struct Path { Point[] points; } private int secret; class Base { string inherited; }',
  'lib.points':
    'import lib.shapes; struct Point { double x; } alias Seq(T...) = T; mixin template Adds() { int added; }',
  object: 'class Object {}',
};

function showType(type) {
  const { kind, element } = type;
  const suffix = { slice: '[]', staticArray: '[n]', associativeArray: '[k]', pointer: '*' }[kind];
  if (suffix) return showType(element) + suffix;
  return [...type.qualifiers, type.name ?? type.definition?.name ?? (kind === 'unknown' ? '?' : kind)].join(' ');
}

/** Sets up the code, and finds the argument of its `probe(…)`. */
function probe(code) {
  const file = parse(code);
  const call = nodesOf(file.tree, 'CallExpression').find(({ callee }) => callee.text === 'probe');
  return { names: new Names(file, loaderOf(MODULES)), node: call.arguments[0] };
}

function meaning(code) {
  const { names, node } = probe(code);
  const found = names.valueOf(node);
  if (found.kind === 'sequence') return `sequence of ${found.length ?? '?'}`;
  return found.kind === 'value' ? showType(found.type) : found.kind;
}

test.each([
  ['long a; void f() { int a; probe(a); }', 'int'],
  ['long a; void f() { probe(a); int a; }', 'long'],
  ['long a; void f() { { int a; } probe(a); }', 'long'],
  ['void f() { probe(a); } long a;', 'long'],
  ['void f(in char[] a) { probe(a); }', 'const char[]'],
  ['alias A = B[]; alias int B; void f(A a) { probe(a); }', 'int[]'],
  ['void f(T)(T[] a) { probe(a); }', '?[]'],
  ['void f(int[string] a, int[3] b) { probe(b); }', 'int[n]'],
  ['void f(string s) { auto t = s[1 .. $]; foreach (c; t) probe(c); }', 'immutable char'],
  ['void f(byte a, uint b) { probe(a + b); }', 'uint'],
  ['void f(int[] a) { probe(a.length - 1); }', 'size_t'],
  ['struct S { int[] a; void f() const { probe(a); } }', 'const int[]'],
  ['struct S { int[] a; inout: void f() { probe(this.a); } }', 'inout int[]'],
  ['struct B(T) { T[] a; void f(B other) { probe(other.a); } }', '?[]'],
  ['int[] g(); void f() { if (auto a = g) probe(a); }', 'int[]'],
  ['void f() { version (X) int a; else long a; probe(a); }', '?'],
  ['void f() { version (X) { int a; probe(a); } else long a; }', 'int'],
  ['long a; void f() { version (X) int a; else probe(a); }', 'long'],
  ['long a; void f() { static if (x) int a; probe(a); }', '?'],
  ['void f(T)() { static if (is(T == U[], U)) { U[] a; probe(a); } }', '?[]'],

  ['import lib.shapes; void f(Path p) { probe(p.points[0].x); }', 'double'],
  ['import lib.shapes : Route = Path; void f(Route* p) { probe(p.points); }', 'Point[]'],
  ['static import lib.shapes; void f(lib.shapes.Path p) { probe(p); }', 'Path'],
  ['import s = lib.shapes; void f(s.Point p) { probe(p); }', 'Point'],
  ['import lib.shapes; int inherited; class C : Base { void f() { probe(inherited); } }', 'immutable char[]'],
  ['import lib.shapes; void f() { probe(secret); }', 'unknown'],
  ['import missing; void f(Thing a) { probe(a); }', 'unknown'],
  ['import missing; int a; class C : Thing { void f() { probe(a); } }', 'unknown'],

  ['void f(Args...)(Args args) { probe(args[1 .. $]); }', 'sequence of ?'],
  ['void f(Args...)(Args args) { probe(args[0]); }', 'single'],
  ['import lib.points; alias A = Seq!(int, Seq!(1, 2)); void f() { probe(A); }', 'sequence of 3'],
  ['import std.meta : AliasSeq; void f() { probe(AliasSeq!(1, 2)); }', 'sequence of 2'],
  ['import lib.points; template T() { alias T = Seq!(); T = Seq!(T, 1); } void f() { probe(T!()); }', 'sequence of ?'],
  ['void f(T)(T a) { probe(a.member); }', 'unknown'],

  ['int a; void f(T)(T t) { with (t) probe(a); }', 'unknown'],
  ['int a; enum E { b } void f() { with (E) probe(a); }', 'int'],
  ['struct Box(T) { T held; } void f(Box!long b) { probe(b.held); }', 'long'],
  ['struct Box(T = short) { T held; } void f(Box!() b) { probe(b.held); }', 'short'],
  ['T same(T)(T a); void f(double d) { probe(same(d)); }', 'double'],
  ['T either(T)(T a, T b); void f(int i, long l) { probe(either(i, l)); }', '?'],
  ['auto make() { struct R { long front; } return R(); } void f() { foreach (x; make()) probe(x); }', 'long'],
  ['struct A { int opApply(int delegate(ref byte) body_); } void f(A a) { foreach (x; a) probe(x); }', 'byte'],
  ['void f(int[long] t) { foreach (k, v; t) probe(k); }', 'long'],
  ['struct In { long n; } struct Out { In inner; alias inner this; } void f(Out o) { probe(o.n); }', 'long'],
  ['struct S { long a; } int a; void f(const S s) { with (s) probe(a); }', 'const long'],
  ['mixin template M(T) { T held; } struct S { mixin M!byte; } void f(const S s) { probe(s.held); }', 'const byte'],
  [
    'template Own(T) { static if (c) alias Own = Own!int; else alias Own = long; } void f(Own!byte a) { probe(a); }',
    'long',
  ],
  ['int g(); long g(int); void f() { probe(g(1)); }', 'long'],
  ['int a; enum text = "long b;"; void f() { mixin(text); probe(a); }', 'int'],
  [
    'string gen(string n) { return "int get" ~ n ~ ";"; } int a; struct S { mixin(gen("X")); void f() { probe(a); } }',
    'int',
  ],
  [
    'string gen(string n) { return "int get" ~ n ~ ";"; } int getX; struct S { mixin(gen("X")); void f() { probe(getX); } }',
    'unknown',
  ],
  [
    'string gen(string n) { return "int " ~ n[1 .. $] ~ ";"; } int a; struct S { mixin(gen("xa")); void f() { probe(a); } }',
    'unknown',
  ],
  ['int g(int); mixin("long g(long);"); void f() { probe(g(1L)); }', '?'],
  ['int a; void f() { mixin(code); probe(a); }', 'unknown'],
  ['void f(int a) { mixin(code); probe(a); }', 'int'],
  ['int a; void f() { mixin("int b;"); probe(a); }', 'int'],
  ['import lib.points; long added; struct S { mixin Adds; void f() { probe(added); } }', 'int'],
  ['import lib.points; long a; struct S { mixin Adds; void f() { probe(a); } }', 'long'],
  ['int a; mixin template M() { void f() { probe(a); } }', 'unknown'],
  ['alias A = B; alias B = A; class C : C { void f() { probe(A); } }', 'unknown'],
])('%s gives %s', (code, expected) => expect(meaning(code)).toBe(expected));

test('definitions are the overloads, with the attributes that labels and blocks give them', () => {
  const { names, node } = probe('private: @safe { void g(int); public void g(long) pure; } void f() { probe(g); }');
  expect(names.definitionsOf(node).map(({ attributes }) => attributes)).toEqual([
    ['private', '@safe'],
    ['@safe', 'public', 'pure'],
  ]);
});

test.each([
  ['import lib.shapes; void f() { probe(Point); }', true],
  ['import lib.points : P = Point; void f() { probe(P); }', true],
  ['static import lib.points; void f() { probe(lib.points.Point); }', true],
  ['import lib.points; void f(int Point) { probe(Point); }', false],
])('%s refers to lib.points.Point: %s', (code, expected) => {
  const { names, node } = probe(code);
  expect(names.refersTo(node, 'lib.points', 'Point')).toBe(expected);
});
