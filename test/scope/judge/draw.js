const fc = require('fast-check');

const NAMES = ['x', 'y', 'z', 'f', 'g'];
const TYPES = `int long ubyte double bool dchar string wstring int[] long[] string[] const(int)[] double[3] int[string]
  char* Color Callable Factory size_t`.split(/\s+/);
const TEMPLATES = ['Box', 'Box', 'Wrapper', 'Range', 'Visited', 'Table', 'Same', 'ArrayOf', 'Pick'];
const CONDITIONS = ['version (A)', 'version (B)', 'static if (isA)', 'static if (!isB)'];
const BATCH = 4096;

/** Draws the small parts of a program from a seed, and knows what the program has declared so far. */
class Draw {
  modules = [];
  aggregates = [];
  mixins = [];
  /** The packages around the module being written. */
  packages = [];
  #numbers = [];
  #batches = 0;
  #names = 0;

  constructor(seed) {
    this.seed = seed;
    this.root = `p${seed}`;
  }

  between(least, most) {
    if (this.#numbers.length === 0) {
      const seed = this.seed * 1000 + this.#batches++;
      this.#numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: BATCH });
    }
    return least + (this.#numbers.pop() % (most - least + 1));
  }

  chance(probability) {
    return this.between(0, 999) < probability * 1000;
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  some(items, count) {
    const left = [...items];
    return Array.from({ length: count }, () => left.splice(this.between(0, left.length - 1), 1)[0]);
  }

  fresh(prefix) {
    return `${prefix}${++this.#names}`;
  }

  type(aggregateChance = 0.25) {
    if (this.aggregates.length > 0 && this.chance(aggregateChance)) {
      return this.pick(this.aggregates) + this.pick(['', '', '', '', '[]', '*']);
    }
    if (this.chance(0.7)) return this.pick(TYPES);
    if (this.chance(0.1)) return `Choose!(isA, ${this.type()})`;
    return `${this.pick(TEMPLATES)}!(${this.type(aggregateChance)})`;
  }

  variable(name) {
    if (this.chance(0.6)) return `${this.type()} ${name};`;
    return this.pick([
      `${this.pick(['const', 'immutable', 'shared', 'static'])} ${this.type()} ${name} = void;`,
      `enum ${name} = ${this.pick(['1', '"text"', '[1, 2]', '2.5', "'c'", 'Color.red'])};`,
      `alias ${name} = ${this.type()};`,
      `alias ${name} = Seq!(int, string);`,
      `Seq!(${this.pick(['long', 'int, string'])}) ${name};`,
    ]);
  }

  mixin() {
    return `mixin ${this.pick(this.mixins)}!(${this.type()})${this.chance(0.2) ? ` ${this.fresh('named')}` : ''};`;
  }

  /** A selective import declares a name, which it takes out of `free`. */
  import(free) {
    if (this.modules.length === 0) return `import ${this.root}.common;`;
    const { name, offered } = this.pick(this.modules);
    if (free.length > 0 && offered.length > 0 && this.chance(0.3)) {
      const original = this.pick(offered);
      const local = free.includes(original) && this.chance(0.6) ? original : this.pick(free);
      free.splice(free.indexOf(local), 1);
      return `import ${name} : ${local === original ? local : `${local} = ${original}`};`;
    }
    if (this.chance(0.75)) return `import ${name};`;
    return this.chance(0.5) ? `static import ${name};` : `import ${(this.renamed = this.fresh('renamed'))} = ${name};`;
  }

  /** Sometimes puts declarations under a condition. */
  maybe(text) {
    return this.chance(0.25) ? `${this.pick(CONDITIONS)} {\n${text}\n}` : text;
  }

  /** As `maybe`, but it may also add an `else` with `other()`, or use a string mixin. */
  disguised(text, other) {
    if (this.chance(0.05)) return `mixin(q{${text}});`;
    return this.chance(0.12) ? `${this.pick(CONDITIONS)} {\n${text}\n} else {\n${other()}\n}` : this.maybe(text);
  }
}

module.exports = { Draw, NAMES };
