const fs = require('node:fs');
const path = require('node:path');
const { compileAndRun, COMPILERS, testWithD } = require('../support/compile');
const { Project, ROOT } = require('../support/project');

const plugins = path.join(ROOT, 'plugins');
const modules = fs.readdirSync(plugins, { recursive: true }).filter((file) => file.endsWith('.d'));

describe.each(modules)('%s', (file) => {
  const source = fs.readFileSync(path.join(plugins, file), 'utf8');

  testWithD.each(COMPILERS)('passes its unit tests on %s', (compiler) => {
    expect(source).toContain('unittest');
    const project = new Project({ [path.basename(file)]: source });
    for (const modes of [['unittest'], ['unittest', 'dip1000']])
      expect(compileAndRun(project, compiler, { modes })).toBe('');
  });
});
