// The bodies of code that lookup is judged on.
const fs = require('node:fs');
const { Project } = require('../../support/project');
const { generateProgram } = require('./programs');
const { modulesIn, tryModules } = require('./trial');

const VERSIONS = [[], ['-d-version=A'], ['-d-version=B'], ['-d-version=A', '-d-version=B']];
const LIBRARY_FLAGS = ['-unittest', '-d-version=StdUnittest', '-preview=dip1000'];

/** Compiles under every setting of the versions. dmeta is not shown the modules called `hidden`. */
function tryFiles(folder, names, wrap) {
  const own = modulesIn(folder, (name) => name.endsWith('.hidden'));
  const library = modulesIn(libraryFolder());
  const load = (name) => own.load(name) ?? library.load(name);
  return tryModules({ files: names.map(own.read), load, settings: VERSIONS, wrap });
}

/** The program of each seed is the package `pSEED`, written to `project`. */
function tryPrograms(seeds, { project = new Project(), wrap } = {}) {
  const sources = Object.assign({}, ...seeds.map(generateProgram));
  for (const [name, text] of Object.entries(sources)) project.write(name, text);
  return tryFiles(project.dir, Object.keys(sources), wrap);
}

function tryCases() {
  const names = fs.readdirSync(__dirname, { recursive: true }).filter((name) => /^cases.*\.d$/.test(name));
  return tryFiles(__dirname, names);
}

let folder;

/** Where LDC keeps druntime and Phobos. */
function libraryFolder() {
  const ask = () => new Project().exec('ldc2', ['-v', '-o-', '-'], { input: 'module probe;' }).stdout;
  return (folder ??= /^import +object\s+\((.*)\/object\.d\)/m.exec(ask())[1]);
}

/** Its unit tests are compiled too, since they instantiate its templates. The copy hides the installed module. */
function tryLibraryModule(name) {
  const { read, load } = modulesIn(libraryFolder());
  return tryModules({ files: [read(name)], load, settings: [LIBRARY_FLAGS] });
}

module.exports = { libraryFolder, tryCases, tryLibraryModule, tryPrograms };
