const { testFixtures } = require('../support/fixture');

describe('tuple-unpack', () => testFixtures('tuple-unpack'));
