// dmeta beside ast-grep, over the D that LDC ships. docs/performance.md has the method and the figures.
const fs = require('node:fs');
const path = require('node:path');
const { compilerImportPaths } = require('../dist/src/files/compiler-imports');
const { DMETA, measureInTurn, run, scratchFolder } = require('./measure');

const dir = scratchFolder();
const write = (name, text) => {
  fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
  fs.writeFileSync(path.join(dir, name), text);
};
const dmeta = (...args) => [process.execPath, DMETA, ...args];

/** Installs ast-grep and the D grammar beside the benchmark, and returns the command that searches a folder. */
function setUpAstGrep() {
  const modules = path.join(__dirname, 'node_modules');
  const library = path.join(modules, 'd.so');
  if (!fs.existsSync(library)) {
    run(['npm', 'install', '--ignore-scripts', '--no-package-lock'], __dirname);
    run(
      ['cc', '-O2', '-shared', '-fPIC', '-I.', 'parser.c', 'scanner.c', '-o', library],
      path.join(modules, 'tree-sitter-d', 'src'),
    );
  }
  write(
    'sgconfig.yml',
    JSON.stringify({ customLanguages: { d: { libraryPath: library, extensions: ['d', 'di'], expandoChar: '_' } } }),
  );
  const pattern = { context: 'bool b = $A.length == 0;', selector: 'equal_expression' };
  write('rule.yml', JSON.stringify({ id: 'empty', language: 'd', rule: { pattern } }));
  const native = fs.readdirSync(path.join(modules, '@ast-grep')).find((name) => name.startsWith('cli-'));
  return [
    path.join(modules, '@ast-grep', native, 'ast-grep'),
    'scan',
    '--custom-languages',
    'allow',
    '-r',
    'rule.yml',
    '--json=stream',
  ];
}

function compareMatches(astGrep, search) {
  const ours = new Map(
    JSON.parse(run([...search, '--format', 'json'], dir).stdout).messages.map(
      ({ path: file, endLine, endColumn, message }) => [`${file}:${endLine}:${endColumn}`, message],
    ),
  );
  const theirs = new Map(
    run(astGrep, dir)
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .map(({ file, range: { end }, text }) => [`${file}:${end.line + 1}:${end.column + 1}`, text]),
  );
  console.log(`dmeta finds ${ours.size} matches, and ast-grep ${theirs.size}.`);
  for (const [name, own, other] of [
    ['dmeta', ours, theirs],
    ['ast-grep', theirs, ours],
  ]) {
    for (const [place, text] of own) if (!other.has(place)) console.log(`  only ${name}: ${place}: ${text}`);
  }
}

function loops(count) {
  return Array.from(
    { length: count },
    (_, index) => `int f${index}(int[] a)\n{\n    foreach_reverse (v; a) return v;\n    return 0;\n}\n`,
  ).join('\n');
}

const [imports] = compilerImportPaths();
fs.cpSync(imports, path.join(dir, 'one'), { recursive: true });
for (let copy = 0; copy < 10; copy++) fs.cpSync(imports, path.join(dir, 'ten', String(copy)), { recursive: true });
write('small/app.d', 'void main()\n{\n    import std.stdio : writeln;\n    writeln("hello");\n}\n');
write('configured/app.d', fs.readFileSync(path.join(dir, 'small/app.d')));
write('configured/.dmetarc', 'plugins: [default]\nignore: [generated/**]\n');
write('sites/1000.d', loops(1000));
write('sites/10000.d', loops(10_000));

const astGrep = [...setUpAstGrep(), 'one'];
const search = dmeta('search', '$A.length == 0', 'one');
compareMatches(astGrep, search);

const GROUPS = [
  [
    7,
    ['ast-grep, one pattern', astGrep],
    [
      ['the same search', search],
      ['diff, default plugins', dmeta('one')],
      ['diff, foreach-reverse', dmeta('--plugin', 'foreach-reverse', 'one')],
      ['diff, default plugins, warm cache', dmeta('--cache', 'one')],
    ],
  ],
  [
    31,
    ['node -e 0', [process.execPath, '-e', '0']],
    [
      ['one small file', dmeta('small/app.d')],
      ['one small file, with a config', dmeta('configured/app.d')],
      ['the same under `check`', dmeta('check', 'configured/app.d')],
    ],
  ],
  [3, ['diff, the folder', dmeta('one')], [['diff, ten copies of it', dmeta('ten')]]],
  [5, ['one file, 1,000 sites', dmeta('sites/1000.d')], [['one file, 10,000 sites', dmeta('sites/10000.d')]]],
];

console.log('\n| Work | Time | Relative time | Peak memory |\n|---|---|---|---|');
for (const [runs, yardstick, others] of GROUPS) {
  const rows = [yardstick, ...others];
  measureInTurn(
    rows.map(([, command]) => command),
    dir,
    runs,
  ).forEach(({ ms, mb, ratio }, index) => {
    console.log(
      `| ${index === 0 ? `**${rows[0][0]}**` : rows[index][0]} | ${ms.toFixed(0)} ms | ${ratio.toFixed(2)} | ${mb.toFixed(0)} MB |`,
    );
  });
}
