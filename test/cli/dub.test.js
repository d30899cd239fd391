const fs = require('node:fs');
const path = require('node:path');
const { COMPILERS, testWithD } = require('../support/compile');
const { LAUNCHER, Project, ROOT } = require('../support/project');

const EXAMPLE = path.join(ROOT, 'examples', 'dub');

/** A checkout in which the example stands where it does here, with `dmeta` on PATH too. */
function checkout() {
  const project = new Project({ 'bin/dmeta.js': `require(${JSON.stringify(LAUNCHER)});` });
  fs.cpSync(EXAMPLE, project.path('examples/dub'), {
    recursive: true,
    filter: (file) => path.basename(file) !== '.dub',
  });
  fs.symlinkSync(LAUNCHER, project.path('bin/dmeta'));
  const env = { PATH: `${project.path('bin')}${path.delimiter}${process.env.PATH}`, HOME: project.dir };
  const dub = (...args) => {
    const { status, stdout, stderr } = project.exec('dub', [...args, '--skip-registry=all'], {
      cwd: 'examples/dub',
      env,
    });
    return `${stdout}${stderr}exit ${status}`;
  };
  return { project, dub };
}

const passes = (words) => expect.stringMatching(new RegExp(`${words}[^]*exit 0$`));

testWithD.each(COMPILERS)('the example runs at once with %s, and is rebuilt after an edit', (compiler) => {
  const { project, dub } = checkout();
  expect(dub('run', '--compiler', compiler)).toEqual(passes('dot: 14'));
  const app = 'examples/dub/source/app.d';
  project.write(app, project.read(app).replace('(1, 2, 3)', '(1, 2, 4)'));
  expect(dub('run', '--compiler', compiler)).toEqual(passes('dot: 21'));
});

testWithD('its tests run at once, and a failing one names its source', () => {
  const { project, dub } = checkout();
  expect(dub('test')).toEqual(passes('modules passed unittests'));
  const vector = 'examples/dub/source/geometry/vector.d';
  project.write(vector, project.read(vector).replace('== 2.5', '== 0'));
  expect(dub('test')).toMatch(/source\/geometry\/vector\.d\(22\)[^]*exit [12]$/);
});

testWithD.each([
  ['dub.sdl', (lines) => `name "shapes"\n${lines}`],
  ['dub.json', (lines) => `{"name": "shapes", ${lines}}`],
])('what init prints works in %s', (name, recipe) => {
  const { project, dub } = checkout();
  for (const file of ['dub.sdl', '.dmetarc']) fs.rmSync(project.path(`examples/dub/${file}`));
  project.write(`examples/dub/${name}`, '');
  const lines = project.dmeta('init', { cwd: 'examples/dub' }).stdout.match(/^ {4}.*/gm);
  project.write(`examples/dub/${name}`, recipe(lines.join('\n')));
  expect(dub('run')).toEqual(passes('dot: 14'));
  expect(dub('test')).toEqual(passes('modules passed unittests'));
});

testWithD("the manual's recipe for a library runs its tests at once", () => {
  const { project, dub } = checkout();
  const [common, library] = [
    ...fs.readFileSync(path.join(ROOT, 'docs', 'dub.md'), 'utf8').matchAll(/```sdl\n([^]*?)```/g),
  ].map((match) => match[1]);
  project.write('examples/dub/dub.sdl', `name "shapes"\n${common.replace(/^configuration[^]*/m, '')}${library}`);
  fs.rmSync(project.path('examples/dub/source/app.d'));
  for (let run = 0; run < 2; run++) expect(dub('test')).toEqual(passes('modules passed unittests'));
});
