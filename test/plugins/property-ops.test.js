const fc = require('fast-check');
const { compileAndRun, COMPILERS, testWithD } = require('../support/compile');
const { testFixtures } = require('../support/fixture');
const { Project } = require('../support/project');

describe('property-ops', () => testFixtures('property-ops'));

const SEED = Number(process.env.SEED ?? 1);
const CASES = 250;

const INTEGRAL = ['+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '<<=', '>>=', '>>>=', '++', '--'];
const NUMBERS = ['3', 'two', 'two + 1', 'number()', 'number', 'Counted(2).n', 'counted', 'other.whole++ % 2 + 1'];

/** Each becomes a field in one program, and a getter with a setter in the other. */
const MEMBERS = [
  { type: 'int', name: 'whole', start: '77', operators: INTEGRAL, operands: NUMBERS },
  { type: 'ubyte', name: 'small', start: '254', operators: INTEGRAL, operands: NUMBERS },
  { type: 'long', name: 'wide', start: '-9', operators: INTEGRAL, operands: NUMBERS },
  {
    type: 'double',
    name: 'part',
    start: '1.5',
    operators: ['+=', '*=', '/=', '++', '--'],
    operands: [...NUMBERS, '0.25'],
  },
  { type: 'string', name: 'text', start: '"a"', operators: ['~='], operands: ['"bc"', "'d'", "dchar('é')", 'word()'] },
  {
    type: 'long[]',
    name: 'list',
    start: 'null',
    operators: ['~='],
    operands: ['1', '[1, 2]', '[number(), 2]', 'number()'],
  },
  {
    type: 'Counted[]',
    name: 'items',
    start: 'null',
    operators: ['~='],
    operands: ['counted', '[counted, counted]', 'Counted(3)', 'fresh()', 'fresh'],
  },
];
const OBJECTS = [
  'local',
  'held',
  'pointer',
  'byRef(local)',
  'handle(held)',
  'pair[index++]',
  '(number() ? &local : &other)',
  'made().inner',
];
const USES = [
  (update) => `${update};`,
  (update) => `note(${update});`,
  (update) => `if (number()) ${update}; else assert(false);`,
  (update) => `for (int turn; turn < 2; ${update}) turn++;`,
  (update) => `number() > 5 || (${update});`,
];

const updates = fc.constantFrom(...MEMBERS).chain(({ name, operators, operands }) =>
  fc
    .tuple(...[OBJECTS, operators, operands, USES, [true, false]].map((choices) => fc.constantFrom(...choices)))
    .map(([object, operator, operand, use, isPrefix]) => {
      const target = `${object}.${name}`;
      if (operator.endsWith('=')) return use(`${target} ${operator} ${operand}`);
      return use(isPrefix ? operator + target : target + operator);
    }),
);

function program(cases, hasProperties) {
  const members = MEMBERS.map(({ type, name, start }) => {
    const accessors = hasProperties
      ? `${type} ${name}() { gets++; return ${name}_; } void ${name}(${type} to) { sets++; ${name}_ = to; }`
      : `alias ${name} = ${name}_;`;
    return `${type} ${name}_ = ${start}; ${accessors}`;
  }).join('\n    ');
  const show = `void show() { ${MEMBERS.map(({ name }) => `note(${name}_);`).join(' ')} }`;
  const functions = cases.map(
    (statements, index) => `void case${index}()
{
    Value local, other; Value[4] pair; size_t index; int two = 2;
    auto counted = Counted(1); Handle held = shared_ = new Handle; Value* pointer = &local;
    ${statements.map((statement) => `index %= 2; ${statement}`).join('\n    ')}
    local.show(); other.show(); held.show(); pair[0].show(); pair[1].show(); pair[2].show(); note(index);
}`,
  );
  return `import core.memory : GC;
import core.stdc.stdio : printf;
int gets, sets;
Handle shared_;
void note(double value) { printf(" %.17g", value); }
void note(T)(T[] values) { printf(" ["); foreach (ref value; values) note(value); printf("]"); }
void note(ref Counted value) { note(value.n); }
struct Counted { int n; alias n this; this(this) { printf(" copy"); } ~this() { printf(" drop"); } }
struct Value { ${members} ${show} this(this) { printf(" copy-value"); } }
class Handle { ${members} ${show} }
struct Guard { Handle inner; this(this) { printf(" copy-guard"); } ~this() { inner.show(); } }
int number() { printf(" number"); shared_.wide_ += 10; return 2; }
string word() { printf(" word"); shared_.text_ ~= "!"; return "xy"; }
ref Value byRef(return ref Value value) { printf(" byRef"); return value; }
Handle handle(Handle value) { printf(" handle"); return value; }
Counted fresh() { printf(" fresh"); shared_.items_ ~= Counted(4); return Counted(5); }
Guard made() { printf(" made"); return Guard(shared_); }
${functions.join('\n')}
void main()
{
    GC.disable();
    ${cases.map((_, index) => `printf("${index}:"); case${index}(); printf("\\n");`).join('\n    ')}
    assert(gets == sets && (gets > ${CASES}) == ${hasProperties});
}
`;
}

testWithD(`generated updates do to a property what they do to a field (seed ${SEED})`, () => {
  const cases = fc.sample(fc.array(updates, { minLength: 1, maxLength: 3 }), { seed: SEED, numRuns: CASES });
  const [properties, fields] = [true, false].map((has) => new Project({ 'main.d': program(cases, has) }));
  expect(properties.dmeta('fix', '--plugin', 'property-ops')).toMatchObject({ status: 0 });
  // What follows the last case is the collector's clean-up, in no fixed order.
  const traces = (project, compiler) =>
    compileAndRun(project, compiler)
      .split('\n')
      .slice(0, CASES)
      .map((trace, index) => `${cases[index].join(' ')} ${trace}`);
  // For a field, D leaves the order of the two sides open. LDC takes the object first, and GDC at times the right side.
  const expected = traces(fields, 'ldc2');
  for (const compiler of COMPILERS) expect(traces(properties, compiler)).toEqual(expected);
});
