// What rewritten loops cost at run time. docs/performance.md has the method and the figures.
const fs = require('node:fs');
const path = require('node:path');
const { DMETA, run, scratchFolder } = require('./measure');

// Where a short loop happens to lie in memory can change its time by half, so each is built in several ways.
const BUILDS = {
  ldc2: [0, 4, 5, 6].map((bits) => ['-O2', '-of=program', `--align-all-nofallthru-blocks=${bits}`]),
  gdc: [1, 16, 32, 64].flatMap((bytes) =>
    ['loops', 'jumps', 'labels'].map((what) => [
      '-O2',
      '-o',
      'program',
      '-falign-functions=64',
      `-falign-${what}=${bytes}`,
    ]),
  ),
};

/** For each loop, its best time when rewritten, over the best time of the plain one. */
function ratios(compiler, phobos, extraFlags = []) {
  const dir = scratchFolder();
  fs.copyFileSync(path.join(__dirname, 'loops.d'), path.join(dir, 'loops.d'));
  fs.writeFileSync(path.join(dir, '.dmetarc'), `plugins: [[foreach-reverse, {phobos: ${phobos}}], parallel-foreach]`);
  run([process.execPath, DMETA, 'fix'], dir);
  const files = fs.readdirSync(dir, { recursive: true }).filter((name) => name.endsWith('.d'));
  const results = BUILDS[compiler].flatMap((flags) => {
    run([compiler, ...flags, ...extraFlags, ...files], dir);
    return run(['./program'], dir)
      .stdout.trim()
      .split('\n')
      .map((line) => line.split(' '));
  });
  const best = (name, column) =>
    Math.min(...results.filter(([loop]) => loop === name).map((result) => Number(result[column])));
  return new Map(results.map(([name]) => [name, (best(name, 2) / best(name, 1)).toFixed(2)]));
}

const COLUMNS = {
  LDC: ratios('ldc2', true),
  'LDC, `phobos: false`': ratios('ldc2', false),
  GDC: ratios('gdc', true),
  'GDC, `phobos: false`': ratios('gdc', false),
  'GDC, `-fno-weak-templates`': ratios('gdc', true, ['-fno-weak-templates']),
};
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
row('Loop', ...Object.keys(COLUMNS));
row('---', ...Object.keys(COLUMNS).map(() => '---'));
for (const name of COLUMNS.LDC.keys()) row(name, ...Object.values(COLUMNS).map((column) => column.get(name)));
