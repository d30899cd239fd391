const { testFixtures } = require('../support/fixture');

describe('foreach-reverse', () => testFixtures('foreach-reverse', { isPlainD: true }));
