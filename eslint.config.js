const fs = require('node:fs');
const path = require('node:path');
const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

/** From the ground up. A folder imports only those before it. */
const LAYERS = [
  'syntax',
  'scope',
  'rewrite',
  'pattern',
  'messages',
  'files',
  'project',
  'config',
  'run',
  'report',
  'cli',
];
const LAYERS_WITHOUT_IO = LAYERS.slice(0, LAYERS.indexOf('messages'));
const NO_PLUGIN = { regex: '/plugins/|^dmeta$', message: 'The core knows no plugin.' };
const NO_IO = { regex: '^node:', message: 'This layer is text in, text out: it does no I/O.' };

const PLUGIN_NAMES = fs
  .readdirSync(path.join(__dirname, 'plugins'), { recursive: true })
  .filter((file) => path.basename(file) === 'index.ts')
  .map((file) => path.basename(path.dirname(file)));

const layerRules = LAYERS.slice(0, -1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: forbid(
    NO_PLUGIN,
    { regex: `\\.\\./(${LAYERS.slice(index + 1).join('|')})/`, message: 'A layer imports only those below it.' },
    ...(LAYERS_WITHOUT_IO.includes(layer) ? [NO_IO] : []),
  ),
}));

module.exports = defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      // What only some runs need is required where it is used, to keep start-up short.
      '@typescript-eslint/no-require-imports': 'off',
      // Character codes and precedence levels are enums that are compared with numbers on purpose.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
    },
  },
  {
    files: ['plugins/**'],
    rules: forbid({
      regex: `^\\.\\./(.*/|(${PLUGIN_NAMES.join('|')})$)|^dmeta/`,
      message: "A plugin imports only 'dmeta', its own files and its kind's helpers.",
    }),
  },
  { files: ['src/**'], rules: forbid(NO_PLUGIN) },
  layerRules,
);
