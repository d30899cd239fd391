const { compile, compileAndRun, COMPILERS, testWithD } = require('../support/compile');
const { rewrite } = require('../support/in-memory');
const { Project } = require('../support/project');

const RENAME = {
  Identifier(node, context) {
    if (node.text === 'old') context.rewrite(node, 'rename', (edit) => edit.replace(node, 'fresh'));
  },
};

describe('which strings are code', () => {
  test.each([
    'mixin(q{ int x = old; });',
    'void f() { mixin(q{ if (old) return; }); }',
    'int x = mixin(q{old + 1});',
    'mixin(q{const(old)*}) x;',
    'mixin(q{ int x = old; }c);',
    'void f() { mixin(q{ mixin(q{ old++; }); }); }',
    'enum c = q{ int x = old; }; mixin(c); // c',
    'static immutable string c = q{ old++; }; void f() { mixin(c); } void g() { mixin(c); }',
    'struct S { enum c = q{old}; } int x = mixin(S.c);',
    'enum c(T) = q{ old x; }; mixin(c!int);',
    'enum c = q{ old++; }; enum d = q{ mixin(c); old--; }; void f() { mixin(d); }',
    'enum c = q{ old x; }; mixin(c); int f(int c) { return c; }',
    'void f() { enum c = q{ old++; }; mixin(c); } void g() { enum c = "text"; h(c); }',
  ])('rewrites %s', (text) => {
    expect(rewrite(text, RENAME).text).toBe(text.replaceAll('old', 'fresh'));
  });

  test.each([
    'mixin("int x = old;");',
    'mixin(q{ int x = old; } ~ "");',
    'mixin(q{ int x = old; }, q{ int y = old; });',
    'mixin(f(q{ int x = old; }));',
    'mixin(q{ int %s = old; });',
    'mixin(iq{ int x = old; });',
    'enum c = q{ int x = old; };',
    'string c = q{ int x = old; }; mixin(c);',
    'enum c = q{ int x = old; }; mixin(c); enum n = c.length;',
    'enum c = q{ int x = old; }; mixin(c); alias d = c;',
    'enum c = q{ int x = old; }; struct S { mixin(c); } void f() { mixin(c); }',
    'enum c = q{old}; enum b = __traits(compiles, mixin(c));',
    'enum c = q{old}; int x = mixin(c); enum b = is(typeof(mixin(c)));',
    'enum c = q{ int x = old; }; mixin(c); mixin(q{ enum n = c.length; });',
    'enum c = q{ int x = old; }; mixin(c); mixin("enum n = c.length;");',
    'struct S { enum c = q{old}; } int x = mixin(S.c); enum t = __traits(getMember, S, "c");',
  ])('leaves %s', (text) => {
    expect(rewrite(text, RENAME)).toMatchObject({ text, findings: [] });
  });

  test('a rewrite that would leave the string unparsable is refused', () => {
    const text = 'void f() { mixin(q{ old++; }); }';
    const breaking = {
      ExpressionStatement: (node, context) => context.rewrite(node, 'break', (edit) => edit.replace(node, 'int int')),
    };
    expect(rewrite(text, breaking)).toMatchObject({ text, findings: [{ kind: 'skip' }] });
  });
});

test('two mixins in one scope get different fresh names', () => {
  const visitor = {
    PostfixExpression(node, context) {
      const statement = context.file.parentOf(node);
      context.rewrite(node, 'declare', (edit) =>
        edit.replace(statement, `int ${edit.freshName('t', context.file.parentOf(statement))};`),
      );
    },
  };
  expect(rewrite('void f() { mixin(q{a++;}); mixin(q{a++;}); }', visitor).text).toBe(
    'void f() { mixin(q{int t;}); mixin(q{int t2;}); }',
  );
});

describe('names', () => {
  function typeOfProbe(text) {
    const visitor = {
      CallExpression(node, context) {
        if (node.callee.text !== 'probe') return;
        const { type } = context.names.valueOf(node.arguments[0]);
        context.report(node, type && type.kind !== 'unknown' ? [...type.qualifiers, type.name].join(' ') : 'unknown');
      },
    };
    return rewrite(text, visitor).findings.map(({ message }) => message);
  }

  test.each([
    ['long', 'int x; void f(long x) { mixin(q{ probe(x); }); }'],
    ['long', 'int x; enum c = q{ probe(x); }; void f(long x) { mixin(c); }'],
    ['int', 'int x; enum c = q{ probe(x); }; void f() { mixin(c); } void g() { mixin(c); }'],
    ['unknown', 'int x; enum c = q{ probe(x); }; void f() { mixin(c); } void g(long x) { mixin(c); }'],
    ['long', 'int x; struct S { mixin(q{ void f() { probe(x); } long x; }); }'],
    ['const long', 'struct S { const: mixin(q{ void f() { probe(x); } long x; }); }'],
    ['unknown', 'int g(int); mixin(q{ long g(long); void f() { probe(g(1)); } });'],
    ['long', 'struct A { int x; enum c = q{ void f() { probe(this.x); } }; } struct B { long x; mixin(A.c); }'],
  ])('finds %s in %s', (type, text) => {
    expect(typeOfProbe(text)).toEqual([type]);
  });
});

