const { builtInPlugin, builtInPluginNames } = require('../../dist/src/config/built-ins');
const { COMPILERS, importFolder, testWithD } = require('../support/compile');
const { Project } = require('../support/project');

const syntaxPlugins = builtInPluginNames().filter((name) => builtInPlugin(name).syntax);

testWithD.each(COMPILERS)('the syntax plugins find nothing in what %s ships', (compiler) => {
  const project = new Project({ '.dmetarc': { plugins: syntaxPlugins } });
  const { status, stdout, stderr } = project.dmeta('check', '--config', '.dmetarc', importFolder(project, compiler));
  expect({ status, stdout, stderr }).toEqual({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(/^Nothing to rewrite in \d{3,} files\.\n$/),
  });
});
