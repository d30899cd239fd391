const { spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const ROOT = path.join(__dirname, '..', '..');
const LAUNCHER = path.join(ROOT, 'bin', 'dmeta.js');
const created = [];

/** A scratch folder to run dmeta and the compilers in. */
class Project {
  constructor(files = {}) {
    this.dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'dmeta-test-')));
    created.push(this.dir);
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  static removeAll() {
    for (const dir of created.splice(0)) fs.rmSync(dir, { recursive: true, force: true });
  }

  path(name) {
    return path.join(this.dir, name);
  }

  write(name, content) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(
      this.path(name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  bytes(name) {
    return fs.readFileSync(this.path(name));
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  dFiles(folder = '.') {
    const names = fs.readdirSync(this.path(folder), { recursive: true });
    return names
      .filter((name) => name.endsWith('.d'))
      .map((name) => path.join(folder, name))
      .sort();
  }

  exec(command, args = [], { cwd = '.', env, input } = {}) {
    const result = spawnSync(command, args, {
      cwd: this.path(cwd),
      env: { ...process.env, FORCE_COLOR: '', ...env },
      input,
      timeout: 240_000,
      maxBuffer: 1 << 28,
    });
    if (result.error) throw result.error;
    return {
      status: result.status,
      stdout: String(result.stdout),
      stderr: String(result.stderr),
      bytes: result.stdout,
    };
  }

  /** Starts dmeta. `until(words)` waits for them on stderr, and `ended` gives the exit code. */
  start(...args) {
    const child = spawn(process.execPath, [LAUNCHER, ...args], { cwd: this.dir });
    const ended = new Promise((resolve) => child.on('exit', resolve));
    const chunks = child.stderr.setEncoding('utf8')[Symbol.asyncIterator]();
    const until = async (words) => {
      for (let seen = ''; !seen.includes(words);) {
        const { value, done } = await chunks.next();
        if (done) throw new Error(`dmeta stopped after: ${seen}`);
        seen += value;
      }
    };
    return { child, until, ended };
  }

  /** The last argument may be the options of `exec`. */
  dmeta(...args) {
    const options = typeof args.at(-1) === 'object' ? args.pop() : {};
    return this.exec(process.execPath, [LAUNCHER, ...args], options);
  }
}

module.exports = { LAUNCHER, Project, ROOT };
