#!/usr/bin/env node
const { main } = require('../dist/src/cli/bundle.js').loadBundle();

main(process.argv.slice(2)).then((code) => {
  process.exitCode ||= code;
});
