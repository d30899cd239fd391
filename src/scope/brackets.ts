// What `a[…]` stands for: an array type, an element or a slice.
import type { ArrayType, IndexExpression, Interval, Node } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { membersOf } from './declarations';
import type { Evaluator } from './evaluator';
import { argumentsOf, resultOfOperator } from './call-expressions';
import { integerValue } from './literal-types';
import { asType, elementOf, SINGLE, SOME_SEQUENCE, typeIn, UNKNOWN, value, type Meaning } from './meaning';
import { mayHaveMember } from './members';
import { qualify, typeFrom, UNKNOWN_TYPE, type TypeInfo } from './type-info';

/** `base[items]`: an array type, an element or a slice, of a value or of a sequence. */
export function meaningOfBrackets(
  e: Evaluator,
  file: SourceFile,
  baseNode: Node,
  items: readonly Node[],
  node: ArrayType | IndexExpression,
): Meaning {
  const base = e.valueOf(file, baseNode);
  const [item] = items;
  const isSlice = !item || item.kind === 'Interval';
  if (base.kind === 'sequence')
    return !item ? base : item.kind === 'Interval' ? sliceOfSequence(base.length, item) : elementOf(base);
  // Where a declaration's type is due, `Name[]` is an array even if the name can't be found.
  const isType =
    base.kind === 'type' || (node.kind === 'ArrayType' && !item && base.kind === 'unknown' && !isArgument(file, node));
  if (
    isType &&
    (node.kind === 'IndexExpression' || isArgument(file, node) || file.parentOf(node)?.kind === 'Typeof') &&
    mayBeIndexed(e, typeIn(base))
  )
    return SINGLE;
  // In an expression, `T[i]` may be an element, if `T` forwards to a sequence as a Tuple does.
  if (base.kind === 'type' && base.type.kind === 'unknown' && item && node.kind === 'IndexExpression') return SINGLE;
  if (isType) {
    const index = item && e.meaningOf(file, item).kind;
    const kind = !index
      ? 'slice'
      : index === 'type'
        ? 'associativeArray'
        : index === 'value'
          ? 'staticArray'
          : undefined;
    const key = kind === 'associativeArray' ? typeIn(e.meaningOf(file, item!)) : undefined;
    const element = typeIn(base);
    // A static array is as constant as its elements.
    return asType(
      kind ? qualify(typeFrom({ kind, element, key }), kind === 'staticArray' ? element.qualifiers : []) : UNKNOWN_TYPE,
    );
  }
  if (base.kind === 'unknown') return isSlice ? UNKNOWN : SINGLE;
  if (base.kind !== 'value') return SINGLE;
  const { type } = base;
  if ('element' in type)
    return isSlice ? value(typeFrom({ kind: 'slice', element: type.element })) : value(type.element, 'variable');
  // Slicing a struct with `alias this` to a sequence, such as a Tuple, gives a sequence.
  const mayForward = mayHaveMember(e, type, 'alias this');
  if (isSlice && mayForward) return UNKNOWN;
  const result = isSlice ? value() : resultOfOperator(e, type, ['opIndex'], argumentsOf(e, file, items));
  return typeIn(result).kind === 'unknown' ? value(qualify(UNKNOWN_TYPE, type.qualifiers)) : result;
}

/** With a static `opIndex` or `opSlice`, `Type[x]` may be a call. */
function mayBeIndexed(e: Evaluator, type: TypeInfo): boolean {
  const isStatic = (name: string) =>
    type.kind === 'aggregate' &&
    membersOf(e, type.definition, { name })?.definitions.some(({ attributes }) => attributes.includes('static'));
  return ['opIndex', 'opSlice'].some(isStatic);
}

function isArgument(file: SourceFile, node: Node): boolean {
  const parent = file.parentOf(node);
  return parent?.kind === 'AliasBinding' || (parent !== undefined && 'arguments' in parent);
}

function sliceOfSequence(length: number | undefined, { lower, upper }: Interval): Meaning {
  const bound = (node: Node): number | undefined => {
    if (node.kind === 'IntegerLiteral') return Number(integerValue(node.text));
    return node.kind === 'KeywordLiteral' && node.text === '$' ? length : undefined;
  };
  const [from, to] = [bound(lower), bound(upper)];
  return from === undefined || to === undefined || from > to ? SOME_SEQUENCE : { kind: 'sequence', length: to - from };
}
