// Writes schemas/ from the schemas that dmeta itself checks configs and rules with.
const fs = require('node:fs');
const path = require('node:path');
const { CONFIG_SCHEMA } = require('../dist/src/config/schema');
const { RULE_SCHEMA } = require('../dist/src/pattern/rule-schema');

const published = (title, schema) =>
  `${JSON.stringify({ $schema: 'http://json-schema.org/draft-07/schema#', title, ...schema }, null, 2)}\n`;
const FILES = {
  'config.schema.json': published('dmeta config', CONFIG_SCHEMA),
  'rule.schema.json': published('dmeta rule', RULE_SCHEMA),
};

if (require.main === module) {
  for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(path.join(__dirname, '..', 'schemas', name), text);
}

module.exports = { FILES };
