// The D tools that the tests run.
const { spawnSync } = require('node:child_process');

const TOOLS = ['ldc2', 'gdc', 'dub'];

function isInstalled(command) {
  return !spawnSync(command, ['--version'], { stdio: 'ignore' }).error;
}

function missingCompilers() {
  return TOOLS.filter((tool) => !isInstalled(tool));
}

module.exports = { isInstalled, missingCompilers };
