// The tests are plain JavaScript, and run against the build in dist/.
module.exports = {
  roots: ['<rootDir>/test'],
  transform: {},
  testTimeout: 300_000,
  globalSetup: '<rootDir>/test/support/check-compilers.js',
  setupFilesAfterEnv: ['<rootDir>/test/support/clean-up.js'],
};
