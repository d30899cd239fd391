// The types that unary and binary operators give.
import type { BinaryExpression, Node, UnaryExpression } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Evaluator } from './evaluator';
import { value, type Meaning } from './meaning';
import { arithmeticType, commonType, qualify, scalar, typeFrom, UNKNOWN_TYPE, type TypeInfo } from './type-info';

export function meaningOfUnary(e: Evaluator, file: SourceFile, { operator, operand }: UnaryExpression): Meaning {
  if (operator === '!') return value(scalar('bool'));
  if (operator === '&') {
    const target = e.meaningOf(file, operand);
    return value(target.kind === 'value' ? typeFrom({ kind: 'pointer', element: target.type }) : UNKNOWN_TYPE);
  }
  const type = e.typeOf(file, operand);
  if (operator === '*') return type.kind === 'pointer' ? value(type.element, 'variable') : value();
  // Whether `-b` is promoted to `int` depends on the compiler's version.
  const promoted = arithmeticType(type, type);
  return value(
    promoted.kind === 'fundamental' && type.kind === 'fundamental' && promoted.name === type.name
      ? qualify(promoted, type.qualifiers)
      : UNKNOWN_TYPE,
  );
}

/** A number that needs no conversion keeps its qualifiers through an operator. */
export function withOperandQualifiers(
  result: TypeInfo,
  e: Evaluator,
  file: SourceFile,
  operands: readonly Node[],
): TypeInfo {
  if (result.kind !== 'fundamental' || result.name === 'bool') return result;
  return qualify(
    result,
    operands.flatMap((operand) => e.typeOf(file, operand).qualifiers),
  );
}

const COMPARISONS = ['!=', 'is', '!is', '<', '<=', '>', '>=', '!in'];

export function typeOfBinary(e: Evaluator, file: SourceFile, { left, operator, right }: BinaryExpression): TypeInfo {
  if (COMPARISONS.includes(operator)) return scalar('bool');
  if (operator === ',' || operator === '&&' || operator === '||') return UNKNOWN_TYPE;
  const [a, b] = [e.typeOf(file, left), e.typeOf(file, right)];
  // `opEquals` may return anything.
  if (operator === '==')
    return [a, b].some(({ kind }) => kind === 'unknown' || kind === 'aggregate' || kind === 'enum')
      ? UNKNOWN_TYPE
      : scalar('bool');
  if (operator === 'in')
    return b.kind === 'associativeArray' ? typeFrom({ kind: 'pointer', element: b.element }) : UNKNOWN_TYPE;
  if (operator === '~') {
    const isArray = (type: TypeInfo) => type.kind === 'slice' || type.kind === 'staticArray';
    if (!isArray(a) || !isArray(b) || !('element' in a) || !('element' in b)) return UNKNOWN_TYPE;
    return typeFrom({ kind: 'slice', element: commonType(a.element, b.element) });
  }
  if (operator === '-' && a.kind === 'pointer' && b.kind === 'pointer') return scalar('ptrdiff_t');
  if ((operator === '+' || operator === '-') && a.kind === 'pointer' && b.kind === 'fundamental') return a;
  if (operator === '<<' || operator === '>>' || operator === '>>>')
    return b.kind === 'fundamental' ? arithmeticType(a, a) : UNKNOWN_TYPE;
  const isLogical = ['&', '|', '^'].includes(operator) && 'name' in a && a.name === 'bool';
  return isLogical ? UNKNOWN_TYPE : arithmeticType(a, b);
}
