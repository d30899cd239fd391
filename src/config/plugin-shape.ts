import { suggest } from '../report/suggest';
import { NODE_KINDS } from '../syntax/nodes/kinds';

interface Fault {
  readonly message: string;
  readonly help?: string;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const KEYS = ['name', 'description', 'page', 'options', 'words', 'visitor'];

/** What is wrong with a plugin written in JavaScript, where no compiler has checked it. */
export function faultInPlugin(plugin: unknown): Fault | undefined {
  if (!isRecord(plugin) || typeof plugin.name !== 'string' || typeof plugin.description !== 'string' || !isRecord(plugin.visitor)) {
    return { message: 'its default export must be an object with a `name`, a `description` and a `visitor`' };
  }
  const { words = [], options = {}, visitor } = plugin;
  const key = Object.keys(plugin).find((name) => !KEYS.includes(name));
  if (key) return { message: `it has an unknown key \`${key}\``, help: suggest(key, KEYS) };
  if (!Array.isArray(words) || words.some((word) => typeof word !== 'string')) return { message: '`words` must be a list of strings' };
  if (!isRecord(options) || !Object.values(options).every((schema) => isRecord(schema) && 'default' in schema)) {
    return { message: 'each of its `options` must be a JSON Schema with a `default`' };
  }
  for (const [kind, visit] of Object.entries(visitor)) {
    if (!NODE_KINDS.includes(kind)) return { message: `its visitor names an unknown node kind \`${kind}\``, help: suggest(kind, NODE_KINDS) };
    if (typeof visit !== 'function') return { message: `\`visitor.${kind}\` must be a function` };
  }
  return undefined;
}
