const { testFixtures } = require('../support/fixture');

describe('trailing-delegate', () => testFixtures('trailing-delegate'));
