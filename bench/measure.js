// What the benchmarks share. Peak memory comes from GNU time.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const DMETA = path.join(__dirname, '..', 'bin', 'dmeta.js');

function scratchFolder() {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'dmeta-bench-'));
  process.on('exit', () => fs.rmSync(dir, { recursive: true }));
  return dir;
}

/** Node's own variables add to every start, `NODE_EXTRA_CA_CERTS` more than a small run takes, and would flatter the ratios. */
const PLAIN_ENV = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')));

function run([command, ...args], cwd, env) {
  const result = spawnSync(command, args, { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (result.status !== 0)
    throw new Error(`${command} failed: ${result.error?.message ?? result.stderr.slice(0, 2000)}`);
  return result;
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/**
 * Runs the commands in turn, so that noise hits all alike, after one round to warm up. Gives each one's median time
 * in ms, peak memory in MB, and time relative to the first command's in the same round.
 */
function measureInTurn(commands, cwd, runs) {
  const rounds = Array.from({ length: runs + 1 }, () =>
    commands.map((command) => {
      const started = performance.now();
      const { stderr } = run(['/usr/bin/time', '-f', '%M', ...command], cwd, PLAIN_ENV);
      return { ms: performance.now() - started, mb: Number(stderr.trim().split('\n').at(-1)) / 1024 };
    }),
  ).slice(1);
  return commands.map((_, index) => ({
    ms: median(rounds.map((round) => round[index].ms)),
    mb: median(rounds.map((round) => round[index].mb)),
    ratio: median(rounds.map((round) => round[index].ms / round[0].ms)),
  }));
}

module.exports = { DMETA, measureInTurn, run, scratchFolder };
