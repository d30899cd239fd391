// What rewritten loops cost at run time. docs/performance.md has the method and the figures.
const fs = require('node:fs');
const path = require('node:path');
const { DMETA, run, scratchFolder } = require('./measure');

// Where a short loop happens to lie in memory can change its time by half, so each is built in several ways.
const BUILDS = {
  ldc2: [0, 4, 5, 6].map((bits) => ['-O2', '-of=program', `--align-all-nofallthru-blocks=${bits}`]),
  gdc: [1, 16, 32, 64].map((bytes) => ['-O2', '-o', 'program', `-falign-loops=${bytes}`, `-falign-jumps=${bytes}`]),
};

const dir = scratchFolder();
fs.copyFileSync(path.join(__dirname, 'loops.d'), path.join(dir, 'loops.d'));
run([process.execPath, DMETA, 'fix', '--no-config', '--plugin', 'foreach-reverse', '--plugin', 'parallel-foreach'], dir);
const files = fs.readdirSync(dir, { recursive: true }).filter((name) => name.endsWith('.d'));

const rows = new Map();
for (const [compiler, builds] of Object.entries(BUILDS)) {
  const results = builds.flatMap((flags) => {
    run([compiler, ...flags, ...files], dir);
    return run(['./program'], dir).stdout.trim().split('\n').map((line) => line.split(' '));
  });
  for (const name of new Set(results.map(([loop]) => loop))) {
    const best = (column) => Math.min(...results.filter(([loop]) => loop === name).map((result) => Number(result[column])));
    rows.set(name, [...(rows.get(name) ?? []), (best(2) / best(1)).toFixed(2)]);
  }
}
console.log(`| Loop | ${Object.keys(BUILDS).join(' | ')} |\n|---|---|---|`);
for (const [name, ratios] of rows) console.log(`| ${name} | ${ratios.join(' | ')} |`);
