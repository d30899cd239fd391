import path from 'node:path';
import { definePlugin, QUALIFIERS, type CustomNode, type Expression, type Parser, type Range, type Type } from 'dmeta';

/** `cast!(T)(operand)` or `cast!T(operand)`. `target` is what follows the `!`. */
interface Cast extends CustomNode<'template-cast/Cast'> {
  readonly bang: Range;
  readonly target: Range;
  readonly isParenthesized: boolean;
  readonly type: Type | null;
  readonly operand: Expression;
}

export default definePlugin<object, Cast>({
  name: 'template-cast',
  description: 'Lowers `cast!T(e)` to `(cast(T) (e))`',
  page: path.join(__dirname, 'README.md'),
  words: ['cast'],
  syntax: {
    expression: { cast: (parser) => (parser.peek(1) === '!' ? parseCast(parser) : undefined) },
  },
  visitor: {
    'template-cast/Cast'(cast, context) {
      // The outer parentheses make a `.member` apply to the result. After `debug`, they would be read as its condition.
      const isStatement = context.file.parentOf(cast)?.kind === 'ExpressionStatement';
      context.rewrite(cast, 'use a built-in cast', (edit) => {
        if (!isStatement) edit.insertBefore(cast, '(');
        edit.replace(cast.bang, cast.isParenthesized ? '' : '(');
        edit.insertAfter(cast.target, cast.isParenthesized ? ' ' : ') ');
        if (!isStatement) edit.insertAfter(cast, ')');
      });
    },
  },
});

function parseCast(parser: Parser): Cast {
  const { start } = parser.expect('cast');
  const bang = { start: parser.start, end: parser.expect('!').end };
  const isParenthesized = parser.eat('(');
  const type = eatQualifiers(parser) ? null : parser.type();
  if (isParenthesized) parser.expect(')');
  const target = { start: bang.end, end: parser.end };
  parser.expect('(');
  const operand = parser.assignExpression();
  parser.expect(')');
  return {
    kind: 'template-cast/Cast',
    standsFor: 'value',
    start,
    bang,
    target,
    isParenthesized,
    type,
    operand,
    end: parser.end,
  };
}

/** Consumes the `const shared` of `cast!(const shared)(e)`, which names no type. */
function eatQualifiers(parser: Parser, distance = 0): boolean {
  if (!QUALIFIERS.includes(parser.peek(distance))) return parser.peek(distance) === ')';
  return eatQualifiers(parser, distance + 1) && parser.eat(parser.peek());
}
