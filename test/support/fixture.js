const path = require('node:path');
const { checkFixture, fixturesIn } = require('dmeta/testing');
const { COMPILERS, testWithD } = require('./compile');
const { ROOT } = require('./project');

/** Adds a test for each fixture in test/fixtures/`plugin`. */
function testFixtures(plugin, options) {
  for (const fixture of fixturesIn(path.join(ROOT, 'test', 'fixtures', plugin))) {
    testWithD(path.basename(fixture), () =>
      checkFixture(fixture, { plugins: [plugin], compilers: COMPILERS, ...options }),
    );
  }
}

module.exports = { testFixtures };