describe('the command', () => {
  const LOOP = 'foreach_reverse (v; values) last = v;';
  const LIBRARY = `module library;\nenum loop = q{ ${LOOP} };\n`;
  const USER = 'import library;\nvoid main() { int[] values = [1, 2]; int last; mixin(loop); assert(last == 1); }\n';

  test('names the place inside the string, and obeys a comment there', () => {
    const project = new Project({
      'a.d': `void f(int[] values, int last)\n{\n    mixin(q{\n        ${LOOP}\n        ${LOOP} // dmeta-disable-line\n    });\n}\n`,
    });
    expect(project.dmeta('check').stdout.match(/a\.d:\d+:\d+/g)).toEqual(['a.d:4:9']);
  });

  test('searches and rewrites by a pattern', () => {
    const project = new Project({ 'a.d': 'enum t = q{ g(1); };\nvoid f() { mixin(q{ g(2); }); }\n' });
    expect(project.dmeta('search', 'g($X)').stdout.match(/a\.d:\d+:\d+/g)).toEqual(['a.d:2:21']);
    project.dmeta('search', 'g($X)', '--rewrite', 'h($X)', '--write');
    expect(project.read('a.d')).toBe('enum t = q{ g(1); };\nvoid f() { mixin(q{ h(2); }); }\n');
  });

  test('imports into the function that declares a constant and mixes it in', () => {
    const project = new Project({ 'a.d': `void f(int[] values, int last) { enum c = q{ ${LOOP} }; mixin(c); }` });
    project.dmeta('fix');
    expect(project.read('a.d')).toMatch(/\{ import std.range : retro; enum c = q\{ foreach \(v; values.retro\)/);
  });

  test('leaves a constant that another file reads', () => {
    const project = new Project({ 'library.d': LIBRARY, 'main.d': `${USER}enum size = loop.length;\n` });
    expect(project.dmeta('fix').status).toBe(0);
    expect(project.read('library.d')).toBe(LIBRARY);
  });

  testWithD('what it writes runs, with imports in sight of each mixin', () => {
    const project = new Project({
      '.dmetarc.json': { plugins: ['foreach-reverse', 'tuple-fold', 'trailing-delegate', 'range-literal', 'let'] },
      'library.d': `${LIBRARY}enum methods = q{
    int total(Args...)(Args args) { return args + ...; }
    auto digits = 0 .. 10;
};
`,
      'main.d': `${USER}
struct S { mixin(methods); }
void twice(scope void delegate() block) { block(); block(); }
int sum(int a, int b) { return a + b; }
enum doubled = q{ sum((args * 2)...) };
int twiceTheSum(Args...)(Args args) { return mixin(doubled) + mixin(q{sum(args...) - (args + ...)}); }
static this()
{
    int n;
    mixin(q{ let step = 2; twice { n += step; } });
    assert(n == 4 && S().total(1, 2, 3) == 6 && S().digits.length == 10 && twiceTheSum(1, 2) == 6);
}
`,
    });
    expect(project.dmeta('fix')).toMatchObject({ status: 0 });
    expect(project.read('library.d')).not.toContain('foreach_reverse');
    expect(project.dmeta('check').status).toBe(0);
    for (const compiler of COMPILERS) expect(compileAndRun(project, compiler)).toBe('');
  });

  testWithD('a build keeps the lines inside a string and after it', () => {
    const project = new Project({
      '.dmetarc.json': { syntax: ['range-literal', 'tuple-fold'] },
      'source/main.d': `enum code = q{
    int first(Args...)(Args args)
    {
        auto digits = 0 .. 10; // Needs an import.
        static assert(__LINE__ == 10 + 4);
        return args + ...;
    }
    static assert(__LINE__ == 10 + 7);
};
mixin(code);
mixin(q{
    void main()
    {
        auto digits = 0 .. first(1, 2);
        static assert(__LINE__ == 15);
    }
});
static assert(__LINE__ == 18);
`,
    });
    expect(project.dmeta('build', 'source', '--out-dir', 'out').status).toBe(0);
    for (const compiler of COMPILERS)
      expect(compile(project, compiler, { files: project.dFiles('out') })).toMatchObject({ status: 0 });
  });
});
