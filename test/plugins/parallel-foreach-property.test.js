// Random parallel loops, each beside index loops over arrays that plain `foreach` fills from the same aggregates.
const fc = require('fast-check');
const { compileAndRun, COMPILERS, testWithD } = require('../support/compile');
const { Project } = require('../support/project');

const SEED = Number(process.env.SEED ?? 1);
const CASES = 120;

const PRELUDE = `import core.stdc.stdio : printf;
struct Span
{
    int front, end;
    bool empty() { return front >= end; }
    int back() { return end - 1; }
    void popFront() { ++front; }
    void popBack() { --end; }
}
struct Box { int[] items; int[] opSlice() { return items; } }
int[] numbers(int n) { int[] all; foreach (i; 0 .. n) all ~= 7 * i + n; return all; }
int[n] fixed(int n)() { int[n] all = numbers(n); return all; }
void note(long value) { printf(" %lld", value); }
`;

const text = (length, suffix) => `"${[...'aé€😀z'].slice(0, length).join('')}"${suffix}`;

/** `make` gives the aggregate. One that is `stored` is put in a variable first, and visited by `ref`. */
const KINDS = [
  { make: (n) => `numbers(${n})`, hasIndex: true },
  { make: (n) => `numbers(${n})`, hasIndex: true, stored: true },
  { make: (n) => `numbers(${n})`, hasIndex: true, type: 'long ' },
  { make: (n) => `fixed!${n + 1}`, hasIndex: true },
  { make: (n) => `fixed!${n + 1}`, hasIndex: true, stored: true },
  { make: (n) => `[${Array.from({ length: n + 1 }, (_, index) => 3 * index)}]`, hasIndex: true },
  { make: (n) => `Box(numbers(${n}))`, hasIndex: true },
  { make: (n) => `Box(numbers(${n}))`, hasIndex: true, stored: true },
  { make: (n) => text(n, 'c'), hasIndex: true },
  { make: (n) => text(n, 'c'), hasIndex: true, type: 'dchar ' },
  { make: (n) => text(n, 'w'), hasIndex: true, type: 'char ' },
  { make: (n) => text(n, 'd'), hasIndex: true, type: 'wchar ' },
  { make: (n) => `Span(2, ${n + 2})` },
  { make: (n) => `1 .. ${n}` },
  { make: (n) => `0 .. ${n}`, type: 'ubyte ' },
];

const subset = fc.uniqueArray(fc.nat(3), { minLength: 1, maxLength: 3 });
const jump = fc.record({
  period: fc.integer({ min: 2, max: 5 }),
  kind: fc.constantFrom(
    'advance',
    'advance',
    'advance',
    'continue',
    'continue outer',
    'break',
    'break outer',
    'mixin("break;")',
  ),
  targets: subset,
  isNested: fc.boolean(),
});
const jumps = fc.array(jump, { maxLength: 2 });
const head = fc.record({ kind: fc.constantFrom(...KINDS), length: fc.nat(5), wantsIndex: fc.boolean() });
const loops = fc.record({
  keyword: fc.constantFrom('foreach', 'foreach_reverse'),
  heads: fc.array(head, { minLength: 2, maxLength: 4 }),
  main: jumps,
  clauses: fc.array(fc.record({ members: subset, jumps }), { maxLength: 3 }),
});

const pick = (numbers, items) => [...new Set(numbers.map((number) => items[number % items.length]))];

