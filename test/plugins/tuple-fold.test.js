const { testFixtures } = require('../support/fixture');

describe('tuple-fold', () => testFixtures('tuple-fold'));
