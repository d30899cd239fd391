const { compileAndRun, COMPILERS, testWithD } = require('../support/compile');
const { Project } = require('../support/project');
const { program } = require('./foreach-reverse-loops');

const SEED = Number(process.env.SEED ?? 1);
const LOOPS = 250;

testWithD.each([
  [SEED, true],
  [SEED + 1, false],
])('generated loops print the same before and after (seed %d, phobos: %s)', (seed, phobos) => {
  const project = new Project({
    'main.d': program(seed, LOOPS),
    '.dmetarc.json': { plugins: [['foreach-reverse', { phobos }]] },
  });
  const run = () => COMPILERS.map((compiler) => compileAndRun(project, compiler).split('\n'));
  const before = run();
  expect(before[0]).toHaveLength(LOOPS + 1);

  expect(project.dmeta('fix').status).toBe(0);
  expect(project.read('main.d').split('foreach_reverse').length - 1).toBeLessThan(LOOPS / 20);
  expect(run()).toEqual(before);
});
