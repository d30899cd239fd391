import type {
  Attribute,
  CSuffix,
  CustomNode,
  Declarator,
  DeclarationBlock,
  Expression,
  Initializer,
  Parser,
  StructDeclaration,
} from 'dmeta';

/** One name of a `typedef`, with its initializer. */
export interface Item extends CustomNode<'typedef/Item'> {
  readonly cSuffixes: readonly CSuffix[];
  readonly initializer: Initializer | null;
}

/** `Name.init = value;` */
export interface InitAssignment extends CustomNode<'typedef/InitAssignment'> {
  readonly type: Expression;
  readonly value: Initializer;
}

/**
 * A typedef is read as structs without bodies, under an attribute `typedef Base`. So its names resolve to distinct types
 * with unknown members, also for the modules that import it before it is lowered.
 */
export function parseTypedef(parser: Parser): DeclarationBlock | undefined {
  if (!startsTypedef(parser)) return undefined;
  const { start } = parser.keyword();
  const variables = parser.declaration();
  if (variables.kind !== 'VariableDeclaration' || !variables.type)
    return parser.fail(
      'a typedef needs a type that a variable can have, and a name',
      'for anything else, use `alias`',
      variables,
    );
  const { attributes, type, declarators, end } = variables;
  const base: Attribute = {
    kind: 'Attribute',
    start,
    name: 'typedef',
    arguments: [...attributes, type],
    end: type.end,
  };
  return { kind: 'DeclarationBlock', start, attributes: [base], members: declarators.map(asStruct), end };
}

/** `typedef` is an ordinary name today, so `typedef x;` and `typedef f() { }` are D. */
function startsTypedef(parser: Parser): boolean {
  if (parser.textAt(0) !== 'typedef') return false;
  const [next, after] = [parser.peek(1), parser.peek(2)];
  if (next !== 'Identifier') return /^[a-z_]/.test(next) && !['is', 'in', 'function', 'delegate'].includes(next);
  if (after === '[') return ![';', '=', ','].includes(parser.peek(parser.after(2)));
  return (
    ['Identifier', '.', '!', '*', 'function', 'delegate'].includes(after) || (after === '(' && parser.peek(3) === '*')
  );
}

function asStruct({ start, name, cSuffixes, initializer, end }: Declarator): StructDeclaration {
  const item: Item = { kind: 'typedef/Item', start, cSuffixes, initializer, end };
  return {
    kind: 'StructDeclaration',
    start,
    attributes: [],
    name,
    templateParameters: null,
    bases: [],
    constraint: item,
    body: null,
    end,
  };
}

export function parseInitAssignment(parser: Parser): InitAssignment | undefined {
  if (parser.peek(1) !== '.' || parser.textAt(2) !== 'init' || parser.peek(3) !== '=') return undefined;
  const type = parser.primaryExpression();
  parser.expect('.');
  parser.name();
  parser.expect('=');
  const value = parser.initializer();
  return { kind: 'typedef/InitAssignment', start: type.start, type, value, end: parser.expect(';').end };
}
