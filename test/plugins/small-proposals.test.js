const { testFixtures } = require('../support/fixture');

describe.each(['array-members', 'brace-aa', 'ufcs-delegate', 'typedef'])('%s', (plugin) => testFixtures(plugin));
