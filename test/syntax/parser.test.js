const fs = require('node:fs');
const path = require('node:path');
const { childrenOf } = require('../../dist/src');
const { builtInPlugin, builtInPluginNames } = require('../../dist/src/config/built-ins');
const { tryParse } = require('../../dist/src/syntax/source-file');
const { grammarOf } = require('../../dist/src/syntax/hooks');
const { COMPILERS, importFolder, testWithD } = require('../support/compile');
const { nodesOf, parse } = require('../support/in-memory');
const { nestedModules } = require('../support/nesting');
const { Project, ROOT } = require('../support/project');

const statement = (text) => parse(`void f() { ${text} }`).tree.members[0].body.statements[0];

/** The expression with every operation in parentheses. */
function grouped(text) {
  const file = parse(`enum e = ${text};`);
  const show = (node) => {
    if (!/^(Binary|Unary|Assign|Conditional|Cast)Expression$/.test(node.kind)) return file.textOf(node);
    let result = file.textOf(node);
    for (const child of childrenOf(node).reverse()) {
      result = result.slice(0, child.start - node.start) + show(child) + result.slice(child.end - node.start);
    }
    return `(${result})`;
  };
  return show(file.tree.members[0].declarators[0].initializer);
}

const fixtures = path.join(ROOT, 'test', 'fixtures', 'parser');

test.each(fs.readdirSync(fixtures))('%s parses, and each node lies inside its parent', (name) => {
  const file = parse(fs.readFileSync(path.join(fixtures, name), 'utf8'));
  for (const node of nodesOf(file.tree)) {
    for (const child of childrenOf(node)) {
      expect([
        node.kind,
        child.kind,
        node.start <= child.start && child.start < child.end && child.end <= node.end,
      ]).toEqual([node.kind, child.kind, true]);
      expect(file.parentOf(child)).toBe(node);
    }
  }
});

test('all nodes of a kind have the same fields, which the walker relies on', () => {
  const grammar = grammarOf(builtInPluginNames().map(builtInPlugin));
  const folder = path.join(ROOT, 'test', 'fixtures');
  const shapes = new Map();
  const visit = (value) => {
    if (typeof value !== 'object' || value === null) return;
    if (value.kind && !value.kind.includes('/'))
      shapes.set(value.kind, (shapes.get(value.kind) ?? new Set()).add(Object.keys(value).sort().join()));
    Object.values(value).forEach(visit);
  };
  for (const name of fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.d'))) {
    visit(tryParse(name, fs.readFileSync(path.join(folder, name), 'utf8'), grammar).tree);
  }
  expect(shapes.size).toBeGreaterThan(90);
  expect([...shapes].filter(([, keys]) => keys.size > 1)).toEqual([]);
});

test.each([
  ['a + b * c - d', '((a + (b * c)) - d)'],
  ['-a ^^ -b ^^ c', '(-(a ^^ (-(b ^^ c))))'],
  ['a = b += c ? d : e ? f : g', '(a = (b += (c ? d : (e ? f : g))))'],
  ['a || b && c | d ^ e & f', '(a || (b && (c | (d ^ (e & f)))))'],
  ['a !is b && c !in d', '((a !is b) && (c !in d))'],
  ['cast(int) a.b ~ c << 1', '(((cast(int) a.b) ~ c) << 1)'],
])('%s groups as %s', (text, expected) => expect(grouped(text)).toBe(expected));

test.each([
  ['a * b;', 'VariableDeclaration'],
  ['a * b + c;', 'ExpressionStatement'],
  ['a * b(1);', 'ExpressionStatement'],
  ['a * b(int c) { }', 'FunctionDeclaration'],
  ['a[1] b;', 'VariableDeclaration'],
  ['a[1] = b;', 'ExpressionStatement'],
  ['a!b.c[0].d e;', 'VariableDeclaration'],
  ['f(*p)(x);', 'ExpressionStatement'],
  ['T (*p)(int);', 'VariableDeclaration'],
  ['int (*table[2])(T);', 'VariableDeclaration'],
  ['const S(1).f();', 'ExpressionStatement'],
  ['const f(int n) { }', 'FunctionDeclaration'],
  ['mixin("a") = 1;', 'ExpressionStatement'],
  ['mixin("T") a;', 'VariableDeclaration'],
  ['mixin("a;");', 'MixinDeclaration'],
  ['import("a").f;', 'ExpressionStatement'],
  ['delete p;', 'ExpressionStatement'],
  ['int delete, body;', 'VariableDeclaration'],
  ['(int a, auto b) = c;', 'UnpackDeclaration'],
  ['(a) = c;', 'ExpressionStatement'],
  ['scope x = y;', 'VariableDeclaration'],
  ['scope (exit) x = y;', 'ScopeGuardStatement'],
  ['enum E { a }', 'EnumDeclaration'],
  ['enum e(T) = 1;', 'VariableDeclaration'],
])('%s is a %s', (text, kind) => expect(statement(text).kind).toBe(kind));

