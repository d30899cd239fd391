const fs = require('node:fs');
const path = require('node:path');
const { checkFixture, fixturesIn } = require('dmeta/testing');
const { COMPILERS, testWithD } = require('./compile');
const { ROOT } = require('./project');

const FIXTURES = path.join(ROOT, 'test', 'fixtures');

/** Adds a test for each fixture in the folder called `plugin`, which is in test/fixtures or under its kind there. */
function testFixtures(plugin, options) {
  const folder = ['', 'syntax', 'codemods', 'modernize']
    .map((kind) => path.join(FIXTURES, kind, plugin))
    .find(fs.existsSync);
  for (const fixture of fixturesIn(folder)) {
    testWithD(path.basename(fixture), () =>
      checkFixture(fixture, { plugins: [plugin], compilers: COMPILERS, ...options }),
    );
  }
}

module.exports = { testFixtures };
