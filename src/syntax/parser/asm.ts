import type { AsmInstruction, AsmStatement, Expression } from '../nodes';
import { parseMemberAttributes } from './attributes';
import type { Cursor } from './cursor';
import { parseAssignExpression } from './expressions';

export function parseAsm(p: Cursor): AsmStatement {
  const { start } = p;
  p.advance();
  const attributes = parseMemberAttributes(p);
  return { kind: 'AsmStatement', start, attributes, instructions: p.braced(parseInstruction), end: p.end };
}

/**
 * Each compiler and target has its own instruction syntax, so an instruction is any tokens up to its `;`.
 * Only the operands of the GCC style, `"=r" (value)`, are D.
 */
function parseInstruction(p: Cursor): AsmInstruction {
  const { start } = p;
  const operands: Expression[] = [];
  while (!p.at(';') && !p.at('}') && !p.at('End')) {
    const startsOperand = p.at('String') && p.peek() === '(';
    p.skipTo(p.at('{') ? p.after(p.index) : p.index + 1);
    if (startsOperand) operands.push(p.parenthesized(parseAssignExpression));
  }
  p.eat(';');
  return { kind: 'AsmInstruction', start, operands, end: p.end };
}
