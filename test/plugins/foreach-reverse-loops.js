// Generates valid `foreach_reverse` loops, each in a function that returns a trace of what the loop did.
const fc = require('fast-check');

const PRELUDE = `import std.conv : text;
import std.meta : AliasSeq;
import std.typecons : Tuple, tuple;

string show(T)(auto ref T v)
{
    static if (is(T : const dchar) && !is(T : const bool)) return text(cast(uint) v);
    else static if (is(typeof(v.n))) return text("#", v.n);
    else return text(v);
}

enum Level { low, mid, high, top }
enum Word : string { hello = "h\\u00e9llo" }
struct Cell { int n; }
struct Pinned { int n; @disable this(this); }
struct BackOnly
{
    int[] items;
    bool empty() const { return items.length == 0; }
    ref int back() { return items[$ - 1]; }
    void popBack() { items = items[0 .. $ - 1]; }
}
struct Counter
{
    int back;
    bool empty() const { return back <= 0; }
    void popBack() { back--; }
}
struct Pairs
{
    int left;
    bool empty() const { return left == 0; }
    auto back() const { return tuple(left, left * 1.5); }
    void popBack() { left--; }
}
struct Bag { int[] items; inout(int)[] opSlice() inout { return items; } }
struct Inline { int[3] items; int[] opIndex() return { return items[]; } }
struct SliceWins { BackOnly range; enum empty = true; int back; void popBack() {} BackOnly opSlice() { return range; } }
struct Wraps { int[] items; alias items this; }
struct WrapsRange { BackOnly range; alias range this; }
struct Visitor
{
    int[3] items;
    int opApplyReverse(scope int delegate(ref int) visit)
    {
        foreach (i; 0 .. 3) if (auto stop = visit(items[2 - i])) return stop;
        return 0;
    }
    int opApplyReverse(scope int delegate(string, ref int) visit) { return visit("key", items[1]); }
    int opApplyReverse(scope int delegate(long) visit) const { return visit(-1); }
}
class Base { protected int opApplyReverse(scope int delegate(int) visit) { return visit(1); } }
class Derived : Base { protected override int opApplyReverse(scope int delegate(int) visit) { return visit(8) || visit(9); } }
struct Record { int a; long b; short c; }
T same(T)(T value) { return value; }
`;

const numbers = fc.array(fc.integer({ min: 1, max: 99 }), { maxLength: 4 });
const some = fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 1, maxLength: 4 });
const characters = fc
  .array(fc.constantFrom('a', 'z', '\\u00e9', '\\u20ac', '\\U0001F600'), { maxLength: 4 })
  .map((list) => list.join(''));
const INTS = ['', '', 'const ', 'int ', 'long ', 'immutable ', 'ref ', 'ref ', 'ref int ', 'ref const '];
const READ_ONLY = ['', 'const ', 'long ', 'ref '];
const CHARS = ['', 'char ', 'wchar ', 'dchar ', 'immutable dchar ', 'const(wchar) '];
const INDEXES = ['', '', 'i, ', 'size_t i, '];

/** `setup` declares `a`; `after` shows what the loop left in it. */
function aggregate(
  setup,
  variables,
  { over = 'a', indexes = INDEXES, after = '""', writable = true, generic = true, ctfe = true } = {},
) {
  return fc.record({
    setup: typeof setup === 'string' ? fc.constant(setup) : setup,
    over: typeof over === 'string' ? fc.constant(over) : over,
    variable: fc.constantFrom(...variables),
    index: fc.constantFrom(...indexes),
    context: fc.constantFrom('plain', ...(generic ? ['generic'] : [])),
    rest: fc.constant({ after, writable, ctfe }),
  });
}

const one = { indexes: [''] };
const fixed = { writable: false };
const sequence = { generic: false, writable: false };

const bound = fc.tuple(
  fc.constantFrom('int', 'uint', 'long', 'size_t', 'ubyte', 'short', 'const int', 'immutable size_t', 'char', 'double'),
  fc.nat(5),
);

