import type {
  CustomNode,
  ForeachHead,
  ForeachVariable,
  Keyword,
  Name,
  Node,
  Parser,
  Statement,
  SyntaxHooks,
} from 'dmeta';

/** `(variables; aggregate)` */
export interface Head extends CustomNode<'parallel-foreach/Head'> {
  readonly variables: readonly ForeachVariable[];
  readonly aggregate: ForeachHead['aggregate'];
}

/** `continue foreach (names) body` */
export interface Clause extends CustomNode<'parallel-foreach/Clause'> {
  readonly names: readonly Name[];
  readonly body: Statement;
}

export interface Loop extends CustomNode<'parallel-foreach/Loop'> {
  readonly keyword: Keyword;
  readonly heads: readonly Head[];
  readonly body: Statement;
  readonly clauses: readonly Clause[];
}

/** `continue x, y;`. With one name, it is D's own statement. */
export interface Continue extends CustomNode<'parallel-foreach/Continue'> {
  readonly names: readonly Name[];
}

export const isParallelLoop = (node: Node): node is Loop => node.kind === 'parallel-foreach/Loop';
export const isContinue = (node: Node): node is Continue => node.kind === 'parallel-foreach/Continue';

export const syntax: SyntaxHooks = {
  statement: { foreach: parseLoop, foreach_reverse: parseLoop, continue: parseContinue },
};

function parseLoop(parser: Parser): Loop | undefined {
  if (parser.peek(1) !== '(' || !startsHead(parser, parser.after(1))) return undefined;
  const keyword = parser.keyword();
  const heads = [parseHead(parser)];
  while (startsHead(parser, 0)) heads.push(parseHead(parser));
  const body = parser.statement();
  const clauses: Clause[] = [];
  while (startsClause(parser)) clauses.push(parseClause(parser, keyword));
  return { kind: 'parallel-foreach/Loop', start: keyword.start, keyword, heads, body, clauses, end: parser.end };
}

/** A body can start with a parenthesis too. If that could hold an expression, what follows it decides. */
function startsHead(parser: Parser, distance: number): boolean {
  const holds = parser.holdsForeachHeader(distance);
  if (holds !== 'maybe') return holds === 'surely';
  const after = parser.after(distance);
  const next = parser.peek(after);
  if (next === '++' || next === '--') return parser.peek(after + 1) === 'Identifier';
  return next === '(' ? startsHead(parser, after) : /^[\w{]/.test(next) && next !== 'is' && next !== 'in';
}

function parseHead(parser: Parser): Head {
  const { start } = parser;
  const header = parser.foreachHeader();
  const variables = header.variables.map((variable) => {
    if (variable.kind === 'ForeachVariable') return variable;
    return parser.fail(
      'a parallel `foreach` cannot unpack with a pattern',
      'unpack the variable in the body',
      variable,
    );
  });
  return { kind: 'parallel-foreach/Head', start, ...header, variables, end: parser.end };
}

function startsClause(parser: Parser): boolean {
  return parser.peek() === 'continue' && (parser.peek(1) === 'foreach' || parser.peek(1) === 'foreach_reverse');
}

function parseClause(parser: Parser, keyword: Keyword): Clause {
  const { start } = parser.expect('continue');
  if (parser.peek() !== keyword.text)
    parser.fail('a clause runs the same way as its loop', `write \`continue ${keyword.text}\``);
  parser.keyword();
  parser.expect('(');
  const names = parser.separated(() => parser.name());
  parser.expect(')');
  return { kind: 'parallel-foreach/Clause', start, names, body: parser.statement(), end: parser.end };
}

function parseContinue(parser: Parser): Continue | undefined {
  if (startsClause(parser)) {
    const help = 'put it right after the body of a loop such as `foreach (x; xs) (y; ys)`';
    parser.fail(`\`continue ${parser.textAt(1)}\` does not follow a parallel loop`, help);
  }
  if (parser.peek(1) !== 'Identifier' || parser.peek(2) !== ',') return undefined;
  const { start } = parser.expect('continue');
  const names = parser.separated(() => parser.name());
  return { kind: 'parallel-foreach/Continue', start, names, end: parser.expect(';').end };
}
