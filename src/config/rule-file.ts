// Reads a YAML file of rules, or a preset, and gives each mistake its line.
import { isMap, isNode, isScalar, parseAllDocuments, type Document } from 'yaml';
import { readTextFile } from '../files/read';
import { RuleError, type Keys } from '../pattern/constraints';
import { compileRule, type Rule } from '../pattern/rule';
import { RULE_SCHEMA, type RuleData } from '../pattern/rule-schema';
import { placeOf, type Place } from '../messages/message';
import { suggest } from '../messages/suggest';
import { UserError } from '../messages/user-error';
import type { Plugin } from '../rewrite/plugin';
import { Lines } from '../syntax/lines';
import type { Range } from '../syntax/range';
import { builtInPlugin, builtInPluginNames, type Preset } from './built-ins';
import { PRESET_SCHEMA } from './schema';
import { violationOf } from './validate';

export interface LoadedRule extends Rule {
  readonly path: string;
  /** The plugins whose syntax it is written in. */
  readonly usesSyntax: readonly Plugin[];
  readonly placeOf: (keys: Keys) => Place;
}

/** Several rules can share a file, with `---` between them. */
export function readRuleFile(path: string): LoadedRule[] | Preset {
  const { text } = readTextFile(path);
  const lines = new Lines(text);
  const documents = parseAllDocuments(text, { prettyErrors: false }).filter(
    (document) => document.errors.length > 0 || document.toJS() !== null,
  );
  if (documents.length === 0) throw new UserError('the file holds no rule', { path });

  const rules: LoadedRule[] = [];
  for (const document of documents) {
    const [error] = document.errors;
    if (error) {
      const help = 'quote D code that holds `: ` or starts with a symbol, or put it in a `|` block';
      throw new UserError(`cannot read the rule: ${error.message}`, {
        path,
        place: placeOf(lines, { start: error.pos[0], end: error.pos[1] }),
        help,
      });
    }
    const data = document.toJS() as object;
    const locate = (keys: Keys, within?: Range) => placeOf(lines, rangeOf(document, keys, text, within));
    const isPreset = documents.length === 1 && typeof data === 'object' && 'plugins' in data;
    try {
      const violation = violationOf(isPreset ? PRESET_SCHEMA : RULE_SCHEMA, data, 'key');
      if (violation) throw new RuleError(violation.message, violation.keys, violation.help);
      if (isPreset) return data as Preset;
      const usesSyntax = syntaxPlugins(data as RuleData);
      rules.push({ ...compileRule(data as RuleData, { extensions: usesSyntax }), path, usesSyntax, placeOf: locate });
    } catch (thrown) {
      if (!(thrown instanceof RuleError)) throw thrown;
      throw new UserError(thrown.message, { path, place: locate(thrown.keys, thrown.within), help: thrown.help });
    }
  }
  return rules;
}

function syntaxPlugins({ syntax = [] }: RuleData): Plugin[] {
  return syntax.map((name, index) => {
    if (builtInPluginNames().includes(name)) return builtInPlugin(name);
    throw new RuleError(`unknown syntax plugin \`${name}\``, ['syntax', index], suggest(name, builtInPluginNames()));
  });
}

/** The key or item that `keys` lead to, or `within` its text where that is written out as it is. */
function rangeOf(document: Document, keys: Keys, text: string, within?: Range): Range {
  const [value, parent] = [keys, keys.slice(0, -1)].map((path) => document.getIn(path, true));
  if (within && isScalar(value) && value.range) {
    const before = String(value.value)
      .trim()
      .slice(0, within.start + 1);
    const rows = before.split('\n');
    let start = value.range[0];
    for (const row of rows) start = Math.max(start, text.indexOf(row.trimStart(), start)) + row.trimStart().length;
    start -= before.length - within.start;
    if (start <= value.range[1]) return { start, end: start + within.end - within.start };
  }
  const key = isMap(parent)
    ? parent.items.find((pair) => isScalar(pair.key) && String(pair.key.value) === String(keys.at(-1)))?.key
    : undefined;
  const [start = 0, end = start] = [key, value, parent].find(isNode)?.range ?? [];
  return { start, end };
}
