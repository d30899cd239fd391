const { testFixtures } = require('../support/fixture');

describe('old-delete', () => testFixtures('old-delete'));
