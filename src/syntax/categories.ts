import type {
  AggregateDeclaration,
  Allocator,
  Constructor,
  CustomNode,
  Destructor,
  FunctionDeclaration,
  FunctionLiteral,
  Invariant,
  Node,
  Postblit,
  UnitTest,
} from './nodes';

export type FunctionNode =
  FunctionDeclaration | FunctionLiteral | Constructor | Postblit | Destructor | Allocator | Invariant | UnitTest;

const FUNCTIONS = new Set<string>([
  'FunctionDeclaration',
  'FunctionLiteral',
  'Constructor',
  'Postblit',
  'Destructor',
  'Allocator',
  'Invariant',
  'UnitTest',
]);

/** Whether the compiler makes a function of this node. */
export function isFunction(node: Node): node is FunctionNode {
  return FUNCTIONS.has(node.kind);
}

const AGGREGATES = new Set<string>([
  'StructDeclaration',
  'UnionDeclaration',
  'ClassDeclaration',
  'InterfaceDeclaration',
]);

export function isAggregate(node: Node): node is AggregateDeclaration {
  return AGGREGATES.has(node.kind);
}

/** Whether a plugin's syntax hook made this node. */
export function isCustom(node: Node): node is CustomNode {
  return node.kind.includes('/');
}

/** Whether `name` is among the attributes written on this node, before it or after its parameters. */
export function hasAttribute(node: Node, name: string): boolean {
  const before = 'attributes' in node ? node.attributes : [];
  const after = 'memberAttributes' in node ? node.memberAttributes : [];
  return before.some((attribute) => attribute.name === name) || after.some((attribute) => attribute.name === name);
}