const aggregates = fc.oneof(
  aggregate(
    numbers.map((list) => `int[] a = [${list}];`),
    INTS,
    { after: 'a' },
  ),
  aggregate(
    numbers.map((list) => `const int[] a = [${list}];`),
    READ_ONLY,
    fixed,
  ),
  aggregate(
    some.map((list) => `int[${list.length}] a = [${list}];`),
    INTS,
    { after: 'a', indexes: [...INDEXES, 'ubyte i, '], generic: false },
  ),
  aggregate(
    some.map((list) => `int[${list.length}] a = [${list}];`),
    INTS,
    { after: 'a' },
  ),
  // At compile time the keyword itself is wrong here: it writes through to `a`.
  aggregate(
    some.map((list) => `int[${list.length}] a = [${list}];`),
    INTS,
    { over: 'same(a)', after: 'a', ctfe: false },
  ),
  aggregate(
    some.map((list) => `auto a = [${list}];`),
    INTS,
    { over: fc.constantFrom('a[1 .. $]', 'a ~ 7', 'a.dup', 'a.length > 2 ? a : null'), after: 'a' },
  ),
  aggregate('', ['', 'ubyte ', 'double ', 'ref '], { over: some.map((list) => `[${list}]`), generic: false }),
  aggregate(
    some.map((list) => `enum a = [${list}];`),
    ['', 'long '],
  ),
  aggregate('auto a = [Cell(1), Cell(2)];', ['', 'ref ', 'Cell ', 'const '], fixed),
  aggregate('auto a = new Pinned[2]; a[1].n = 4;', ['ref '], fixed),
  aggregate('auto a = [Level.low, Level.top];', ['', 'int ', 'ref '], fixed),
  aggregate('auto a = ["x", "yz"];', ['', 'string ', 'const(char)[] '], fixed),
  ...['', 'w', 'd'].map((suffix) =>
    aggregate(
      characters.map((word) => `auto a = "${word}"${suffix};`),
      CHARS,
      fixed,
    ),
  ),
  aggregate(
    characters.map((word) => `char[] a = "${word}".dup;`),
    ['', 'ref ', 'dchar '],
    { after: 'cast(ubyte[]) a' },
  ),
  aggregate('auto a = Word.hello;', ['', 'dchar '], fixed),
  aggregate(
    numbers.map((list) => `auto a = BackOnly([${list}]);`),
    INTS,
    { ...one, after: 'a.items' },
  ),
  aggregate('auto a = Counter(3);', ['', 'long '], { ...one, after: 'a.back' }),
  aggregate('auto a = Pairs(3);', ['', 'double '], { ...fixed, indexes: ['i, '] }),
  aggregate(
    numbers.map((list) => `auto a = Bag([${list}]);`),
    INTS,
    { over: fc.constantFrom('a', 'same(a)'), after: 'a.items' },
  ),
  aggregate('auto a = Inline([4, 5, 6]);', INTS, { over: fc.constantFrom('a', 'same(a)'), after: 'a.items' }),
  aggregate('auto a = SliceWins(BackOnly([1, 2]));', INTS, { ...one, after: 'a.range.items' }),
  aggregate('auto a = Wraps([1, 2, 3]);', INTS, { after: 'a.items' }),
  aggregate('auto a = WrapsRange(BackOnly([1, 2]));', INTS, {
    ...one,
    over: fc.constantFrom('a', 'same(a)'),
    after: 'a.range.items',
  }),
  aggregate('auto a = Visitor([1, 2, 3]);', ['', 'ref ', 'ref int '], {
    over: fc.constantFrom('a', 'same(a)'),
    indexes: ['', 'i, '],
    after: 'a.items',
  }),
  aggregate('const a = Visitor([1, 2, 3]);', ['', 'long '], { ...one, ...fixed }),
  aggregate('Base a = new Derived;', ['', 'int '], { ...one, ...fixed }),
  aggregate('auto a = tuple(1, 2L, 3);', ['', 'ref '], {
    ...one,
    over: fc.constantFrom('a', 'same(a)'),
    after: 'a[0], a[1]',
    ctfe: false,
  }),
  aggregate('auto a = tuple(1, 2L, 3);', ['', 'ref '], { over: 'a.expand', after: 'a[0], a[1]', generic: false }),
  aggregate('auto a = Record(1, 2, 3);', ['', 'ref ', 'long '], { over: 'a.tupleof', after: 'a', generic: false }),
  aggregate(
    numbers.map((list) => `alias a = AliasSeq!(${list});`),
    ['', 'long '],
    sequence,
  ),
  aggregate('alias a = AliasSeq!("one string");', [''], sequence),
  aggregate('AliasSeq!(int, long, short) a; a[1] = 5;', ['', 'ref '], {
    over: fc.constantFrom('a', 'a[1 .. $]'),
    after: 'a',
    generic: false,
  }),
  aggregate('', [''], { ...sequence, over: '__traits(allMembers, Record)' }),
  ...[0, 1, 2].map(() =>
    aggregate(
      fc.tuple(bound, bound).map(([low, high]) => `${low[0]} lo = ${low[1] >> 1}; ${high[0]} hi = ${high[1]};`),
      ['', '', 'double '],
      {
        ...one,
        ...fixed,
        generic: false,
        over: fc.constantFrom('lo .. hi', '0 .. hi', 'lo..hi + 1', 'same(lo) .. 4'),
      },
    ),
  ),
  aggregate('int hi = 6;', ['ref ', 'ref long ', 'size_t ', 'const '], { ...one, over: '0 .. hi', generic: false }),
  aggregate('', ['ubyte ', 'ref int ', ''], {
    ...one,
    over: fc.constantFrom('250 .. 256', "'a' .. 'e'", '3 .. 1'),
    generic: false,
  }),
  aggregate('', [''], {
    ...one,
    ...fixed,
    over: fc.constantFrom('Level.low .. Level.top', '0.5 .. 3.0', '-2 .. 1'),
    generic: false,
  }),
);

