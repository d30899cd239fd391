const { testFixtures } = require('../support/fixture');

describe('named-varargs', () => testFixtures('named-varargs'));
