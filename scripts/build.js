// Compiles into dist/, and puts each plugin's page and D files beside its code.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
fs.rmSync(path.join(root, 'dist'), { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: root, stdio: 'inherit' });
fs.cpSync(path.join(root, 'plugins'), path.join(root, 'dist', 'plugins'), {
  recursive: true,
  filter: (file) => !file.endsWith('.ts'),
});
process.exitCode = status ?? 1;
