// Each way to nest code: what comes before, what opens a level, the innermost code, what closes a level, what comes after.
const SITE = 'foreach_reverse (v; a) {}';
const statement = (open, close) => ['void f(int[] a) { ', open, SITE, close, ' }'];
const declaration = (open, close) => ['', open, `void f(int[] a) { ${SITE} }`, close, ''];
const expression = (open, close) => ['void f(int[] a) { foreach_reverse (v; ', open, 'a', close, ') {} }'];
const type = (open, close) => ['void f(', open, 'int', close, `[] a) { ${SITE} }`];

const NESTINGS = [
  statement('{', '}'),
  statement('if (a) {', '}'),
  statement('if (a) ', ''),
  statement('if (a) {} else {', '}'),
  statement('while (a) {', '}'),
  statement('for (;;) {', '}'),
  statement('foreach (x; a) {', '}'),
  statement('do {', '} while (a);'),
  statement('try {', '} finally {}'),
  statement('try {} catch (E) {', '}'),
  statement('with (a) {', '}'),
  statement('scope (exit) {', '}'),
  statement('static if (b) {', '}'),
  statement('switch (b) { case 1: ', '}'),
  statement('void g() {', '}'),
  statement('return () {', '};'),
  statement('b = () {', '};'),
  statement('auto g = delegate int(int x) {', '};'),
  statement('D g = (x) {', '};'),
  declaration('struct S {', '}'),
  declaration('class C(T) : B {', '}'),
  declaration('template T() {', '}'),
  declaration('private {', '}'),
  declaration('version (A) {', '}'),
  declaration('static if (b) {} else {', '}'),
  declaration('static foreach (x; b) {', '}'),
  expression('(', ')'),
  expression('[', ']'),
  expression('g(', ')'),
  expression('a[', ']'),
  expression('a ~ (', ')'),
  expression('b = (', ')'),
  expression('b ? (', ') : a'),
  expression('* ', ''),
  expression('cast(int[]) ', ''),
  expression('x => ', ''),
  expression('(int x) => ', ''),
  expression('new C(', ')'),
  expression('g!(', ')'),
  type('const(', ')'),
  type('F!(', ')'),
  type('int[', ']'),
  type('void delegate(', ')'),
  ['S s = ', '{ b: ', '1', '}', `; void f(int[] a) { ${SITE} }`],
  ['auto s = ', '[', '1', ']', `; void f(int[] a) { ${SITE} }`],
];

/** For each way, its opener and a module that nests it `count` times. */
function nestedModules(count) {
  return NESTINGS.map(([head, open, inner, close, tail]) => [
    open,
    head + open.repeat(count) + inner + close.repeat(count) + tail,
  ]);
}

module.exports = { nestedModules };
