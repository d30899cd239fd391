// Loops over a run-time value: an array, a string, a range, or a type with `opApplyReverse` or `opSlice`.
import {
  code,
  hasAttribute,
  QUALIFIERS,
  type Code,
  type ForeachVariable,
  type Meaning,
  type Type,
  type TypeInfo,
} from 'dmeta';
import { capturesVariable, resistsDelegate, useOfOwnFunction } from './body';
import { hasInout, isCharacter, isSameType, maybeCharacter, suitsRetro } from './element-types';
import { isInInoutFunction, maybeScope } from './lifetimes';
import { applyRetro, helper, isPostfix, mayImport, templateArguments, wrap, type Loop, type Plan } from './loop';
import { planArrayBySlices } from './one-at-a-time';
import { iteratesItself, obstacleIn } from './user-types';

type Value = Extract<Meaning, { kind: 'value' }>;

const UNKNOWN: TypeInfo = { kind: 'unknown', qualifiers: [] };
export const UNKNOWN_VALUE: Value = { kind: 'value', type: UNKNOWN, storage: 'other' };

function declaredType({ context }: Loop, { type }: ForeachVariable): TypeInfo | undefined {
  const meaning = type && context.names.meaningOf(type);
  return meaning ? (meaning.kind === 'type' ? meaning.type : UNKNOWN) : undefined;
}

export function planValue(loop: Loop, { type, storage }: Value): Plan {
  const {
    node: { aggregate },
    context: { names },
    value,
  } = loop;
  if (type.kind === 'associativeArray' || type.kind === 'delegate')
    return { skip: 'this has no reverse order: the keyword runs it forwards' };
  const element = type.kind === 'slice' || type.kind === 'staticArray' ? type.element : undefined;
  const obstacle = element ? undefined : obstacleIn(loop, type, storage !== 'variable');
  if (obstacle) return { skip: obstacle };

  const isOwnProtocol = iteratesItself(type, names) || loop.variables.length > 2;
  const index = isOwnProtocol ? undefined : loop.index;
  const isRef = hasAttribute(value, 'ref');
  const mayDecode = !isOwnProtocol && !isRef && mayTranscode(element ?? UNKNOWN, declaredType(loop, value));
  const indexHazard = index && hazardOfIndex(loop, index, type);
  if (indexHazard) return { skip: indexHazard };

  // A loop keeps a literal on the stack, unless its variable is `ref`. A manifest constant is a literal too.
  const isLiteral =
    aggregate.kind === 'ArrayLiteral' ||
    (storage === 'constant' && type.kind === 'slice' && maybeArrayLiteral(loop, type.element));
  const needsStack = isLiteral && !isRef && !loop.isStatic;
  const isSliceable = element !== undefined && !needsStack && (type.kind === 'slice' || storage === 'variable');

  const hazard = hazardInBody(loop, index !== undefined, mayDecode) ?? (index && hazardOfConversion(loop, element));
  if (hazard) return isSliceable && !mayDecode && !loop.isStatic ? planArrayBySlices(loop) : { skip: hazard };
  if (hasInout(type) && (isRef || element?.kind !== 'fundamental') && !mayDecode && isInInoutFunction(loop)) {
    return element ? planArrayBySlices(loop) : { skip: 'no range can hold `inout` data' };
  }
  if (isSliceable && !index && !hasInout(type) && mayImport(loop, 'std.range') && suitsRetro(element, names)) {
    // With DIP 1000, `retro` makes the elements of a `scope` array `scope` too.
    if (element.kind === 'fundamental' || !maybeScope(loop, aggregate))
      return planRetro(loop, type.kind === 'staticArray');
  }

  return (edit) => {
    const name = helper(edit, !index ? 'reversed' : isRef ? 'reversedIndexedRef' : 'reversedIndexed');
    const types = index ? typesOfBoth(loop, index, element) : value.type && mayDecode ? [value.type] : [];
    const needsCast = value.type && !mayDecode && !isSameType(declaredType(loop, value), element);
    const stack = needsStack ? code`${helper(edit, 'onStack')}(${needsCast ? code`cast(${value.type}[]) ` : ''}` : '';
    wrap(edit, aggregate, code`${name}${templateArguments(types)}(${stack}`, needsStack ? '))' : ')');
  };
}

