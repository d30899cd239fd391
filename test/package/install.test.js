// Installs the package elsewhere, as a user would. This needs the npm registry, or a warm npm cache.
const fs = require('node:fs');
const path = require('node:path');
const { testWithD } = require('../support/compile');
const { Project, ROOT } = require('../support/project');
const { TEXT_LOOP } = require('../support/samples');
const { commitAll, copyOfSources, succeed } = require('./clone');

const guide = fs.readFileSync(path.join(ROOT, 'docs', 'writing-a-plugin.md'), 'utf8');
const block = (firstLine) =>
  [...guide.matchAll(/```\w+\n([^]*?)```/g)].map((match) => match[1]).find((code) => code.includes(firstLine));

const SOURCES = {
  'npm pack'(clone) {
    fs.symlinkSync(path.join(ROOT, 'node_modules'), clone.path('node_modules'));
    return clone.path(succeed(clone, 'npm', 'pack').trim());
  },
  'a git URL'(clone) {
    commitAll(clone);
    return `git+file://${clone.dir}`;
  },
};

testWithD.each(Object.keys(SOURCES))('installed from %s, it runs, and an outside plugin adds syntax', (source) => {
  const clone = copyOfSources();
  const user = new Project({
    'package.json': { private: true },
    '.dmetarc': 'plugins: [default, modernize, ./unless.mjs]',
    'unless.mjs': block("name: 'unless'"),
    'unless.test.mjs': block("from 'dmeta/testing'"),
    'fixtures/basic.d': block('// gone: unless'),
    'source/a.d': `${TEXT_LOOP}void main() { unless (false) { f("a"); } }`,
    'typed.mts': `import { definePlugin, rewriteSource } from 'dmeta';
      import { checkFixture } from 'dmeta/testing';
      const plugin = definePlugin({
        name: 'a', description: '', options: { limit: { default: 1, description: '' } },
        visitor: { CallExpression: (node, { options, skip }) => skip(node.callee, options.limit.toFixed()) },
      });
      export const text: string = (await rewriteSource('', { plugins: [plugin] })).text + await checkFixture('', { plugins: [plugin] });`,
  });
  succeed(user, 'npm', 'install', '--prefer-offline', '--no-audit', SOURCES[source](clone));

  const dmeta = user.path('node_modules/.bin/dmeta');
  succeed(user, dmeta, 'fix', 'source');
  succeed(user, 'ldc2', '-i', '-Isource', '-run', 'source/a.d');
  expect(succeed(user, dmeta, 'explain', 'tuple-fold')).toContain('DIP 1037');
  expect(succeed(user, process.execPath, '--test', 'unless.test.mjs')).toMatch(/pass 1\b/);
  succeed(
    user,
    process.execPath,
    require.resolve('typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    'typed.mts',
  );
  expect(succeed(user, process.execPath, '-p', 'require("dmeta/schemas/rule.schema.json").title')).toBe('dmeta rule\n');
});
