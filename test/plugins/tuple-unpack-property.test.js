// Random patterns, each beside the indexing that it stands for. Both print every evaluation, copy and destructor call.
const fc = require('fast-check');
const { compileAndRun, COMPILERS, testWithD } = require('../support/compile');
const { Project } = require('../support/project');

const SEED = Number(process.env.SEED ?? 1);
const CASES = 150;

const PRELUDE = `import core.stdc.stdio : printf;
struct Item
{
    int id;
    this(this) { printf(" copy%d", id); }
    ~this() { printf(" drop%d", id); }
}
struct Pack(T...) { T items; alias items this; }
T evaluated(T)(lazy T value) { printf(" evaluate"); return value; }
ref T found(T)(return ref T value) { printf(" find"); return value; }
void show(T)(auto ref T value)
{
    static if (is(typeof(value.items))) foreach (ref item; value.items) show(item);
    else static if (is(typeof(value.id))) printf(" item%d", value.id);
    else printf(" %d", cast(int) value);
}
void see(T)(ref T value) { printf(" %s", (T.stringof ~ "\\0").ptr); show(value); }
struct Once(T)
{
    T* all;
    bool empty;
    ref T front() { printf(" front"); return *all; }
    void popFront() { empty = true; }
}
struct Applied(T)
{
    T* all;
    int opApply(scope int delegate(ref T) visit) { printf(" apply"); return visit(*all); }
}
`;

const leaf = fc.record({
  type: fc.constantFrom('Item', 'Item', 'int'),
  storage: fc.constantFrom('', '', '', 'const', 'ref', 'typed'),
});
const { tuple } = fc.letrec((tie) => ({
  tuple: fc.record({
    parts: fc.array(fc.oneof({ maxDepth: 2 }, { arbitrary: leaf, weight: 3 }, { arbitrary: tie('tuple'), weight: 1 }), {
      minLength: 1,
      maxLength: 3,
    }),
    storage: fc.constantFrom('', '', '', '', 'const', 'whole'),
  }),
}));

/** A declaration from `source`. Indexing by hand needs a variable for the tuple, unless `source` names one. */
const declaration = (source, isVariable) => ({
  takesRef: !source.startsWith('evaluated'),
  unpacked: ({ pattern, body }) => `${pattern.startsWith('const') ? '' : 'auto '}${pattern} = ${source}; ${body}`,
  indexed: ({ ref, indexing }) => {
    if (isVariable) return indexing(source);
    return ref ? `auto all = &${source}; ${indexing('(*all)')}` : `auto all = ${source}; ${indexing('all')}`;
  },
});
const head = (write) => ({
  takesRef: true,
  unpacked: ({ pattern, body }) => write(pattern, body),
  indexed: ({ ref, outer, indexing }) => write(`${outer} ${ref} all`, indexing('all')),
});
const FORMS = [
  declaration('stored', true),
  declaration('list[0]', true),
  declaration('evaluated(stored)', false),
  declaration('found(stored)', false),
  { ...declaration('stored.found', false), indexed: declaration('found(stored)', false).indexed },
  { ...declaration('once.front', false), indexed: declaration('once.front()', false).indexed },
  head((variable, body) => `foreach (${variable}; found(list)) { ${body} }`),
  head((variable, body) => `foreach_reverse (i, ${variable}; list) { ${body} show(i); }`),
  head((variable, body) => `foreach (${variable}; Once!T(&stored)) { ${body} }`),
  head((variable, body) => `foreach (${variable}; Applied!T(&stored)) { ${body} }`),
  head((variable, body) => `alias f = (${variable}) { ${body} }; f(found(stored));`),
  { ...head((variable, body) => `alias f = (${variable}) { ${body} }; f(evaluated(stored));`), takesRef: false },
];

/** The bodies of two functions that must print the same. */
function spellings([shape, form]) {
  let ids = 0;
  const typeOf = ({ type, parts }) => type ?? `Pack!(${parts.map(typeOf)})`;
  const valueOf = (part) =>
    part.parts ? `${typeOf(part)}(${part.parts.map(valueOf)})` : part.type === 'Item' ? `Item(${++ids})` : `${++ids}`;

  const variables = [];
  const patternOf = (part, path, inConst) => {
    const isConst = inConst || part.storage === 'const';
    const prefix = part.storage === 'const' && !inConst ? 'const ' : '';
    if (part.parts && (part.storage !== 'whole' || path === '')) {
      const items = part.parts.map((inner, index) => patternOf(inner, `${path}[${index}]`, isConst));
      return `${prefix}(${items.join(', ')}${items.length === 1 ? ',' : ''})`;
    }
    const name = `v${variables.length}`;
    const isRef = part.storage === 'ref' && form.takesRef && !isConst;
    const type = part.storage === 'typed' ? part.type.replace('int', 'long') : '';
    variables.push({
      name,
      path,
      isRef,
      isConst,
      type,
      change: part.parts ? '' : part.type === 'Item' ? '.id += 100' : ' += 100',
    });
    return `${prefix}${isRef ? 'ref ' : ''}${type} ${name}`;
  };
  const pattern = patternOf(shape, '', false);
  const uses = (spell) =>
    variables
      .map((one) => `${one.change && !one.isConst ? `${spell(one)}${one.change};` : ''} see(${spell(one)});`)
      .join(' ');
  const indexing = (all) => {
    const declared = variables
      .filter(({ isRef }) => !isRef)
      .map(
        ({ name, path, isConst, type }) => `${isConst ? 'const' : type ? '' : 'auto'} ${type} ${name} = ${all}${path};`,
      );
    return `${declared.join(' ')} ${uses(({ name, path, isRef }) => (isRef ? all + path : name))}`;
  };
  const parts = {
    pattern,
    body: uses(({ name }) => name),
    ref: variables.some(({ isRef }) => isRef) ? 'ref' : '',
    outer: shape.storage === 'const' ? 'const' : '',
    indexing,
  };
  const before = `alias T = ${typeOf(shape)}; T stored = ${valueOf(shape)}; T[2] list = [${valueOf(shape)}, ${valueOf(shape)}]; auto once = Once!T(&stored);`;
  return [form.unpacked, form.indexed].map(
    (write) =>
      `${before}\n    {\n        ${write(parts)}\n    }\n    printf(" |"); show(stored); show(list[0]); show(list[1]);`,
  );
}

testWithD(`generated patterns evaluate, copy and destroy as indexing does (seed ${SEED})`, () => {
  const samples = fc.sample(fc.tuple(tuple, fc.constantFrom(...FORMS)), { seed: SEED, numRuns: CASES }).map(spellings);
  const [unpacked, indexed] = [0, 1].map((version) => {
    const functions = samples.map((sample, index) => `void case${index}()\n{\n    ${sample[version]}\n}\n`);
    const calls = samples.map((_, index) => `    printf("${index}:"); case${index}(); printf("\\n");\n`);
    return new Project({ 'main.d': `${PRELUDE}\n${functions.join('\n')}\nvoid main()\n{\n${calls.join('')}}\n` });
  });
  expect(unpacked.dmeta('fix', '--plugin', 'tuple-unpack')).toMatchObject({ status: 0 });
  for (const compiler of COMPILERS) {
    const expected = compileAndRun(indexed, compiler);
    for (const event of ['evaluate', 'copy', 'drop']) expect(expected).toContain(event);
    expect(expected.split('\n')).toHaveLength(CASES + 1);
    expect(compileAndRun(unpacked, compiler).split('\n')).toEqual(expected.split('\n'));
  }
});
