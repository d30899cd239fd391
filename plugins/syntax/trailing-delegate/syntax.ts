import type {
  Argument,
  BlockStatement,
  CustomNode,
  Expression,
  ForeachHead,
  FunctionLiteral,
  Node,
  ParameterList,
  Parser,
  SyntaxHooks,
  TokenKind,
} from 'dmeta';

/** `callee (parameters; arguments) { … }`. The block is a function literal that starts at its parameters. */
export interface TrailingCall extends CustomNode<'trailing-delegate/Call'> {
  readonly callee: Expression;
  readonly arguments: readonly Argument[];
  readonly block: FunctionLiteral & { readonly body: BlockStatement };
  /** Whether it is only a guess that the parentheses after a dot hold parameters. */
  readonly guessesParameters: boolean;
}

/** `aggregate.foreach_reverse(variables) { … }` */
export interface TrailingLoop extends CustomNode<'trailing-delegate/Loop'> {
  readonly aggregate: Expression;
  readonly variables: ForeachHead['variables'];
  readonly body: BlockStatement;
}

const CALLEES = ['Identifier', 'MemberExpression', 'TemplateInstance'];

export const syntax: SyntaxHooks = {
  expression: { new: parseNew },
  postfix: {
    '{': (parser, callee) => (CALLEES.includes(callee.kind) ? parseCall(parser, callee) : undefined),
    '(': (parser, callee) => (parser.peek(parser.after(0)) === '{' ? parseCall(parser, callee) : undefined),
    '.': (parser, aggregate) => (parser.peek(1) === 'foreach_reverse' ? parseLoop(parser, aggregate) : undefined),
  },
};

/** What names the function or the type that is called. */
export function nameOf(callee: Expression): Node {
  return callee.kind === 'NewExpression' ? callee.type : callee;
}

/** `new C (a) { … }`. D's own rule would take the parentheses, which may hold the block's parameters too. */
function parseNew(parser: Parser): TrailingCall | undefined {
  let at = 1;
  while (parser.peek(at) === 'Identifier' || parser.peek(at) === '.' || (at > 1 && parser.peek(at) === '!'))
    at = parser.peek(at) === '!' ? parser.after(at + 1) : at + 1;
  if (at === 1 || parser.peek(parser.peek(at) === '(' ? parser.after(at) : at) !== '{') return undefined;
  const { start } = parser.expect('new');
  const type = parser.type();
  return parseCall(parser, {
    kind: 'NewExpression',
    start,
    outer: null,
    placement: null,
    type,
    arguments: null,
    end: type.end,
  });
}

function parseCall(parser: Parser, callee: Expression): TrailingCall {
  const { start } = parser;
  const items = parser.peek() === '(' ? itemsAhead(parser) : [];
  const hasSemicolon = items.some(({ end }) => parser.peek(end) === ';');
  const named = callee.kind === 'TemplateInstance' ? callee.template : callee;
  const isAfterDot = named.kind === 'MemberExpression' && named.object !== null;
  const guessesParameters = !hasSemicolon && isAfterDot && items.length > 0 && looksLikeParameters(parser, items);

  let parameters: ParameterList | null = null;
  if (hasSemicolon || guessesParameters) {
    const list = parser.list('(', hasSemicolon ? ';' : ')', () => parser.parameter());
    parameters = list.length > 0 ? { kind: 'ParameterList', start, items: list, end: parser.end } : null;
  }
  const list =
    hasSemicolon || (!guessesParameters && parser.peek() === '(') ? parseArguments(parser, hasSemicolon) : [];
  const body = parser.block();
  const block = {
    kind: 'FunctionLiteral',
    start: (parameters ?? body).start,
    keyword: null,
    attributes: [],
    returnType: null,
    parameters,
    memberAttributes: [],
    contracts: [],
    bodyKeyword: null,
    body,
    end: body.end,
  } as const;
  endIfDue(parser, callee);
  return {
    kind: 'trailing-delegate/Call',
    standsFor: 'value',
    start: callee.start,
    callee,
    arguments: list,
    block,
    guessesParameters,
    end: body.end,
  };
}

function parseArguments(parser: Parser, isOpen: boolean): Argument[] {
  const list: Argument[] = [];
  if (!isOpen) parser.expect('(');
  while (parser.peek() !== ')') {
    list.push(parser.argument());
    if (!parser.eat(',')) break;
  }
  parser.expect(')');
  return list;
}

function parseLoop(parser: Parser, aggregate: Expression): TrailingLoop {
  parser.expect('.');
  parser.keyword();
  const variables = parser.list('(', ')', () => parser.foreachVariable());
  if (variables.length === 0) parser.fail('a loop needs a variable', 'write `items.foreach_reverse(item) { … }`');
  const body = parser.block();
  parser.endStatement();
  return { kind: 'trailing-delegate/Loop', start: aggregate.start, aggregate, variables, body, end: body.end };
}

/** The items in the parentheses ahead, as the distances of their own tokens and of the token that ends them. */
function itemsAhead(parser: Parser): { tokens: number[]; end: number }[] {
  const close = parser.after(0) - 1;
  const items = [];
  let tokens: number[] = [];
  for (let at = 1; at <= close; at = parser.after(at)) {
    if (at < close && parser.peek(at) !== ',' && parser.peek(at) !== ';') tokens.push(at);
    else {
      if (tokens.length > 0 || parser.peek(at) === ';') items.push({ tokens, end: at });
      tokens = [];
    }
  }
  return items;
}

/** Each item must be a name, alone or after a type. `a * b` is a product, but `T* p` and `T *p` are parameters. */
function looksLikeParameters(parser: Parser, items: readonly { tokens: number[] }[]): boolean {
  const isSpaceBefore = (at: number) => parser.rangeAt(at - 1).end < parser.rangeAt(at).start;
  const isNamed = ({ tokens }: { tokens: number[] }) => {
    const name = tokens.at(-1)!;
    const before = parser.peek(name - 1);
    if (
      parser.peek(name) !== 'Identifier' ||
      before === '.' ||
      before === '!' ||
      tokens.some((at) => parser.peek(at) === '=')
    )
      return false;
    return before !== '*' || isSpaceBefore(name) !== isSpaceBefore(name - 1) || parser.holdsParameters(0) === 'surely';
  };
  return parser.holdsParameters(0) !== 'no' && items.every(isNamed);
}

/** A statement that starts with the call ends at its brace. Any other ends there if no operator can follow. */
function endIfDue(parser: Parser, callee: Expression): void {
  const next: TokenKind = parser.peek();
  const isGapAfter = (at: number) => parser.rangeAt(at).end < parser.rangeAt(at + 1).start;
  // `(*p)++` and `*p = 1` stand apart from the brace, as a call and a product would not.
  const startsOperand = isGapAfter(-1) && (next === '(' || (next === '*' && !isGapAfter(0)));
  const isPrefix = startsOperand || ((next === '++' || next === '--') && parser.peek(1) === 'Identifier');
  const startsSomethingElse = isPrefix || (/^[\w{}@]/.test(next) && next !== 'is' && next !== 'in');
  if (next !== '.' && next !== '...' && (startsSomethingElse || parser.startsStatement(callee))) parser.endStatement();
}
