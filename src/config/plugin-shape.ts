import { suggest } from '../messages/suggest';
import { HOOK_NAMES } from '../syntax/hooks';
import { TOKEN_KINDS } from '../syntax/lexer/token-kinds';
import { NODE_KINDS } from '../syntax/nodes/kinds';

interface Fault {
  readonly message: string;
  readonly help?: string;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const KEYS = ['name', 'description', 'page', 'options', 'notice', 'words', 'siteWords', 'syntax', 'offers', 'visitor'];

/** What is wrong with a plugin written in JavaScript, where no compiler has checked it. */
export function faultInPlugin(plugin: unknown): Fault | undefined {
  if (
    !isRecord(plugin) ||
    typeof plugin.name !== 'string' ||
    typeof plugin.description !== 'string' ||
    !isRecord(plugin.visitor)
  ) {
    return { message: 'its default export must be an object with a `name`, a `description` and a `visitor`' };
  }
  const { words = [], siteWords = [], options = {}, syntax = {}, visitor } = plugin;
  const key = Object.keys(plugin).find((name) => !KEYS.includes(name));
  if (key) return { message: `it has an unknown key \`${key}\``, help: suggest(key, KEYS) };
  for (const [name, list] of Object.entries({ words, siteWords })) {
    if (!Array.isArray(list) || list.some((word) => typeof word !== 'string' || word === ''))
      return { message: `\`${name}\` must be a list of strings, none of them empty` };
  }
  if (!isRecord(options) || !Object.values(options).every((schema) => isRecord(schema) && 'default' in schema)) {
    return { message: 'each of its `options` must be a JSON Schema with a `default`' };
  }
  if (plugin.notice !== undefined && typeof plugin.notice !== 'function')
    return { message: '`notice` must be a function of the options' };
  for (const [kind, visit] of Object.entries(visitor)) {
    if (!NODE_KINDS.includes(kind) && !kind.includes('/'))
      return { message: `its visitor names an unknown node kind \`${kind}\``, help: suggest(kind, NODE_KINDS) };
    if (typeof visit !== 'function') return { message: `\`visitor.${kind}\` must be a function` };
  }
  return isRecord(syntax) ? faultInSyntax(syntax) : { message: '`syntax` must be an object of hooks' };
}

function faultInSyntax(syntax: Record<string, unknown>): Fault | undefined {
  for (const [name, hooks] of Object.entries(syntax)) {
    if (!(HOOK_NAMES as string[]).includes(name))
      return { message: `it has an unknown syntax hook \`${name}\``, help: suggest(name, HOOK_NAMES) };
    const isWellFormed = (kind: string, parse: unknown) =>
      (TOKEN_KINDS as readonly string[]).includes(kind) && typeof parse === 'function';
    if (!isRecord(hooks) || !Object.entries(hooks).every(([kind, parse]) => isWellFormed(kind, parse))) {
      return {
        message: `\`syntax.${name}\` must map kinds of token to functions`,
        help: "a word that isn't a D keyword has the kind `Identifier`",
      };
    }
  }
  return undefined;
}