test.each([
  ['S s = { a: 1, { 2 } };', 'StructInitializer'],
  ['S s = { };', 'StructInitializer'],
  ['auto s = { return 1; };', 'FunctionLiteral'],
  ['auto s = { void g() { } };', 'FunctionLiteral'],
  ['int s = void;', 'VoidInitializer'],
  ['int s = void.sizeof;', 'MemberExpression'],
])('in %s the initializer is a %s', (text, kind) => expect(statement(text).declarators[0].initializer.kind).toBe(kind));

test('C-style suffixes are listed in the order D would write them', () => {
  const { cSuffixes } = statement('int (*table[2][3])(char);').declarators[0];
  expect(cSuffixes.map(({ kind, index }) => index?.text ?? kind)).toEqual([
    'CFunctionSuffix',
    'CPointerSuffix',
    '3',
    '2',
  ]);
});

test.each([
  ['void f() { int a@\n int b; }', 'expected `;`, found `int`'],
  ['void f() { g(1 @2); }', 'expected `,` or `)`, found `2`'],
  ['void f() @{ if (a) { }', 'this `{` is never closed'],
  ['enum a = b < c @< d;', 'comparisons cannot be chained'],
  ['enum a = @"text;', 'this string is never closed'],
  ['@/+ /+ +/', 'this comment is never closed'],
  ["enum a = @'bc';", 'a character literal holds exactly one character'],
  ['int a; @}', 'expected a declaration, found `}`'],
  ['int a@\\b;', 'the character U+005C cannot stand outside a string or comment'],
])('%j fails at the mark: %s', (marked, message) => {
  expect(() => parse(marked.replace('@', ''))).toThrow(
    expect.objectContaining({ message, start: marked.indexOf('@') }),
  );
});

test.each([
  ['a chain of ~', `enum a = b${' ~ b'.repeat(50_000)};`, 'BinaryExpression', 50_000],
  ['a chain of ?:', `enum a = ${'b ? c : '.repeat(20_000)}d;`, 'ConditionalExpression', 20_000],
  ['a chain of else if', `void f() { ${'if (a) b; else '.repeat(5_000)}c; }`, 'IfStatement', 5_000],
  ['a chain of else static if', `${'static if (a) int b; else '.repeat(5_000)}int c;`, 'ConditionalDeclaration', 5_000],
  ['ambiguous nesting', `enum a = ${'F!(T[(x => ('.repeat(60)}0${'))])'.repeat(60)};`, 'FunctionLiteral', 60],
])('%s parses and can be walked', (_, text, kind, count) =>
  expect(nodesOf(parse(text).tree, kind)).toHaveLength(count),
);

test.each([
  ['enum a = ', '('],
  ['enum a = ', '['],
  ['enum a = ', '-'],
  ['enum a = ', 'b = '],
  ['enum a = ', 'b ? '],
  ['enum a = ', 'x => '],
  ['enum a = ', 'F!('],
  ['enum a = ', 'q{'],
  ['void f() ', '{'],
  ['', 'struct S {'],
  ['alias a = ', 'const('],
  ['void f(', 'int g('],
])('%s%s nested without end is refused, not a stack overflow', (head, open) => {
  expect(() => parse(head + open.repeat(20_000))).toThrow('nested more than 500 levels deep');
});

test.each(nestedModules(498))('%s parses 500 levels deep', (open, text) => {
  expect(parse(text).tree.end).toBe(text.length);
});

test.each(nestedModules(503))('%s is refused past 500 levels', (open, text) => {
  expect(() => parse(text)).toThrow('nested more than 500 levels deep');
});

test('500 `if` blocks hold a statement, and 501 do not', () => {
  const nested = (count) => `void f() { ${'if (a) { '.repeat(count)}b;${' }'.repeat(count)} }`;
  expect(nodesOf(parse(nested(500)).tree, 'IfStatement')).toHaveLength(500);
  expect(() => parse(nested(501))).toThrow('nested more than 500 levels deep');
});

testWithD.each(COMPILERS)('all that %s ships parses', (compiler) => {
  const project = new Project();
  const { status, stderr } = project.dmeta('parse', '--no-config', importFolder(project, compiler));
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringMatching(/^Parsed \d{3,} files\.\n$/) });
});
