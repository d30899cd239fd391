#!/usr/bin/env node
// The parser's functions call each other in every direction. With V8's usual budget for inlining, optimizing them
// takes longer than a run over a large project can win back.
require('node:v8').setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');

const { main } = require('../dist/bundle/main.js');

main(process.argv.slice(2)).then((code) => {
  process.exitCode ||= code;
});
