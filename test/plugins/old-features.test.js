const { testFixtures } = require('../support/fixture');

describe('old-delete', () => testFixtures('old-delete'));
describe('type-tuple', () => testFixtures('type-tuple', { isPlainD: true }));
describe('d1-operators', () => testFixtures('d1-operators'));
