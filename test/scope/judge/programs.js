// Seeded programs of several modules that declare the same few names in every way, with a different type each time.
// The declarations are always valid. A use may not be, so each stands under `__traits(compiles)`.
const fs = require('node:fs');
const path = require('node:path');
const { Draw, NAMES } = require('./draw');
const { functionBody } = require('./uses');

const MODULES = ['a.b.one', 'hidden', 'a.b.two', 'a.three', 'c.four', 'main'];
const COMMON = fs.readFileSync(path.join(__dirname, 'common.d'), 'utf8');

function functions(draw, name, place) {
  // In a class, a plain method would have to say whether it overrides.
  const canBeMethod = place === 'module' || place === 'struct';
  return draw.some(['', 'int n', 'string text', 'long[] items', 'T value'], draw.between(1, 2)).map((parameter) => {
    const isTemplate = parameter === 'T value';
    const prefix = canBeMethod || isTemplate ? draw.pick(['', '', '@property ']) : 'static ';
    const head = `${name}${isTemplate ? '(T)' : ''}(${parameter})`;
    if (draw.chance(0.7))
      return `${prefix}${isTemplate && draw.chance(0.5) ? 'T' : draw.type()} ${head} { assert(0); }`;
    return `${prefix}auto ${head} { return ${isTemplate ? draw.pick(['value', ...NAMES]) : `(${draw.type()}).init`}; }`;
  });
}

function declaration(draw, name, place) {
  if (draw.chance('fg'.includes(name) ? 0.85 : 0.1)) return functions(draw, name, place).join('\n');
  return draw.variable(name);
}

function visibility(draw, place) {
  const packages = place === 'mixin' ? [draw.root] : draw.packages;
  const choices = ['private', 'private', 'package', `package(${draw.pick(packages)})`];
  return draw.pick(place === 'class' ? [...choices, 'protected', 'protected'] : choices);
}

function restricted(draw, text, place) {
  if (draw.chance(0.65)) return text;
  const word = visibility(draw, place);
  return draw.pick([`${word} ${text}`, `${word} {\n${text}\n}`, `${word}:\n${text}\npublic:`]);
}

/** Declares some of `names`, and gives those that any importer is sure to find. */
function members(draw, names, place) {
  const lines = [];
  const offered = [];
  for (const name of names) {
    if (draw.chance(0.45)) continue;
    const plain = declaration(draw, name, place);
    const text = draw.disguised(restricted(draw, plain, place), () => declaration(draw, name, place));
    if (text === plain) offered.push(name);
    lines.push(text);
  }
  if (draw.mixins.length > 0 && draw.chance(0.3)) lines.push(draw.maybe(restricted(draw, draw.mixin(), place)));
  if (place !== 'module' && draw.chance(0.15)) lines.push(draw.import([]));
  return { lines, offered };
}

function user(draw, suffixes = ['']) {
  const parameters = [...draw.some(NAMES, draw.between(0, 1)), 'p', 'q'];
  const list = parameters.map((name) => `${draw.pick(['', '', '', 'const ', 'in ', 'ref '])}${draw.type(0.7)} ${name}`);
  const head = `void ${draw.fresh('use')}(${list.join(', ')})${draw.pick(suffixes)}`;
  return `${head}\n{\n${functionBody(draw, parameters)}\n}`;
}

function aggregate(draw) {
  const place = draw.pick(['struct', 'class']);
  const name = draw.fresh(place === 'class' ? 'C' : 'S');
  const bases = draw.aggregates.filter((other) => other.startsWith('C'));
  const base = place === 'class' && bases.length > 0 && draw.chance(0.7) ? ` : ${draw.pick(bases)}` : '';
  const { lines } = members(draw, NAMES, place);
  if (draw.chance(0.3)) {
    const field = draw.fresh('inner');
    // D refuses an `alias this` to one of the class's own bases.
    const type = base ? draw.type(0) : draw.type(0.8);
    lines.push(`${type} ${field};`, draw.maybe(`alias ${field} this;`));
  }
  if (draw.chance(0.15)) {
    const constraint = draw.pick(['', ` if (name == "${draw.pick(NAMES)}")`]);
    lines.push(draw.maybe(`${draw.type()} opDispatch(string name)()${constraint} { assert(0); }`));
  }
  lines.push(user(draw, ['', '', ' const', ' immutable', ' shared', ' inout']));
  draw.aggregates.push(name);
  return { name, text: `${place} ${name}${base}\n{\n${lines.join('\n')}\n}` };
}

function mixinTemplate(draw) {
  const name = draw.fresh('M');
  const [typed, ...others] = draw.some(NAMES, 3);
  const lines = [`T ${typed};`, ...members(draw, others, 'mixin').lines];
  if (draw.chance(0.3)) lines.push(`static ${user(draw)}`);
  draw.mixins.push(name);
  return { name, text: `mixin template ${name}(T)\n{\n${lines.join('\n')}\n}` };
}

function generateModule(draw, name) {
  draw.packages = name
    .split('.')
    .slice(1)
    .map((_, index) => name.split('.', index + 1).join('.'));
  const lines = [`module ${name};`, `import ${draw.root}.common;`];
  for (const { name: other, types } of draw.modules) lines.push(`import ${other} : ${types.join(', ')};`);
  const free = [...NAMES];
  for (let count = draw.between(1, 3); count > 0; count--) {
    lines.push(draw.maybe(draw.pick(['', '', 'public ', 'public ', 'package ']) + draw.import(free)));
  }
  const own = members(draw, free, 'module');
  const types = [mixinTemplate(draw), aggregate(draw), aggregate(draw)];
  lines.push(...own.lines, ...types.map(({ text }) => text), user(draw), user(draw));
  draw.modules.push({ name, offered: own.offered, types: types.map((type) => type.name) });
  return `${lines.join('\n')}\n`;
}

/** The files of one program, by their paths. */
function generateProgram(seed) {
  const draw = new Draw(seed);
  const files = { [path.join(draw.root, 'common.d')]: `module ${draw.root}.common;\n${COMMON}` };
  for (const name of MODULES) {
    files[`${path.join(draw.root, ...name.split('.'))}.d`] = generateModule(draw, `${draw.root}.${name}`);
  }
  return files;
}

module.exports = { generateProgram };
