// Installs all that the tests need, then runs the linter, the type checker and the tests.
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { isInstalled, missingCompilers } = require('./compilers');

const MANAGERS = [
  {
    command: 'apt-get',
    refresh: ['update'],
    install: ['install', '-y'],
    packages: { ldc2: 'ldc', gdc: 'gdc', dub: 'dub', 'pre-commit': 'pre-commit' },
  },
  {
    command: 'dnf',
    install: ['install', '-y'],
    packages: { ldc2: 'ldc', gdc: 'gcc-gdc', dub: 'dub', 'pre-commit': 'pre-commit' },
  },
  {
    command: 'pacman',
    install: ['-S', '--needed', '--noconfirm'],
    packages: { ldc2: 'ldc', gdc: 'gcc-d', dub: 'dub', 'pre-commit': 'pre-commit' },
  },
  {
    command: 'apk',
    install: ['add'],
    packages: { ldc2: 'ldc', gdc: 'gcc-gdc', dub: 'dub', 'pre-commit': 'pre-commit' },
  },
];

function run(command, ...args) {
  console.log(`$ ${command} ${args.join(' ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const { status, error } = spawnSync(command, args, { cwd: path.join(__dirname, '..'), env, stdio: 'inherit' });
  if (error) console.error(`cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function installTools(missing) {
  const manager = MANAGERS.find(({ command }) => isInstalled(command));
  if (!manager) {
    console.error(`Missing: ${missing.join(', ')}. No known package manager is here; install them and run this again.`);
    process.exit(1);
  }
  console.log(`Missing: ${missing.join(', ')}. Installing with ${manager.command}.`);
  const command = process.getuid?.() === 0 ? [manager.command] : ['sudo', manager.command];
  if (manager.refresh) run(...command, ...manager.refresh);
  run(...command, ...manager.install, ...missing.map((tool) => manager.packages[tool]));
}

const missing = [...missingCompilers(), ...(isInstalled('pre-commit') ? [] : ['pre-commit'])];
if (missing.length > 0) installTools(missing);
run('npm', 'ci');
run('npm', 'run', 'lint');
run('npm', 'run', 'typecheck');
run('npm', 'test');
