const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

const forbid = (regex, message) => ({ 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] });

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
  { files: ['plugins/**'], rules: forbid('^\\.\\./|^dmeta/', "A plugin imports only 'dmeta' and its own files.") },
  { files: ['src/**'], rules: forbid('/plugins/|^dmeta$', 'The core knows no plugin.') },
  {
    files: ['src/{syntax,scope,rewrite,pattern}/**'],
    rules: forbid('^node:|/(plugins|config|files|report|run|cli)/', 'This layer is text in, text out: it does no I/O.'),
  },
);
