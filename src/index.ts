// The public API: all that a plugin or an embedding program may import.
export { code, join, type Code } from './rewrite/code';
export type { Editor } from './rewrite/editor';
export {
  definePlugin,
  type Context,
  type Neighbour,
  type OptionSchema,
  type Plugin,
  type SupportModule,
  type Visitor,
} from './rewrite/plugin';
export type { Definition } from './scope/definition';
export type { Meaning } from './scope/meaning';
export type { Names } from './scope/names';
export type { TypeInfo } from './scope/type-info';
export {
  bracesOpenScope,
  hasAttribute,
  isAggregate,
  isCustom,
  isFunction,
  isLoop,
  QUALIFIERS,
  staysInFunction,
  type FunctionNode,
} from './syntax/categories';
export type { SyntaxHooks } from './syntax/hooks';
export type { TokenKind } from './syntax/lexer/token-kinds';
export type * from './syntax/nodes';
export type { Parser } from './syntax/parser/hook-parser';
export { BINARY_PRECEDENCE, Precedence } from './syntax/precedence';
export { contains, type Range } from './syntax/range';
export type { SourceFile, Token } from './syntax/source-file';
export { childrenOf, find, findAll, holds, walk } from './syntax/walk';

export type { PluginEntry } from './config/schema';
export type { Message, ProjectOptions, ProjectResult, SourceOptions, SourceResult } from './run/api';

// Every plugin imports this file, so what only an embedding program needs is loaded when it is called.
type Api = typeof import('./run/api');

/** Rewrites a string. It reads imported modules, and writes nothing. */
export const rewriteSource: Api['rewriteSource'] = (text, options) =>
  (require('./run/api') as Api).rewriteSource(text, options);

/** Does what `dmeta diff` does, or with `write`, what `dmeta fix` does. */
export const runProject: Api['runProject'] = (options) => (require('./run/api') as Api).runProject(options);
