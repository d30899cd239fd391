const fs = require('node:fs');
const path = require('node:path');
const { COMPILERS, importFolder, testWithD } = require('../support/compile');
const { Project, ROOT } = require('../support/project');

const syntaxPlugins = fs
  .readdirSync(path.join(ROOT, 'plugins'))
  .filter((name) => require(`../../dist/plugins/${name}`).default.syntax);

testWithD.each(COMPILERS)('the syntax plugins find nothing in what %s ships', (compiler) => {
  const project = new Project({ '.dmetarc': { plugins: syntaxPlugins } });
  const { status, stdout, stderr } = project.dmeta('check', '--config', '.dmetarc', importFolder(project, compiler));
  expect({ status, stdout, stderr }).toEqual({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(/^Nothing to rewrite in \d{3,} files\.\n$/),
  });
});
