const { testFixtures } = require('../support/fixture');

// The fixtures in small-syntax turn several plugins on.
const FOLDERS = [
  'parallel-foreach',
  'declaration-foreach',
  'foreach-in',
  'template-cast',
  'dollar-length',
  'range-literal',
  'let',
  'small-syntax',
];

describe.each(FOLDERS)('%s', (folder) => testFixtures(folder));
