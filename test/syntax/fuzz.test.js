// Seeded mutations of the fixtures may be refused, but must never hang or fail inside dmeta or a plugin.
const fs = require('node:fs');
const path = require('node:path');
const { builtInPluginNames } = require('../../dist/src/config/built-ins');
const fc = require('fast-check');
const { Project, ROOT } = require('../support/project');

const SEED = Number(process.env.SEED ?? 1);
const MUTANTS = Number(process.env.MUTANTS ?? 1500);

const folder = path.join(ROOT, 'test', 'fixtures');
const sources = fs
  .readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith('.d'))
  .sort();
const pieces = sources.map((name) => fs.readFileSync(path.join(folder, name), 'utf8').match(/\w+|\s+|\.+|[^]/g));
const STRAYS = [
  '(',
  ')',
  '{',
  '}',
  '[',
  ']',
  '"',
  "'",
  '`',
  'q{',
  'q"',
  '/*',
  '/+',
  '...',
  '..',
  '!',
  '@',
  '$',
  '#',
  ';',
  ',',
  '\0',
  'é',
  '0x',
  '=>',
];

const mutation = fc.tuple(fc.constantFrom('delete', 'swap', 'copy', 'copy', 'stray', 'cut'), fc.nat(), fc.nat());

function mutate(original, mutations) {
  const parts = [...original];
  for (const [kind, first, second] of mutations) {
    const [at, other] = [first % parts.length, second % parts.length];
    if (kind === 'delete') parts.splice(at, 1 + (second % 3));
    else if (kind === 'swap') [parts[at], parts[other]] = [parts[other], parts[at]];
    else if (kind === 'copy') parts[at] = parts[other];
    else if (kind === 'stray') parts.splice(at, 0, STRAYS[second % STRAYS.length]);
    else parts.length = at + 1;
  }
  return parts.join('');
}

test(`mutated fixtures cause no internal error (seed ${SEED})`, () => {
  const mutants = fc.sample(fc.tuple(fc.constantFrom(...pieces), fc.array(mutation, { minLength: 1, maxLength: 2 })), {
    seed: SEED,
    numRuns: MUTANTS,
    unbiased: true,
  });
  const project = new Project(
    Object.fromEntries(mutants.map(([original, mutations], index) => [`m${index}.d`, mutate(original, mutations)])),
  );
  project.write('.dmetarc', { plugins: [...builtInPluginNames(), 'modernize', 'adopt-folds'] });

  const { fileCount, messages } = JSON.parse(project.dmeta('check', '--format', 'json').stdout);
  const faults = messages.filter(
    ({ message, help }) => message.startsWith('internal error') || /fault in the plugin|its own output/.test(help),
  );
  expect(
    faults
      .slice(0, 8)
      .map(
        ({ path: name, line, plugin, message }) => `${plugin}: ${message}: ${project.read(name).split('\n')[line - 1]}`,
      ),
  ).toEqual([]);
  expect(fileCount).toBe(MUTANTS);
  for (const kind of ['rewrite', 'error'])
    expect(messages.filter((message) => message.kind === kind).length).toBeGreaterThan(MUTANTS / 20);
});
