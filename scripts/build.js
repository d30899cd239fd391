// Compiles into dist/. dist/src is the library. The command runs from bundles, since loading one file takes a
// fraction of the time that loading a hundred does.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { Ajv } = require('ajv');
const { default: standaloneCode } = require('ajv/dist/standalone');
const esbuild = require('esbuild-wasm');

const root = path.join(__dirname, '..');
const dist = (...parts) => path.join(root, 'dist', ...parts);
const CONFIG_CHECK = dist('src', 'config', 'is-valid-config.js');
const SHARED = { absWorkingDir: root, bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

function compile() {
  fs.rmSync(dist(), { recursive: true, force: true });
  const { status } = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc')], {
    cwd: root,
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** Loading Ajv and compiling a schema takes longer than a small run, so the config's check is compiled here. */
function compileConfigCheck() {
  const { CONFIG_SCHEMA } = require(dist('src', 'config', 'schema.js'));
  const ajv = new Ajv({ code: { source: true }, strict: false, messages: false });
  fs.writeFileSync(CONFIG_CHECK, standaloneCode(ajv, ajv.compile(CONFIG_SCHEMA)));
}

/** Each plugin becomes one file, beside its page and its D files. */
async function bundlePlugins() {
  const entryPoints = fs
    .readdirSync(path.join(root, 'plugins'), { recursive: true })
    .filter((file) => path.basename(file) === 'index.ts')
    .map((file) => ({ in: path.join('plugins', file), out: file.slice(0, -'.ts'.length) }));
  fs.rmSync(dist('plugins'), { recursive: true });
  fs.cpSync(path.join(root, 'plugins'), dist('plugins'), { recursive: true, filter: (file) => !file.endsWith('.ts') });
  await esbuild.build({
    ...SHARED,
    entryPoints,
    outdir: dist('plugins'),
    alias: { dmeta: './src/index.ts' },
    external: ['./run/api'],
  });
}

/**
 * The libraries that many runs need go in, and the rest stay outside. The command's bundle is a function, which
 * src/cli/bundle.ts calls.
 */
async function bundleCommand() {
  const { metafile, outputFiles } = await esbuild.build({
    ...SHARED,
    entryPoints: { main: 'src/cli/main.ts', worker: 'src/run/worker.ts' },
    outdir: dist('bundle'),
    external: ['ajv', 'chokidar', 'import-meta-resolve', 'jsonc-parser', 'semver', 'typescript', 'yaml'],
    // Ajv's compiled check needs one small helper.
    alias: { 'ajv/dist/runtime/ucs2length': require.resolve('ajv/dist/runtime/ucs2length') },
    plugins: [
      {
        name: 'config check',
        setup: (build) => build.onResolve({ filter: /is-valid-config$/ }, () => ({ path: CONFIG_CHECK })),
      },
    ],
    metafile: true,
    write: false,
  });
  fs.mkdirSync(dist('bundle'));
  for (const { path: file, text } of outputFiles)
    fs.writeFileSync(file, path.basename(file) === 'main.js' ? asFunction(text) : text);
  writeLicences(metafile);
}

/** A script has neither a module's variables nor `import()`, so it is given them. */
function asFunction(code) {
  const body = code.replaceAll('await import(', 'await importModule(');
  return `(function (module, require, __filename, __dirname, importModule) {${body}})`;
}

function writeLicences(metafile) {
  const libraries = new Set(
    Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const notices = [...libraries].sort().map((library) => {
    const folder = path.resolve(root, library);
    const licences = fs.readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
    return `${path.basename(library)}\n\n${licences.map((name) => fs.readFileSync(path.join(folder, name), 'utf8')).join('\n')}`;
  });
  fs.writeFileSync(dist('bundle', 'LICENSES.txt'), notices.join('\n-----\n\n'));
}

/** Runs the command on an example, and keeps what V8 has compiled by then. */
function writeCodeCache() {
  const script = `
    const { main, saveCache } = require(${JSON.stringify(dist('src', 'cli', 'bundle.js'))}).loadBundle();
    main(['diff', '--config', '.dmetarc.example', 'examples/tour']).then((code) => (code ? process.exit(code) : saveCache()));`;
  const { status, stderr } = spawnSync(process.execPath, ['-e', script], { cwd: root });
  if (status !== 0) throw new Error(`the build does not run:\n${stderr}`);
}

/** `--cache` forgets its results when this changes. */
function writeBuildId() {
  const hash = createHash('sha256');
  for (const name of fs.readdirSync(dist(), { recursive: true }).sort())
    if (/\.(js|d)$/.test(name)) hash.update(fs.readFileSync(dist(name)));
  fs.writeFileSync(dist('build-id'), hash.digest('hex'));
}

async function build() {
  compile();
  compileConfigCheck();
  await Promise.all([bundlePlugins(), bundleCommand()]);
  await esbuild.stop();
  writeBuildId();
  writeCodeCache();
}

build();
