// npm runs this in a clone, before it packs or installs it.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const BUILD_TOOLS = ['ajv', 'esbuild-wasm', 'typescript'];

// For `npm install -g` of a git URL, which is how pre-commit 4 installs a hook, npm does run an install in its clone.
// But that one inherits `-g`, and so puts nothing there.
if (!BUILD_TOOLS.every((name) => fs.existsSync(path.join(root, 'node_modules', name)))) {
  const here = '--global=false --location=project --prefix=.';
  const command = `npm install ${here} --include=dev --ignore-scripts --no-save --no-audit`;
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
require('./build');
