const { missingCompilers } = require('../../scripts/compilers');

const FLAGS = {
  ldc2: { output: ['-of=program'], betterC: ['-betterC'], unittest: ['-unittest', '-main'], dip1000: ['-preview=dip1000'] },
  gdc: { output: ['-o', 'program'], betterC: ['-fno-druntime'], unittest: ['-funittest', '-fmain'], dip1000: ['-fpreview=dip1000'] },
};
const COMPILERS = Object.keys(FLAGS);

/** `test`, for tests that need the compilers. In CI, the run stops at its start if one is missing. */
const testWithD = missingCompilers().length === 0 ? test : test.skip;

function compile(project, compiler, { modes = [], files = project.dFiles() } = {}) {
  return project.exec(compiler, [...['output', ...modes].flatMap((mode) => FLAGS[compiler][mode]), ...files]);
}

/** Builds and runs the project's program, and returns what it prints. Throws if either step fails. */
function compileAndRun(project, compiler, options) {
  const built = compile(project, compiler, options);
  if (built.status !== 0) throw new Error(`${compiler} failed:\n${built.stderr.replace(/^.*Deprecation.*\n/gm, '').slice(0, 3000)}`);
  const ran = project.exec('./program');
  if (ran.status !== 0) throw new Error(`built by ${compiler}, the program failed:\n${ran.stderr.slice(0, 2000)}`);
  return ran.stdout;
}

/** The folder of druntime and Phobos that a compiler ships. */
function importFolder(project, compiler) {
  const flags = compiler === 'gdc' ? ['-v', '-fsyntax-only', '-xd', '-'] : ['-v', '-o-', '-'];
  const { stdout, stderr } = project.exec(compiler, flags, { input: 'module probe;' });
  return /^import +object\s+\((.*)\/object\.d\)/m.exec(stdout + stderr)[1];
}

module.exports = { compile, compileAndRun, COMPILERS, importFolder, testWithD };
