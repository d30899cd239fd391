import { BINARY_PRECEDENCE, type BinaryExpression, type BinaryOperator, type Expression, type Node } from 'dmeta';

/** An operand of a chain, and the operator before it. */
export interface Link {
  readonly operator: BinaryOperator | undefined;
  readonly operand: Expression;
}

/** Whether `child` goes on with the chain of `parent`, as `a + b` does in `a + b - c`. */
export function continuesChain(parent: Node | undefined, child: Node): child is BinaryExpression {
  if (parent?.kind !== 'BinaryExpression' || child.kind !== 'BinaryExpression') return false;
  const isInner = child === (parent.operator === '^^' ? parent.right : parent.left);
  return isInner && BINARY_PRECEDENCE.get(parent.operator) === BINARY_PRECEDENCE.get(child.operator);
}

export function linksOf(chain: BinaryExpression): Link[] {
  const joints = [chain];
  for (let joint = chain; ; joints.push(joint)) {
    const inner = joint.operator === '^^' ? joint.right : joint.left;
    if (!continuesChain(joint, inner)) break;
    joint = inner;
  }
  if (chain.operator === '^^') {
    const operands = [...joints.map(({ left }) => left), joints.at(-1)!.right];
    return operands.map((operand, index) => ({ operator: index > 0 ? '^^' : undefined, operand }));
  }
  joints.reverse();
  return [
    { operator: undefined, operand: joints[0]!.left },
    ...joints.map(({ operator, right }) => ({ operator, operand: right })),
  ];
}
