const fs = require('node:fs');
const path = require('node:path');
const { compileAndRun, COMPILERS, testWithD } = require('../support/compile');
const { Project, ROOT } = require('../support/project');

const FOLDER = path.join(ROOT, 'test', 'fixtures', 'together');
const DEFAULTS = ['foreach-reverse', 'struct-ctor', 'trailing-delegate', 'tuple-fold'];

function orders(items) {
  return items.length < 2
    ? [items]
    : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

testWithD.each(fs.readdirSync(FOLDER))('%s runs, in whatever order the default plugins are listed', (name) => {
  const source = fs.readFileSync(path.join(FOLDER, name), 'utf8');
  const all = new Project();
  orders(DEFAULTS).forEach((plugins, index) => {
    all.write(`${index}/main.d`, source);
    all.write(`${index}/.dmetarc.json`, { plugins });
  });
  expect(all.dmeta('fix')).toMatchObject({ status: 0, stderr: expect.not.stringContaining('skipped') });

  const distinct = new Map(orders(DEFAULTS).map((_, index) => [all.read(`${index}/main.d`), String(index)]));
  for (const [text, folder] of distinct) {
    expect(text.replace(/^\/\/.*/gm, '')).not.toContain('foreach_reverse');
    for (const compiler of COMPILERS) compileAndRun(all, compiler, { files: all.dFiles(folder) });
  }
});
