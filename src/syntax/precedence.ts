import type { BinaryOperator } from './nodes';

/** How tightly each form of expression binds, loosest first. */
export enum Precedence {
  Comma,
  Assign,
  Conditional,
  OrOr,
  AndAnd,
  Or,
  Xor,
  And,
  Comparison,
  Shift,
  Add,
  Multiply,
  Unary,
  Power,
  Postfix,
}

const LEVELS: [Precedence, BinaryOperator[]][] = [
  [Precedence.Comma, [',']],
  [Precedence.OrOr, ['||']],
  [Precedence.AndAnd, ['&&']],
  [Precedence.Or, ['|']],
  [Precedence.Xor, ['^']],
  [Precedence.And, ['&']],
  [Precedence.Comparison, ['==', '!=', 'is', '!is', 'in', '!in', '<', '<=', '>', '>=']],
  [Precedence.Shift, ['<<', '>>', '>>>']],
  [Precedence.Add, ['+', '-', '~']],
  [Precedence.Multiply, ['*', '/', '%']],
  [Precedence.Power, ['^^']],
];

export const BINARY_PRECEDENCE: ReadonlyMap<BinaryOperator, Precedence> = new Map(
  LEVELS.flatMap(([level, operators]) => operators.map((operator) => [operator, level] as const)),
);
