// What rewritten loops cost at run time. docs/performance.md has the method and the figures.
const fs = require('node:fs');
const path = require('node:path');
const { DMETA, run, scratchFolder } = require('./measure');

// Where a short loop happens to lie in memory can change its time by half, so each is built in several ways.
const BUILDS = {
  ldc2: [0, 4, 5, 6].map((bits) => ['-O2', '-of=program', `--align-all-nofallthru-blocks=${bits}`]),
  gdc: [1, 16, 32, 64].map((bytes) => ['-O2', '-o', 'program', `-falign-loops=${bytes}`, `-falign-jumps=${bytes}`]),
};

/** For each loop, its best time when rewritten, over the best time of the plain one. */
function ratios(compiler, phobos) {
  const dir = scratchFolder();
  fs.copyFileSync(path.join(__dirname, 'loops.d'), path.join(dir, 'loops.d'));
  fs.writeFileSync(path.join(dir, '.dmetarc'), `plugins: [[foreach-reverse, {phobos: ${phobos}}], parallel-foreach]`);
  run([process.execPath, DMETA, 'fix'], dir);
  const files = fs.readdirSync(dir, { recursive: true }).filter((name) => name.endsWith('.d'));
  const results = BUILDS[compiler].flatMap((flags) => {
    run([compiler, ...flags, ...files], dir);
    return run(['./program'], dir)
      .stdout.trim()
      .split('\n')
      .map((line) => line.split(' '));
  });
  const best = (name, column) =>
    Math.min(...results.filter(([loop]) => loop === name).map((result) => Number(result[column])));
  return new Map(results.map(([name]) => [name, (best(name, 2) / best(name, 1)).toFixed(2)]));
}

const columns = [ratios('ldc2', true), ratios('gdc', true), ratios('gdc', false)];
console.log('| Loop | LDC | GDC | GDC, `phobos: false` |\n|---|---|---|---|');
for (const name of columns[0].keys())
  console.log(`| ${name} | ${columns.map((column) => column.get(name)).join(' | ')} |`);
