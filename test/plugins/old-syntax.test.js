const { testFixtures } = require('../support/fixture');

// The compilers still accept what these rewrite, so the programs must print the same before and after.
describe.each(['body-to-do', 'alias-syntax', 'method-qualifiers'])('%s', (plugin) =>
  testFixtures(plugin, { isPlainD: true }),
);
describe.each(['c-declarators', 'adjacent-strings', 'old-literals'])('%s', (plugin) => testFixtures(plugin));
