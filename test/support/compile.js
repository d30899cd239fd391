const compilers = require('../../dist/src/testing/compilers');
const { missingCompilers } = require('../../scripts/compilers');

const COMPILERS = ['ldc2', 'gdc'];

/** `test`, for tests that need the compilers. In CI, the run stops at its start if one is missing. */
const testWithD = missingCompilers().length === 0 ? test : test.skip;

const buildOf = (project, { modes, files = project.dFiles() } = {}) => ({ folder: project.dir, files, modes });
const compile = (project, compiler, options) => compilers.compile(compiler, buildOf(project, options));
const compileAndRun = (project, compiler, options) => compilers.compileAndRun(compiler, buildOf(project, options));

/** The folder of druntime and Phobos that a compiler ships. */
function importFolder(project, compiler) {
  const flags = compiler === 'gdc' ? ['-v', '-fsyntax-only', '-xd', '-'] : ['-v', '-o-', '-'];
  const { stdout, stderr } = project.exec(compiler, flags, { input: 'module probe;' });
  return /^import +object\s+\((.*)\/object\.d\)/m.exec(stdout + stderr)[1];
}

module.exports = { compile, compileAndRun, COMPILERS, importFolder, testWithD };
