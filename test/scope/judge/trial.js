// Asks dmeta about the expressions of some modules, has LDC compile probed copies of them, and compares.
const fs = require('node:fs');
const path = require('node:path');
const { Names } = require('../../../dist/src/scope/names');
const { SourceFile } = require('../../../dist/src/syntax/source-file');
const { Project } = require('../../support/project');
const { factsIn, sitesOf, withProbes } = require('./probes');
const { judgeDefinitions, judgeMeaning, lineOf, showAnswer } = require('./verdicts');

/** Parses the modules under `folder` on demand. Their paths are relative to it, and so hold for the copies too. */
function modulesIn(folder, isHidden = () => false) {
  const parsed = new Map();
  const read = (name) => {
    if (!parsed.has(name)) parsed.set(name, new SourceFile(name, fs.readFileSync(path.join(folder, name), 'utf8')));
    return parsed.get(name);
  };
  const load = (moduleName) => {
    const stem = moduleName.replaceAll('.', path.sep);
    const names = [`${stem}.di`, `${stem}.d`, path.join(stem, 'package.d')];
    const name = names.find((each) => fs.existsSync(path.join(folder, each)));
    return name && !isHidden(moduleName) ? read(name) : undefined;
  };
  return { read, load };
}

/** What dmeta says of a node, by the method that said it. "Unknown" claims nothing. */
function claimsAbout(names, { node, isNamed, isEvaluated }) {
  const claims = [];
  const definitions = isNamed && names.definitionsOf(node);
  if (definitions) claims.push({ method: 'definitionsOf', answer: definitions });
  for (const method of isEvaluated ? ['valueOf', 'meaningOf'] : []) {
    const answer = names[method](node);
    const isNew = claims.every((claim) => showAnswer(claim.answer) !== showAnswer(answer));
    if (answer.kind !== 'unknown' && isNew) claims.push({ method, answer });
  }
  return claims;
}

function questionsAbout(file, names) {
  return sitesOf(file).flatMap((site) =>
    site.expressions.map((expression) => {
      const claims = claimsAbout(names, expression);
      const asksPlace = claims.some(({ method }) => method === 'definitionsOf');
      return { file, names, site, node: expression.node, claims, asksPlace, asksType: claims.length > +asksPlace };
    }),
  );
}

/**
 * Compiles `files` once for each list of flags in `settings`. Gives the number of claims `made` and `judged`, a line
 * for each `wrong` one, and the compiler's `errors`. `wrap` can put something else in the place of `Names`.
 */
function tryModules({ files, load, settings, wrap = (names) => names }) {
  const project = new Project({ 'dmeta_judge.d': fs.readFileSync(path.join(__dirname, 'dmeta_judge.d')) });
  const questions = [];
  for (const file of files) {
    const own = questionsAbout(file, wrap(new Names(file, load)));
    for (const question of own) question.id = questions.push(question) - 1;
    project.write(file.path, withProbes(file, own));
  }

  const judged = new Set();
  const wrong = new Map();
  const errors = [];
  for (const flags of settings) {
    const paths = files.map((file) => project.path(file.path));
    const { status, stderr } = project.exec('ldc2', [
      '-o-',
      '-d',
      '-verrors=0',
      `-I${project.dir}`,
      ...flags,
      ...paths,
    ]);
    if (status !== 0) errors.push(...(stderr.match(/^.*\bError: .*$/gm) ?? [`ldc2 ended with status ${status}`]));
    for (const { id, topic, fact } of factsIn(stderr)) {
      const { file, names, node, claims } = questions[id];
      // Only inside `typeof` can `?:` choose between sequences, of types.
      if (fact.kind === 'sequence' && node.kind === 'ConditionalExpression') continue;
      for (const claim of claims) {
        const { method, answer } = claim;
        if ((method === 'definitionsOf') !== (topic === 'places')) continue;
        const verdict = topic === 'places' ? judgeDefinitions(names, answer, fact) : judgeMeaning(answer, topic, fact);
        if (verdict !== undefined) judged.add(claim);
        if (verdict !== false) continue;
        const question = `${file.path}:${lineOf(file, node.start)}: ${method}(${file.textOf(node)})`;
        const truth = JSON.stringify(fact)
          .replaceAll(project.dir + path.sep, '')
          .replaceAll('"', '');
        wrong.set(claim, `${question} is ${showAnswer(answer)}, but LDC ${flags.join(' ')} has the ${topic} ${truth}`);
      }
    }
  }
  const made = questions.reduce((sum, { claims }) => sum + claims.length, 0);
  return { made, judged: judged.size, wrong: [...wrong.values()], errors };
}

module.exports = { modulesIn, tryModules };