/** The types of the index and of the element, as far as the helper's defaults differ from them. */
function typesOfBoth(loop: Loop, index: ForeachVariable, element: TypeInfo | undefined): Code[] {
  const {
    value,
    context: { file },
  } = loop;
  const qualified = (variable: ForeachVariable, type: Type): Code => {
    const qualifiers = QUALIFIERS.filter((name) => hasAttribute(variable, name));
    return qualifiers.length > 0 ? code`${qualifiers.join(' ')} ${type}` : type;
  };
  const indexType = index.type ? qualified(index, index.type) : 'size_t';
  const valueType = value.type && qualified(value, value.type);
  if (valueType && (valueType !== value.type || !isSameType(declaredType(loop, value), element)))
    return [indexType, valueType];
  return !index.type || (indexType === index.type && file.textOf(index.type) === 'size_t') ? [] : [indexType];
}

/** A constant string is static data. Any other constant array is a literal, which must not be empty to have a length. */
function maybeArrayLiteral({ context: { names }, node: { aggregate } }: Loop, element: TypeInfo): boolean {
  if (maybeCharacter(element) && element.qualifiers.includes('immutable')) return false;
  return (
    names.definitionsOf(aggregate)?.every(({ node }) => {
      return (
        node.kind === 'Declarator' && node.initializer?.kind === 'ArrayLiteral' && node.initializer.elements.length > 0
      );
    }) ?? false
  );
}

function mayTranscode(element: TypeInfo, variable: TypeInfo | undefined): boolean {
  if (!variable || !maybeCharacter(variable) || !maybeCharacter(element)) return false;
  return !(isCharacter(element) && 'name' in element && 'name' in variable && element.name === variable.name);
}

function hazardOfIndex(loop: Loop, index: ForeachVariable, type: TypeInfo): string | undefined {
  if (hasAttribute(index, 'ref'))
    return 'if this is an array, writing to its `ref` index steers the loop, which no library call can follow';
  const isReadOnly =
    hasAttribute(index, 'const') || hasAttribute(index, 'immutable') || declaredType(loop, index)?.qualifiers.length;
  if (isReadOnly && type.kind !== 'slice' && !loop.isStatic) {
    return "the compiler knows the range of a static array's `const` index, and may use it to convert or to pick an overload";
  }
  return undefined;
}

/** The keyword makes the body a delegate when it decodes, and the helpers may for a loop with an index. */
function hazardInBody(loop: Loop, isIndexed: boolean, mayDecode: boolean): string | undefined {
  if (loop.isStatic) return mayDecode ? '`static foreach` decodes some strings and not others' : undefined;
  if ((isIndexed || mayDecode) && capturesVariable(loop)) {
    return "a nested function uses one of the loop's variables, and could tell that they are now kept elsewhere";
  }
  if (isIndexed && resistsDelegate(loop))
    return 'the body may become a delegate, which cannot `goto case` or initialize for a constructor';
  const use = mayDecode || isIndexed ? useOfOwnFunction(loop) : undefined;
  return use && `the body uses \`${use}\`, and would be compiled as part of a different function`;
}

/** A declaration can construct a struct from an element, but an argument or a tuple's field cannot. */
function hazardOfConversion(loop: Loop, element: TypeInfo | undefined): string | undefined {
  const declared = declaredType(loop, loop.value);
  if (!element || declared?.kind !== 'aggregate' || declared.definition.node.kind !== 'StructDeclaration')
    return undefined;
  const isSame =
    element.kind === 'unknown' ||
    (element.kind === 'aggregate' && element.definition.node === declared.definition.node);
  return isSame ? undefined : 'the variable is a struct that is constructed from each element';
}

function planRetro({ node: { aggregate } }: Loop, isStaticArray: boolean): Plan {
  const [before, after] = !isStaticArray ? ['', ''] : isPostfix(aggregate) ? ['', '[]'] : ['(', ')[]'];
  return (edit) => applyRetro(edit, aggregate, before, after, isStaticArray || isPostfix(aggregate));
}
