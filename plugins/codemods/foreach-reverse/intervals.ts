import { code, hasAttribute, holds, type Expression, type Interval, type TypeInfo } from 'dmeta';
import { capturesVariable } from './body';
import { applyRetro, helper, mayImport, templateArguments, wrap, type Loop, type Plan } from './loop';

const NARROW = ['byte', 'ubyte', 'short', 'ushort'];
const WIDE = ['int', 'uint', 'long', 'ulong', 'size_t', 'ptrdiff_t'];

function isOneOf(type: TypeInfo, names: readonly string[]): boolean {
  return type.kind === 'fundamental' && names.includes(type.name);
}

function typeOf({ context }: Loop, node: Expression): TypeInfo | undefined {
  const meaning = context.names.valueOf(node);
  return meaning.kind === 'value' ? meaning.type : undefined;
}

export function planInterval(loop: Loop, interval: Interval): Plan {
  const { value } = loop;
  if (loop.index) return { skip: 'an interval has no index' };
  const isRef = hasAttribute(value, 'ref');
  if (isRef && capturesVariable(loop))
    return { skip: 'a nested function uses the `ref` counter, and could outlive it' };
  if (!loop.isStatic && isReadOnly(loop) && !hasOpenBound(loop, interval.upper) && !isOnlyAnIndex(loop)) {
    return {
      skip: 'the compiler knows the range of a `const` counter, and may use it to convert or to pick an overload',
    };
  }
  const usesIota = !isRef && mayImport(loop, 'std.range') && iotaCountsAlike(loop, interval);
  return (edit) => {
    const { file } = loop.context;
    const dots = file.tokenAfter(interval.lower);
    // Only the spaces around the dots go: a line break or a comment there stays.
    const isBlank = (start: number, end: number) => /^[ \t]*$/.test(file.text.slice(start, end));
    const start = isBlank(interval.lower.end, dots.start) ? interval.lower.end : dots.start;
    if (isBlank(dots.end, interval.upper.start)) edit.replace({ start, end: interval.upper.start }, ', ');
    else edit.replace({ start, end: dots.end }, ',');
    if (usesIota) applyRetro(edit, interval, `${edit.importName('std.range', 'iota')}(`, ')', true);
    else
      wrap(
        edit,
        interval,
        code`${helper(edit, 'reversedInterval')}${templateArguments(value.type ? [value.type] : [])}(`,
        ')',
      );
  };
}

function isReadOnly({ value, context }: Loop): boolean {
  const declared = value.type && context.names.meaningOf(value.type);
  const qualifiers = declared?.kind === 'type' ? declared.type.qualifiers : [];
  return ['const', 'immutable'].some(
    (name) => hasAttribute(value, name) || qualifiers.some((qualifier) => qualifier === name),
  );
}

/** Whether the body uses the counter for nothing but to index built-in arrays, where its range decides nothing. */
function isOnlyAnIndex(loop: Loop): boolean {
  const { file } = loop.context;
  return !holds(loop.node.body, (node) => {
    if (node.kind.includes('Mixin') || node.kind === 'AsmStatement') return true;
    if (node.kind === 'StringLiteral') return node.text.startsWith('i');
    if (node.kind !== 'Identifier' || node.text !== loop.value.name.text) return false;
    const parent = file.parentOf(node)!;
    const indexed = parent.kind === 'IndexExpression' && parent.object !== node && typeOf(loop, parent.object);
    return !indexed || !['slice', 'staticArray', 'pointer'].includes(indexed.kind);
  });
}

/** Whether the bound can be any value of a wide type, so that the counter's range tells the compiler nothing. */
function hasOpenBound(loop: Loop, upper: Expression): boolean {
  if (upper.kind === 'BinaryExpression' && (upper.operator === '+' || upper.operator === '-')) {
    return upper.right.kind === 'IntegerLiteral' && upper.right.text.length < 4 && hasOpenBound(loop, upper.left);
  }
  const meaning = loop.context.names.meaningOf(upper);
  if (meaning.kind !== 'value' || !isOneOf(meaning.type, WIDE) || meaning.storage === 'constant') return false;
  if (upper.kind === 'MemberExpression' && upper.member.text === 'length') return true;
  return meaning.storage === 'variable' && meaning.type.qualifiers.length === 0;
}

/** `iota` gives the keyword's values and type for integers, unless both bounds are narrow or both are qualified. */
function iotaCountsAlike(loop: Loop, { lower, upper }: Interval): boolean {
  const bounds = [typeOf(loop, lower), typeOf(loop, upper)];
  if (!bounds.every((type): type is TypeInfo => type !== undefined && isOneOf(type, [...NARROW, ...WIDE])))
    return false;
  if (!bounds.some((type) => isOneOf(type, WIDE)) || bounds.every(({ qualifiers }) => qualifiers.length > 0))
    return false;
  if (bounds.some(({ qualifiers }) => qualifiers.includes('shared') || qualifiers.includes('inout'))) return false;
  if (!loop.value.type) return true;

  // With a declared type the bounds are converted first, which changes nothing if they have that type already.
  const declared = loop.context.names.meaningOf(loop.value.type);
  if (declared.kind !== 'type' || declared.type.kind !== 'fundamental') return false;
  const same = [declared.type.name];
  const isSmallLiteral = lower.kind === 'IntegerLiteral' && isOneOf(bounds[0]!, ['int']);
  return isOneOf(bounds[1]!, same) && isOneOf(bounds[1]!, WIDE) && (isSmallLiteral || isOneOf(bounds[0]!, same));
}
