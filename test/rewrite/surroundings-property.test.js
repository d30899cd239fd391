// Puts generated fixes into generated sites. The judge is the same code with every part in brackets of its own.
const fc = require('fast-check');
const { childrenOf, code } = require('../../dist/src');
const { compileRule } = require('../../dist/src/pattern/rule');
const { rewriteText } = require('../../dist/src/rewrite/rewrite-text');
const { loaderOf, parse } = require('../support/in-memory');

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 500) };

// `#` is the hole of a form.
const BINARY = ['||', '&&', '|', '&', '==', '<', ' is ', ' in ', '<<', '+', '-', '~', '*', '/', '^^', '=', '+='];
const EXPRESSIONS = [
  ...BINARY.flatMap((operator) => [`#${operator}b`, `a${operator}#`]),
  ...['-', '+', '!', '*', '&', '~', '--', 'cast(int)', 'x=>'].map((prefix) => `${prefix}#`),
  ...['.m', '++', '(1)', '[0,1]', '?b:c', '.new C'].map((suffix) => `#${suffix}`),
  ...['a?#:c', 'a?b:#', 'g(#)', 'g(1,#)', 'h()[#]', 'h()[#..2]', 'h()[1..#]', '[#:1]', '(#)', 'new C(#)'],
];
const LEAVES = ['v', '1', '1.5', '"s"', '*p', '-v', '&v', 'new C', '[1,2]'];
const HOLDERS = ['return #;', 'auto r=#;', 'if(#){}', 'switch(a){case #:}', 'foreach(e;#){}', 'assert(#);'];
const STATEMENTS = [
  ...['if(a)#', 'if(a)#else b();', 'if(a)b();else #', 'static if(a)#', 'version(A)#else b();', 'debug #'],
  ...['while(a)#', 'foreach(e;a)#', 'do #while(a);', 'with(a)#', 'synchronized #', 'scope(exit)#', '{#b();}'],
  ...['try #catch(E)b();', 'try b();catch(E)#', 'try b();catch(E)#finally c();', 'try b();finally #'],
];

const put = (form, text) => form.replace('#', () => text);
const forms = (list, maxLength) => fc.array(fc.constantFrom(...list), { maxLength });

/** The tree without parentheses, and without braces around one statement. */
function shapeOf(node) {
  if (node.kind === 'ParenthesizedExpression') return shapeOf(node.expression);
  if (node.kind === 'BlockStatement') {
    const inner = node.statements.map(shapeOf).filter(Boolean);
    return inner.join(' ');
  }
  const children = childrenOf(node).map((child) => `<${shapeOf(child)}>`);
  return `${node.kind}:${node.operator ?? node.text ?? ''}(${children.join('')})`.replace(/<>/g, '');
}

function shapeOfBody(body) {
  try {
    return shapeOf(parse(`void f(){${body}}`).tree);
  } catch {
    return undefined;
  }
}

/** Nests the forms around `text`, the first innermost, with only the brackets that keep their meaning. */
function nest(list, text, [open, close], shapeOfText) {
  return list.reduce((inner, form) => {
    const [bare, safe] = [put(form, inner), put(form, open + inner + close)];
    return shapeOfText(bare) === shapeOfText(safe) ? bare : safe;
  }, text);
}
const expression = (list, text) => nest(list, text, '()', (inner) => shapeOfBody(`return ${inner};`));
const statement = (list, text) => nest(list, text, '{}', shapeOfBody);

const onOld = (build) => ({
  name: 'plugin',
  visitor: {
    CallExpression(node, context) {
      if (node.callee.text === 'old') context.rewrite(node, '', (edit) => build(edit, node, node.arguments[0]));
    },
  },
});

/** The ways to turn `old(A)` into `before A after`. */
const WRITERS = {
  rule: (before, after) => ruleOf('old($A)', `${before}$A ${after}`),
  copying: (before, after) => onOld((edit, call, kept) => edit.replace(call, code`${before}${kept} ${after}`)),
  'in place': (before, after) =>
    onOld((edit, call, kept) => {
      edit.replace({ start: call.start, end: kept.start }, before);
      edit.replace({ start: kept.end, end: call.end }, after);
    }),
};

function ruleOf(pattern, fix) {
  return compileRule({ id: 'rule', message: '', pattern, fix }, { extensions: [] });
}

function expectRewrite(plugin, before, meant) {
  fc.pre(shapeOfBody(before) !== undefined && shapeOfBody(meant) !== undefined);
  const settings = { plugins: [{ plugin, options: {} }], loadModule: loaderOf({}) };
  const { text, findings } = rewriteText(parse(`void f(){${before}}`), settings);
  const others = findings.filter(({ kind }) => kind !== 'rewrite').map(({ message }) => message);
  expect({ before, text, others, shape: shapeOf(parse(text).tree) }).toEqual({
    before,
    text,
    others: [],
    shape: shapeOfBody(meant),
  });
}

test.each(Object.keys(WRITERS))(`an expression keeps its place and its operand: %s (seed ${RUNS.seed})`, (writer) => {
  const [leaf, holder] = [fc.constantFrom(...LEAVES), fc.constantFrom(...HOLDERS)];
  const parts = [holder, forms(EXPRESSIONS, 2), forms(EXPRESSIONS, 2), forms(EXPRESSIONS, 1), leaf, fc.boolean()];
  const property = fc.property(...parts, (holder, around, fixForms, inside, leaf, isTwice) => {
    const fix = expression(fixForms, 'HOLE').replace('HOLE', '#');
    const operand = expression(inside, leaf);
    const site = put(holder, expression(around, 'HOLE').replace('HOLE', '#'));
    const fixed = (text) => `(${put(fix, `(${text})`)})`;
    const [before, meant] = isTwice
      ? [`old(old(${operand}))`, fixed(fixed(operand))]
      : [`old(${operand})`, fixed(operand)];
    const [head, tail] = fix.split('#');
    expectRewrite(WRITERS[writer](head, tail), put(site, before), put(site, meant));
  });
  fc.assert(property, RUNS);
});

test.each(['rule', 'plugin'])(`a statement keeps its place: %s (seed ${RUNS.seed})`, (writer) => {
  const core = fc.constantFrom('', 'g();', 'g();h();', '(g).h();');
  const property = fc.property(forms(STATEMENTS, 3), forms(STATEMENTS, 2), core, (around, fixForms, core) => {
    const fix = statement(fixForms, core);
    const site = statement(around, 'old();').replace('old();', '#');
    const visitor = {
      ExpressionStatement(node, context) {
        if (context.file.textOf(node) === 'old();') context.rewrite(node, '', (edit) => edit.replace(node, fix));
      },
    };
    const plugin = writer === 'rule' ? ruleOf('old();', fix) : { name: 'plugin', visitor };
    expectRewrite(plugin, `${put(site, 'old();')}z();`, `${put(site, `{${fix}}`)}z();`);
  });
  fc.assert(property, RUNS);
});
