import type { Plugin } from '../rewrite/plugin';

/** A plugin of any options. */
type AnyPlugin = Pick<Plugin, 'name' | 'description'> & { readonly visitor: object };

/** A built-in name, a path, an npm name or a plugin itself; with options, a pair. */
export type PluginEntry = string | AnyPlugin | readonly [string | AnyPlugin, Record<string, unknown>?];

/** A config file's content. */
export interface ConfigData {
  readonly plugins?: readonly PluginEntry[];
  readonly syntax?: readonly PluginEntry[];
  readonly ignore?: readonly string[];
  readonly importPaths?: readonly string[];
  readonly supportPackage?: string;
}

const NAME = { type: 'string', minLength: 1 };

const PLUGIN_LIST = {
  type: 'array',
  items: {
    type: ['string', 'array', 'object'],
    required: ['name', 'visitor'],
    minLength: 1,
    items: [{ type: ['string', 'object'], minLength: 1 }, { type: 'object' }],
    minItems: 1,
    maxItems: 2,
  },
};

export const CONFIG_SCHEMA = {
  type: 'object',
  additionalProperties: false,
  properties: {
    $schema: { type: 'string' },
    $import: {
      type: ['string', 'array'],
      minLength: 1,
      items: NAME,
      description: 'Config files that this one builds on.',
    },
    plugins: { ...PLUGIN_LIST, description: 'What diff, check and fix apply, in this order.' },
    syntax: { ...PLUGIN_LIST, description: 'Syntax that every command understands, and that only build lowers.' },
    ignore: { type: 'array', items: NAME, description: "Files to leave alone, in .gitignore's syntax." },
    importPaths: {
      type: 'array',
      items: NAME,
      description: 'Folders that are read to resolve names, and never written.',
    },
    supportPackage: {
      type: 'string',
      pattern: '^[A-Za-z_]\\w*(\\.[A-Za-z_]\\w*)*$',
      description: 'The D package that support modules are written to.',
    },
  },
};

export const PRESET_SCHEMA = {
  type: 'object',
  additionalProperties: false,
  required: ['plugins'],
  properties: { id: NAME, description: { type: 'string' }, plugins: PLUGIN_LIST },
};