/** The bodies of two functions that must print the same. */
function spellings({ keyword, heads: drawn, main, clauses }) {
  const heads = drawn.map(({ kind, length, wantsIndex }, k) => {
    const index = kind.hasIndex && wantsIndex ? [`i${k}`] : [];
    const aggregate = kind.stored ? `stored${k}` : kind.make(length);
    const header = `(${[...index, `${kind.stored ? 'ref ' : ''}${kind.type ?? ''}x${k}`].join(', ')}; ${aggregate})`;
    return { k, stored: kind.stored && kind.make(length), header, names: [...index, `x${k}`] };
  });
  const parts = [
    { own: heads, jumps: main },
    ...clauses.map((one) => ({ own: pick(one.members, heads), jumps: one.jumps })),
  ];
  const each = (items, write) => items.map(write).join(' ');
  const stored = heads.filter((head) => head.stored);
  const before = `int turn; ${each(stored, (head) => `auto stored${head.k} = ${head.stored};`)}`;
  const after = each(stored, ({ k }) => `foreach (x; stored${k}) note(x);`);
  const body = (part, read, write, leave) => {
    const exits = each(
      part.jumps,
      (one) => `if (turn % ${one.period} == 0) ${leave(one, pick(one.targets, part.own))}`,
    );
    const writes = each(
      part.own.filter((head) => head.stored),
      ({ k }) => `${write(k)} += 100;`,
    );
    const reads = each(part.own, ({ k, names }) => each(names, (name) => `note(${read(name, k)});`));
    return `++turn; ${reads} ${writes} ${exits} note(-1);`;
  };

  const parallel = parts.map((part, index) => {
    const leave = ({ kind, isNested }, targets) => {
      const statement = kind === 'advance' ? `continue ${targets.map(({ k }) => `x${k}`).join(', ')};` : `${kind};`;
      return isNested && statement.includes(' ') ? `foreach (_; 0 .. 2) ${statement}` : statement;
    };
    const names = part.own.flatMap((head) => head.names).join(', ');
    const header =
      index === 0 ? `outer: ${keyword} ${each(heads, (head) => head.header)}` : `continue ${keyword} (${names})`;
    return `${header} { ${body(
      part,
      (name) => name,
      (k) => `x${k}`,
      leave,
    )} }`;
  });

  const filled = heads.map(({ k, header, names, stored: isStored }) => {
    const lists = each(names, (name) => `${isStored && name[0] === 'x' ? 'int*' : 'long'}[] ${name}s;`);
    const appends = each(names, (name) => `${name}s ~= ${isStored && name[0] === 'x' ? '&' : ''}${name};`);
    return `size_t at${k}; ${lists} ${keyword} ${header} { ${appends} }`;
  });
  const indexed = parts.map((part) => {
    const advance = (targets) => each(targets, ({ k }) => `++at${k};`);
    const leave = ({ kind }, targets) => {
      return kind.includes('break')
        ? 'goto done;'
        : `{ ${advance(kind === 'advance' ? targets : part.own)} continue; }`;
    };
    const read = (name, k) => `${heads[k].stored && name[0] === 'x' ? '*' : ''}${name}s[at${k}]`;
    const condition = part.own.map(({ k }) => `at${k} < x${k}s.length`).join(' && ');
    return `while (${condition}) { ${body(part, read, (k) => read(`x${k}`, k), leave)} ${advance(part.own)} }`;
  });
  return [parallel, [...filled, ...indexed, 'done:']].map((lines) => [before, ...lines, after].join('\n    '));
}

testWithD(`generated parallel loops do what index loops do (seed ${SEED})`, () => {
  const samples = fc.sample(loops, { seed: SEED, numRuns: CASES }).map(spellings);
  const [parallel, plain] = [0, 1].map((version) => {
    const functions = samples.map((sample, index) => `void case${index}()\n{\n    ${sample[version]}\n}\n`);
    const calls = samples.map((_, index) => `    printf("${index}:"); case${index}(); printf("\\n");\n`);
    return new Project({ 'main.d': `${PRELUDE}\n${functions.join('\n')}\nvoid main()\n{\n${calls.join('')}}\n` });
  });
  expect(parallel.dmeta('fix', '--plugin', 'parallel-foreach')).toMatchObject({ status: 0 });
  for (const compiler of COMPILERS) {
    const expected = compileAndRun(plain, compiler).split('\n');
    expect(expected).toHaveLength(CASES + 1);
    expect(compileAndRun(parallel, compiler).split('\n')).toEqual(expected);
  }
});