const jumps = fc.constantFrom(
  '',
  '',
  'break;',
  'continue;',
  'return log;',
  'goto done;',
  'break outer;',
  'continue outer;',
);

const loops = fc.tuple(aggregates, jumps, fc.integer({ min: 1, max: 3 })).map(([site, jump, turn]) => (name) => {
  const { setup, over, variable, index, context, rest } = site;
  const isInterval = /\.\./.test(over.replace(/\[.*\]/, ''));
  const writes = rest.writable && variable.startsWith('ref') && !variable.includes('const');
  const isGeneric = context === 'generic';
  const loop = `string log;
    int turns;
    outer: foreach (round; 0 .. 2)
        foreach_reverse (${index}${variable}v; ${isGeneric ? 'aggregate' : over})
        {
            log ~= text(${index ? 'i, typeof(i).stringof, ' : ''}"=", show(v), typeof(v).stringof, " ");
            ${writes ? (isInterval ? 'v--;' : 'v += 1;') : ''}
            if (++turns == ${turn}) { ${jump} }
            log ~= ";";
        }
done:`;
  const body = isGeneric
    ? `static string run(A)(auto ref A aggregate) { ${loop} return log; }\n    ${setup}\n    const log = run(${over});`
    : `${setup}\n    ${loop}`;
  const atCompileTime =
    rest.ctfe && !/Visitor|Derived|wchar|dchar|Inline/.test(setup + variable)
      ? `enum early${name} = loop${name}();`
      : `enum early${name} = "";`;
  return `string loop${name}()\n{\n    ${body}\n    return text(log, "| ", ${rest.after});\n}\n${atCompileTime}\n`;
});

/** A program of `count` loops, which prints each one's trace from run time and from compile time. */
function program(seed, count) {
  const functions = fc.sample(loops, { seed, numRuns: count }).map((make, index) => make(index));
  const calls = functions.map((_, index) => `    writeln(${index}, ": ", loop${index}(), " ", early${index});\n`);
  return `${PRELUDE}\n${functions.join('\n')}\nvoid main()\n{\n    import std.stdio : writeln;\n${calls.join('')}}\n`;
}

module.exports = { program };
