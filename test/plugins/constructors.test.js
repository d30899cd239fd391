const { testFixtures } = require('../support/fixture');

describe('struct-ctor', () => testFixtures('struct-ctor'));
describe('struct-ctor with all: true', () => testFixtures('struct-ctor-all', { isPlainD: true }));
describe('opcall-to-ctor', () => testFixtures('opcall-to-ctor', { isPlainD: true }));
