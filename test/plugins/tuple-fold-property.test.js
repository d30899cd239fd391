// Generated patterns, each once with `...` and once written out by this file, must give the same trace.
const fc = require('fast-check');
const { compileAndRun, COMPILERS, testWithD } = require('../support/compile');
const { Project } = require('../support/project');

const SEED = Number(process.env.SEED ?? 1);
const CASES = 150;

const PRELUDE = `import std.conv : text;
import std.meta : AliasSeq;
import std.stdio : writeln;

string log;
long seen(long n) { log ~= text("<", n, ">"); return n; }
long sum(long[] values...) { long total; foreach (v; values) total = total * 3 + v; return total; }
void note(Args...)(Args args) { foreach (a; args) log ~= text(typeof(a).stringof, a, " "); }
struct Holder(T...) { T items; int k = 2; }
`;

// A pattern is a function of how its two sequences are spelled. \`all\` writes an inner expansion of \`xs\`.
const { pattern } = fc.letrec((tie) => ({
  pattern: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      (s) => s.x,
      (s) => s.y,
    ),
    fc.tuple(tie('pattern'), fc.constantFrom('+', '-', '*', '^', '<'), tie('operand')).map(
      ([a, op, b]) =>
        (s) =>
          `(int(${a(s)}) ${op} int(${b(s)}))`,
    ),
    tie('pattern').map((a) => (s) => `cast(int) seen(${a(s)})`),
    tie('pattern').map((a) => (s) => `-int(${a(s)})`),
    tie('pattern').map((a) => (s) => `[5, 6][${a(s)} & 1]`),
    tie('pattern').map((a) => (s) => `cast(int) sum(${[a(s), ...s.all((x) => `(${x} + 1)`)].join(', ')})`),
  ),
  operand: fc.oneof(
    tie('pattern'),
    fc.constantFrom(
      () => '7',
      (s) => s.k,
      (s) => `(${s.fold((x) => x, '+', '1')})`,
    ),
  ),
}));

const operator = fc.constantFrom('+', '-', '*', '|', '^', '&&', '||');

// A use is a function of the spelling, and of the pattern as a list or a fold.
const use = fc.oneof(
  fc.constant((list) => `note(${list.join(', ')});`),
  fc.constant((list) => `note(${['"a"', ...list, '"b"', ...list].join(', ')});`),
  fc.constant((list) => `long[] array = [${list.join(', ')}]; note(array);`),
  fc.constant((_, form) => form.statements((element) => `note(${element})`)),
  fc.constant((_, form) => form.loop('note(v);')),
  operator.map((op) => (_, form) => `note(${form.fold(op, '3')});`),
  operator.map((op) => (_, form) => `note(${form.fold(op)} ${op} 2);`),
  fc.constantFrom('&&', '||').map((op) => (_, form) => `note(${form.fold(op, undefined, String(op === '&&'))});`),
);

/** Where the sequences come from. Each gives a function with `body`, and a call of it. */
const SOURCES = [
  {
    x: 'xs',
    y: 'ys',
    k: 'k',
    make: (name, body, a, b) => [
      `void ${name}() { alias xs = AliasSeq!(${a}); alias ys = AliasSeq!(${b}); int k = 2; ${body} }`,
      `${name}()`,
    ],
  },
  {
    x: 'xs',
    y: 'ys',
    k: 'k',
    make: (name, body, a, b) => [
      `template ${name}(ys...) { void f(T...)(int k, T xs) { ${body} } }`,
      `${name}!(${b}).f(${[2, ...a]})`,
    ],
  },
  {
    x: 'h.items',
    y: 'args[1 .. $]',
    k: 'h.k',
    make: (name, body, a, b) => [
      `void ${name}(H, T...)(H h, T args) { ${body} }`,
      `${name}(Holder!(${a.map(() => 'int')})(${a}), ${[0, ...b]})`,
    ],
  },
];

function spellings({ x, y, k }, length, term) {
  const indexes = Array.from({ length }, (_, index) => index);
  const dotted = {
    x,
    y,
    k,
    all: (make) => [`${make(x)}...`],
    fold: (make, op, start) => `${start} ${op} ... ${op} ${make(x)}`,
  };
  const each = (make) => indexes.map((index) => make(`${x}[${index}]`));
  const plain = (index) => ({
    x: `${x}[${index}]`,
    y: `${y}[${index}]`,
    k,
    all: each,
    fold: (make, op, start) => [start, ...each(make)].join(` ${op} `),
  });
  const short = term(dotted);
  const elements = indexes.map((index) => term(plain(index)));
  return [
    {
      list: [`${short}...`],
      statements: (make) => `${make(short)}...;`,
      loop: (body) => `foreach (v; (0 + ${short})...) { ${body} }`,
      fold: (op, start) => (start ? `${start} ${op} ... ${op} ${short}` : `${short} ${op} ...`),
    },
    {
      list: elements,
      statements: (make) => elements.map((element) => `${make(element)};`).join(' '),
      loop: (body) => elements.map((element) => `{ auto v = 0 + ${element}; ${body} }`).join(' '),
      fold: (op, start, empty) => [...(start ? [start] : []), ...elements].join(` ${op} `) || (empty ?? 'NOTHING'),
    },
  ];
}

const cases = fc.record({
  source: fc.constantFrom(...SOURCES),
  pairs: fc.array(fc.tuple(fc.nat(9), fc.nat(9)), { maxLength: 4 }),
  term: pattern,
  write: use,
});

/** The program with `...`, and the program written out. */
function programs(seed) {
  const samples = fc.sample(cases, { seed, numRuns: CASES });
  return [0, 1].map((version) => {
    const parts = samples.map(({ source, pairs, term, write }, index) => {
      const form = spellings(source, pairs.length, term)[version];
      const body = write(form.list, form).replace(/NOTHING \S+ /, '');
      return source.make(
        `case${index}`,
        body,
        pairs.map(([a]) => a),
        pairs.map(([, b]) => b),
      );
    });
    const calls = parts.map(([, call], index) => `    log = null; ${call}; writeln(${index}, ": ", log);\n`);
    return `${PRELUDE}\n${parts.map(([declaration]) => declaration).join('\n')}\n\nvoid main()\n{\n${calls.join('')}}\n`;
  });
}

testWithD.each([SEED, SEED + 1])('generated patterns do what their written-out expansions do (seed %d)', (seed) => {
  const [dotted, plain] = programs(seed).map((source) => new Project({ 'main.d': source }));
  expect(dotted.dmeta('fix', '--plugin', 'tuple-fold')).toMatchObject({ status: 0 });
  expect(dotted.read('main.d')).toContain('mixin(');
  for (const compiler of COMPILERS) {
    const expected = compileAndRun(plain, compiler).split('\n');
    expect(expected).toHaveLength(CASES + 1);
    expect(compileAndRun(dotted, compiler).split('\n')).toEqual(expected);
  }
});
