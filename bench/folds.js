// What tuple-fold's output costs the compilers, beside Phobos. docs/performance.md has the method and the figures.
const fs = require('node:fs');
const path = require('node:path');
const { DMETA, measureInTurn, run, scratchFolder } = require('./measure');

const RUNS = 15;
const COMPILERS = { ldc2: ['-o-'], gdc: ['-fsyntax-only'] };
const dir = scratchFolder();

const HEAD = 'import std.meta;\nenum plus3(int n) = n + 3;\nenum isNatural(int n) = n >= 0;\n';
const WORK = {
  map: {
    library: 'alias Work(Items...) = staticMap!(plus3, Items);',
    dots: 'alias Work(Items...) = (Items + 3)...;',
    check: (input, last) => `static assert(Work!${input}[$ - 1] == ${last + 3});`,
  },
  fold: {
    library: 'enum Work(Items...) = allSatisfy!(isNatural, Items);',
    dots: 'enum Work(Items...) = isNatural!Items && ...;',
    check: (input) => `static assert(Work!${input});`,
  },
};

/** `count` different sequences, each of `length` integers. */
function inputs(count, length) {
  return Array.from({ length: count }, (_, index) => {
    const numbers = Array.from({ length }, (_, offset) => index * length + offset);
    return { name: `In${index}`, declaration: `alias In${index} = AliasSeq!(${numbers});`, last: numbers.at(-1) };
  });
}

function measure(compiler, sources) {
  sources.forEach((source, index) => fs.writeFileSync(path.join(dir, `p${index}.d`), source));
  run([process.execPath, DMETA, 'fix', '--no-config', '--plugin', 'tuple-fold'], dir);
  return measureInTurn(
    sources.map((_, index) => [compiler, ...COMPILERS[compiler], `p${index}.d`]),
    dir,
    RUNS,
  );
}

console.log('| Compiler | Work | Sequences | Phobos | `...` | Time ratio |\n|---|---|---|---|---|---|');
for (const compiler of Object.keys(COMPILERS)) {
  for (const [name, { library, dots, check }] of Object.entries(WORK)) {
    for (const [count, length] of [
      [1, 4096],
      [1, 16_384],
      [2000, 4],
    ]) {
      const sequences = inputs(count, length);
      const head = HEAD + sequences.map(({ declaration }) => declaration).join('\n');
      const checks = sequences.map((input) => check(input.name, input.last)).join('\n');
      const [startUp, ...rest] = measure(compiler, [
        head,
        `${head}\n${library}\n${checks}`,
        `${head}\n${dots}\n${checks}`,
      ]);
      const [theirs, ours] = rest.map(({ ms, mb }) => ({ ms: ms - startUp.ms, mb: mb - startUp.mb }));
      const show = ({ ms, mb }) => `${ms.toFixed(0)} ms, ${mb.toFixed(0)} MB`;
      console.log(
        `| ${compiler} | ${name} | ${count} of ${length} | ${show(theirs)} | ${show(ours)} | ${(ours.ms / theirs.ms).toFixed(2)} |`,
      );
    }
  }
}
