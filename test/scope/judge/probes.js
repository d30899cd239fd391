// Puts code before the statements of a module that makes the compiler print what it knows of their expressions.
const { childrenOf, holds, walk } = require('../../../dist/src');

const NAMES = new Set(['Identifier', 'MemberExpression', 'TemplateInstance']);
const OPERATIONS = /^(Call|Index|Unary|Binary|Conditional|Cast|New|This)Expression$|^ArrayLiteral$/;
const STATEMENTS = /^(Expression|Return|If|While|For|Foreach|Switch|With)Statement$|^VariableDeclaration$/;
const TAKES_ONE_STATEMENT = /^(If|While|For|Foreach|With)Statement$/;
const DECLARES = /^(Declarator|ConditionVariable|ForeachVariable|IsExpression|TemplateParameter)$/;
const HAS_OWN_SCOPE = /^(FunctionLiteral|AnonymousClass|IsExpression|Attribute)$/;
const LONGEST = 100;

/** Whether a copy of the node would mean something else, or change what the compiler makes of the function. */
function cannotBeCopied(node) {
  if (node.kind === 'CallExpression') return node.callee.kind === 'ThisExpression';
  return node.text === '$' || /^(Assign|Mixin)Expression$/.test(node.kind) || HAS_OWN_SCOPE.test(node.kind);
}

/** The expressions of a statement that mean the same just before it. */
function expressionsOf(file, statement) {
  const nodes = [];
  const declared = new Set();
  walk(statement, (node) => {
    if (DECLARES.test(node.kind)) declared.add(node.name?.text);
    if (node === statement.body || node === statement.then || node === statement.else) return false;
    if (NAMES.has(node.kind) || OPERATIONS.test(node.kind)) nodes.push(node);
    return !HAS_OWN_SCOPE.test(node.kind) && node.kind !== 'BlockStatement';
  });
  const differs = (node) => cannotBeCopied(node) || (node.kind === 'Identifier' && declared.has(node.text));
  return nodes.filter(
    (node) => node.end - node.start <= LONGEST && !file.textOf(node).includes('\n') && !holds(node, differs),
  );
}

/** Whether the node is evaluated as it stands. The `f` of `f(1)`, `f!int` and `&f` is not. */
function isEvaluated(file, node) {
  const parent = file.parentOf(node);
  return parent.callee !== node && parent.template !== node && !(parent.operand === node && parent.operator === '&');
}

function isDottedName(node) {
  if (node.kind === 'TemplateInstance') return isDottedName(node.template);
  return (
    node.kind === 'Identifier' || (node.kind === 'MemberExpression' && (!node.object || isDottedName(node.object)))
  );
}

/** The statements that can have a probe before them, each with its expressions. */
function sitesOf(file) {
  const sites = [];
  walk(file.tree, (parent) => {
    const needsBraces = TAKES_ONE_STATEMENT.test(parent.kind);
    if (!needsBraces && !parent.statements) return;
    for (const statement of childrenOf(parent)) {
      if (!STATEMENTS.test(statement.kind) || statement === parent.initializer) continue;
      const expressions = expressionsOf(file, statement).map((node) => ({
        node,
        isNamed: node.kind === 'Identifier' || node.kind === 'MemberExpression',
        isEvaluated: isEvaluated(file, node),
      }));
      sites.push({ statement, needsBraces, expressions });
    }
  });
  return sites;
}

const JUDGE = '.imported!"dmeta_judge"';
const say = (id, topic, json) => `pragma(msg, "@@${id} ${topic} " ~ ${json});`;
const typesOf = (type) => `${JUDGE}.types!(${type}.stringof, ${type})`;

function placeProbe(id, text, node) {
  const place = `${JUDGE}.place!(__traits(getLocation, ${text}))`;
  const overloads = `${JUDGE}.overloads!(${text})`;
  return (
    // `getLocation` also finds what the site may not use.
    `static if (!is(typeof(${text}))${isDottedName(node) ? ` && !is(${text})` : ''}) {} ` +
    `else static if (is(typeof(${place}))) ${say(id, 'places', `"[" ~ ${place} ~ "]"`)} ` +
    `else static if (is(typeof(${overloads}))) ${say(id, 'places', `"[" ~ ${overloads} ~ "null]"`)} `
  );
}

function typeProbe(id, text, node) {
  // `typeof(f)` is a function's own type, or void for a template. As an operand, `f` is called.
  const called = `typeof(true ? (${text}) : (${text}))`;
  const plain = `typeof(${text})`;
  return (
    (isDottedName(node) ? `static if (is(${text})) ${say(id, 'type', typesOf(text))} else ` : '') +
    `static if (!is(${plain})) {} ` +
    `else static if (!is(${plain} == function) && !is(${plain} == void)) ${say(id, 'value', typesOf(plain))} ` +
    (NAMES.has(node.kind)
      ? `else static if (is(${called}) && !is(${called} == void)) ${say(id, 'value', typesOf(called))} `
      : '')
  );
}

/** The text with a probe for each of `questions`, which have an `id`, a `site` and a `node`. Every line keeps its number. */
function withProbes(file, questions) {
  const insertions = [];
  const braced = new Set();
  for (const { id, site, node, asksPlace, asksType } of questions) {
    const { start, end } = site.statement;
    if (site.needsBraces && !braced.has(site)) insertions.push([start, '{ ', 1], [end, ' }', 0]);
    braced.add(site);
    const text = file.textOf(node);
    const probe = (asksPlace ? placeProbe(id, text, node) : '') + (asksType ? typeProbe(id, text, node) : '');
    // In a literal of its own, a probe doesn't change the attributes that are inferred for the function.
    if (probe) insertions.push([start, `static if (__traits(compiles, { ${probe} })) {} else {} `, 1]);
  }
  insertions.sort((a, b) => a[0] - b[0] || a[2] - b[2]);
  const pieces = insertions.map(([at, text], index) => file.text.slice(insertions[index - 1]?.[0] ?? 0, at) + text);
  return pieces.join('') + file.text.slice(insertions.at(-1)?.[0] ?? 0);
}

/** What the probes printed. A probe in a template speaks once for each instance. */
function factsIn(output) {
  return [...new Set(output.match(/^@@\d+ \w+ .*$/gm))].map((line) => {
    const [, id, topic, json] = /^@@(\d+) (\w+) (.*)$/.exec(line);
    return { id: Number(id), topic, fact: JSON.parse(json) };
  });
}

module.exports = { factsIn, sitesOf, withProbes };
