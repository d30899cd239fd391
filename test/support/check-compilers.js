const { missingCompilers } = require('../../scripts/compilers');

module.exports = () => {
  const missing = missingCompilers().join(', ');
  if (!missing) return;
  if (process.env.CI)
    throw new Error(`${missing} not found, and CI never skips compile-and-run tests: run \`npm run verify\``);
  console.warn(
    `\n${missing} not found: compile-and-run tests are skipped. \`npm run verify\` installs what they need.`,
  );
};
