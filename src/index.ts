// The public API: all that a plugin may import.
export { code, join, type Code } from './rewrite/code';
export type { Editor } from './rewrite/editor';
export {
  definePlugin, type Context, type Neighbour, type OptionSchema, type Plugin, type SupportModule, type Visitor,
} from './rewrite/plugin';
export type { Definition } from './scope/definition';
export type { Meaning } from './scope/meaning';
export type { Names } from './scope/names';
export type { TypeInfo } from './scope/type-info';
export { hasAttribute, isAggregate, isCustom, isFunction, type FunctionNode } from './syntax/categories';
export type { SyntaxHooks } from './syntax/hooks';
export type { TokenKind } from './syntax/lexer/token-kinds';
export type * from './syntax/nodes';
export type { Parser } from './syntax/parser/hook-parser';
export { BINARY_PRECEDENCE, Precedence } from './syntax/precedence';
export { contains, type Range } from './syntax/range';
export type { SourceFile, Token } from './syntax/source-file';
export { childrenOf, find, findAll, walk } from './syntax/walk';
