// The function bodies of generated programs: local declarations, nested scopes and uses of names.
const { NAMES } = require('./draw');

const GENERIC = 'identity unqualified firstOf arrayOf boxed passed forwarded widened either lastOf converted'.split(
  ' ',
);
const ARGUMENTS = ['', '', '1', '"text"', '[1L]', '2.5', 'p'];

function operand(draw, locals) {
  if (draw.chance(0.45)) return draw.pick(locals.slice(-3));
  const name = draw.pick(NAMES);
  if (draw.chance(0.75)) return name;
  const owners = ['', 'this', 'super', draw.renamed ?? ''];
  if (draw.modules.length > 0) owners.push(draw.pick(draw.modules).name, draw.pick(draw.aggregates));
  return `${draw.pick(owners)}.${name}`;
}

function extended(draw, text, locals) {
  if (draw.chance(0.5)) return `${text}.${draw.pick(NAMES)}`;
  if (/[fg]$/.test(text)) return `${text}(${draw.pick(ARGUMENTS)})`;
  return draw.pick([
    `${text}.${draw.pick(GENERIC)}`,
    `${draw.pick(GENERIC)}(${text})`,
    `${text}.${draw.pick(['converted', 'identity'])}!(${draw.type()})`,
    `${text}.${draw.pick(['length', 'init', 'ptr', 'dup', 'idup', 'front', 'tupleof', 'keys', 'values', 'max'])}`,
    `${text}${draw.pick(['[0]', '[0]', '[]', '[0 .. 1]', '["key"]', '()'])}`,
    `(${draw.pick(['*', '-', '&', '!', 'cast(const) ', 'cast() '])}${text})`,
    `(${text} ${draw.pick(['+', '~', '<<', '&', '==', 'in'])} ${operand(draw, locals)})`,
    `(isA ? ${text} : ${operand(draw, locals)})`,
  ]);
}

function expression(draw, locals, longest = 3) {
  let text = operand(draw, locals);
  for (let count = draw.between(0, longest); count > 0; count--) text = extended(draw, text, locals);
  return text;
}

function nested(draw, locals, depth) {
  const subject = expression(draw, locals, 1);
  const [name, key] = [draw.fresh('v'), draw.fresh('k')];
  const [head, ...declared] = draw.pick([
    [`with (${subject}) {`],
    [`with (${draw.pick(['p', 'q'])}) {`],
    [`foreach (${draw.pick(['', '', 'ref ', 'const '])}${name}; ${subject}) {`, name],
    [`foreach (${key}, ${name}; ${subject}) {`, key, name],
    [`{ ${draw.pick(['auto', 'auto', 'const'])} ${name} = ${subject};`, name],
    [`if (auto ${name} = ${subject}) {`, name],
  ]);
  const body = functionBody(draw, [...locals, ...declared], depth + 1);
  return `static if (__traits(compiles, { ${head} } })) {\n${head}\n${body}\n}\n}`;
}

/** `outer` are the locals in sight, which D doesn't let a body declare again. */
function functionBody(draw, outer, depth = 0) {
  const locals = [...outer];
  const lines = [];
  for (let count = depth === 0 ? 9 : 4; count > 0; count--) {
    const free = NAMES.filter((name) => !locals.includes(name));
    if (depth < 2 && draw.chance(0.2)) lines.push(nested(draw, locals, depth));
    else if (draw.chance(0.85) || free.length === 0) {
      lines.push(`cast(void) __traits(compiles, typeof(${expression(draw, locals)}));`);
    } else if (draw.chance(0.5)) {
      const left = [...free];
      lines.push(draw.maybe(draw.import(left)));
      locals.push(...free.filter((name) => !left.includes(name)));
    } else {
      const name = draw.pick(free);
      lines.push(draw.disguised(draw.variable(name), () => draw.variable(name)));
      locals.push(name);
    }
  }
  return lines.join('\n');
}

module.exports = { functionBody };
