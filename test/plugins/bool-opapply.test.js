const { testFixtures } = require('../support/fixture');

describe('bool-opapply', () => testFixtures('bool-opapply'));
