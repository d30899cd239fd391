// Has LDC confirm name lookup's answers about generated programs and about Phobos. Exits with 1 if one is wrong.
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { Draw } = require('../test/scope/judge/draw');
const { libraryFolder, tryCases, tryLibraryModule, tryPrograms } = require('../test/scope/judge/rounds');
const { Project } = require('../test/support/project');

const USAGE = 'usage: npm run judge -- [--seed FIRST] [--programs COUNT] [--modules COUNT] [std/NAME.d…]';
const PROGRAMS_AT_ONCE = 20;

function readOptions() {
  const options = { seed: { type: 'string' }, programs: { type: 'string' }, modules: { type: 'string' } };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    for (const [name, text] of Object.entries(values)) {
      if (!/^\d+$/.test(text)) throw new Error(`--${name} takes a whole number`);
      values[name] = Number(text);
    }
    const missing = positionals.find((name) => !fs.existsSync(path.join(libraryFolder(), name)));
    if (missing) throw new Error(`there is no ${missing} in ${libraryFolder()}`);
    return { seed: 1, programs: positionals.length > 0 ? 0 : 200, ...values, named: positionals };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

/** All of Phobos, or `count` modules that the seed chooses. */
function libraryModules(seed, count) {
  const all = fs
    .readdirSync(path.join(libraryFolder(), 'std'), { recursive: true })
    .filter((name) => name.endsWith('.d'))
    .map((name) => path.join('std', name))
    .sort();
  return count === undefined ? all : new Draw(seed).some(all, Math.min(count, all.length));
}

const total = { made: 0, judged: 0, wrong: 0 };

function report(title, { made, judged, wrong, errors }) {
  console.log(`${title}: ${made} claims, ${judged} judged, ${wrong.length} wrong`);
  for (const line of wrong) console.log(`  ${line}`);
  if (errors.length > 0) console.log(`  LDC may have stopped short, with ${errors.length} errors: ${errors[0]}`);
  total.made += made;
  total.judged += judged;
  total.wrong += wrong.length;
}

const { seed, programs, modules, named } = readOptions();
if (named.length === 0) report('hard cases', tryCases());
for (let first = seed; first < seed + programs; first += PROGRAMS_AT_ONCE) {
  const length = Math.min(PROGRAMS_AT_ONCE, seed + programs - first);
  const project = new Project();
  const seeds = Array.from({ length }, (_, index) => first + index);
  const result = tryPrograms(seeds, { project });
  report(`programs ${first} to ${seeds.at(-1)}`, result);
  if (result.wrong.length > 0) {
    const kept = fs.mkdtempSync(path.join(path.dirname(project.dir), 'dmeta-judge-'));
    fs.cpSync(project.dir, kept, { recursive: true });
    console.log(`  the programs are in ${kept}`);
  }
  Project.removeAll();
}
for (const name of named.length > 0 ? named : libraryModules(seed, modules)) {
  report(name, tryLibraryModule(name));
  Project.removeAll();
}
Project.removeAll();
console.log(`In all: ${total.made} claims, ${total.judged} judged, ${total.wrong} wrong`);
process.exitCode = total.wrong > 0 ? 1 : 0;
