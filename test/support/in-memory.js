// Runs the core on strings, for tests that need no files.
const { rewriteText } = require('../../dist/src/rewrite/rewrite-text');
const { SourceFile } = require('../../dist/src/syntax/source-file');
const { walk } = require('../../dist/src');

const parse = (text) => new SourceFile('main.d', text);

function loaderOf(modules) {
  const parsed = new Map(Object.entries(modules).map(([name, text]) => [name, parse(`module ${name};\n${text}`)]));
  return (name) => parsed.get(name);
}

/** `visitors` stand in for plugins, called `p1`, `p2` and so on. */
function rewrite(text, ...visitors) {
  const plugins = visitors.map((visitor, index) => ({
    plugin: { name: `p${index + 1}`, description: '', visitor },
    options: {},
  }));
  return rewriteText(parse(text), { plugins, loadModule: loaderOf({}) });
}

function nodesOf(root, kind) {
  const found = [];
  walk(root, (node) => void ((!kind || node.kind === kind) && found.push(node)));
  return found;
}

module.exports = { loaderOf, nodesOf, parse, rewrite };
