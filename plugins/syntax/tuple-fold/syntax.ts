import type {
  CustomNode,
  Expression,
  IndexExpression,
  Interval,
  Node,
  Parser,
  SyntaxHooks,
  TypeOrExpression,
} from 'dmeta';

/** `pattern...` */
export interface MapNode extends CustomNode<'tuple-fold/Map'> {
  readonly pattern: TypeOrExpression;
}

/** The `...` of a fold. It stands as an operand, so D's own precedence gives the chain that it is in. */
export type Dots = CustomNode<'tuple-fold/Dots'>;

/** `lower .. upper` as a template's argument. */
export interface IntegerRange extends CustomNode<'tuple-fold/Range'> {
  readonly lower: Expression;
  readonly upper: Expression;
}

export type OwnNode = MapNode | Dots | IntegerRange;

export const isMap = (node: Node): node is MapNode => node.kind === 'tuple-fold/Map';
export const isDots = (node: Node): node is Dots => node.kind === 'tuple-fold/Dots';
export const isRange = (node: Node): node is IntegerRange => node.kind === 'tuple-fold/Range';
export const isOwn = (node: Node): node is OwnNode => node.kind.startsWith('tuple-fold/');

/** `pattern...[index]` or `pattern...[lower .. upper]`. */
function indexed(parser: Parser, map: MapNode): IndexExpression {
  parser.expect('[');
  const lower = parser.assignExpression();
  const item: Expression | Interval = parser.eat('..')
    ? { kind: 'Interval', start: lower.start, lower, upper: parser.assignExpression(), end: parser.end }
    : lower;
  return { kind: 'IndexExpression', start: map.start, object: map, arguments: [item], end: parser.expect(']').end };
}

export const syntax: SyntaxHooks = {
  afterOperand: {
    '...'(parser, pattern): MapNode | IndexExpression {
      const { start } = pattern;
      const map: MapNode = {
        kind: 'tuple-fold/Map',
        standsFor: 'sequence',
        start,
        pattern,
        end: parser.expect('...').end,
      };
      return parser.peek() === '[' ? indexed(parser, map) : map;
    },
  },
  expression: {
    '...': (parser): Dots => ({ kind: 'tuple-fold/Dots', start: parser.start, end: parser.expect('...').end }),
  },
  afterItem: {
    '..'(parser, lower, position): IntegerRange | undefined {
      if (position !== 'templateArgument') return undefined;
      parser.expect('..');
      return {
        kind: 'tuple-fold/Range',
        standsFor: 'sequence',
        start: lower.start,
        lower,
        upper: parser.assignExpression(),
        end: parser.end,
      };
    },
  },
};
