// What a type or an expression stands for.
import { isAggregate, isCustom, isFunction } from '../syntax/categories';
import type {
  ArrayLiteral,
  ArrayType,
  BinaryExpression,
  CallExpression,
  Identifier,
  IndexExpression,
  Interval,
  NewExpression,
  Node,
  TypeidExpression,
  UnaryExpression,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { isMixedInElsewhere } from '../syntax/token-strings';
import { resultOfCalling, type Arguments } from './calls';
import { eitherText, joinedText, textOfLiteral } from './constant-text';
import { basesOf, membersOf, oneOf } from './declarations';
import type { Evaluator } from './evaluator';
import { exported } from './exports';
import { enclosing, isField, meaningThrough, typeOfThis } from './fields';
import { instantiate, meaningOfInstance, meaningOfTraits } from './instances';
import { characterType, floatType, integerType, integerValue, stringType } from './literal-types';
import { lookUpIdentifier } from './lookup';
import {
  anyOf,
  asType,
  elementOf,
  maybeSequence,
  SINGLE,
  SOME_SEQUENCE,
  typeIn,
  UNKNOWN,
  value,
  withoutElements,
  withText,
  type Meaning,
} from './meaning';
import { mayHaveMember, meaningOfMember } from './members';
import { refersTo } from './references';
import {
  arithmeticType,
  commonType,
  eitherType,
  qualify,
  scalar,
  typeFrom,
  UNKNOWN_TYPE,
  type TypeInfo,
} from './type-info';

export function meaningOfNode(e: Evaluator, file: SourceFile, node: Node): Meaning {
  switch (node.kind) {
    case 'Identifier':
      return meaningOfIdentifier(e, file, node);
    case 'MemberExpression':
      return meaningOfMember(e, file, node);
    case 'TemplateInstance':
      return meaningOfInstance(e, file, node);
    case 'TraitsExpression':
      return meaningOfTraits(node);
    case 'ThisExpression':
      return value(
        node.text === 'this' ? typeOfThis(e, file, node) : typeOfSuper(e, typeOfThis(e, file, node)),
        'variable',
      );
    case 'ParenthesizedExpression':
      return e.meaningOf(file, node.expression);
    case 'NamedArgument':
      return e.meaningOf(file, node.value);

    case 'FundamentalType':
      return asType(scalar(node.name));
    case 'QualifiedType': {
      const inner = e.meaningOf(file, node.type);
      return maybeSequence(inner) ? withoutElements(inner) : asType(qualify(typeIn(inner), [node.qualifier]));
    }
    case 'PointerType':
      return asType(typeFrom({ kind: 'pointer', element: typeIn(e.meaningOf(file, node.target)) }));
    case 'ArrayType':
      return meaningOfBrackets(e, file, node.element, node.index ? [node.index] : [], node);
    case 'FunctionType':
      return asType(
        typeFrom({ kind: node.keyword ?? 'function', returnType: typeIn(e.meaningOf(file, node.returnType)) }),
      );
    case 'VectorType':
      return asType();
    case 'Typeof': {
      const operand = node.operand ? e.meaningOf(file, node.operand) : declaredResult(e, file, node);
      return maybeSequence(operand) ? withoutElements(operand) : asType(typeIn(operand));
    }

    case 'IntegerLiteral':
      return value(integerType(node.text), 'constant');
    case 'FloatLiteral':
      return value(floatType(node.text), 'constant');
    case 'CharacterLiteral':
      return value(characterType(node.text), 'constant');
    case 'StringLiteral':
      return node.text.startsWith('i')
        ? SOME_SEQUENCE
        : withText(value(stringType(node.text), 'constant'), textOfLiteral(node));
    case 'KeywordLiteral':
      return value(node.text === 'true' || node.text === 'false' ? scalar('bool') : UNKNOWN_TYPE);
    case 'ArrayLiteral':
      return value(typeOfArrayLiteral(e, file, node));
    case 'IndexExpression':
      return meaningOfBrackets(e, file, node.object, node.arguments, node);
    case 'CallExpression':
      return meaningOfCall(e, file, node);
    case 'CastExpression':
      return value(node.type ? typeIn(e.meaningOf(file, node.type)) : UNKNOWN_TYPE);
    case 'NewExpression':
      return value(typeOfNew(e, file, node));
    case 'UnaryExpression':
      return meaningOfUnary(e, file, node);
    case 'BinaryExpression':
      return withText(
        value(withOperandQualifiers(typeOfBinary(e, file, node), e, file, [node.left, node.right])),
        node.operator === '~' ? joinedText([e.meaningOf(file, node.left), e.meaningOf(file, node.right)]) : undefined,
      );
    case 'ConditionalExpression':
      return withText(
        value(commonType(e.typeOf(file, node.then), e.typeOf(file, node.else))),
        eitherText(e.meaningOf(file, node.then), e.meaningOf(file, node.else)),
      );
    case 'TypeidExpression':
      return value(typeOfTypeid(e, file, node));
    case 'FunctionLiteral':
      return SINGLE;
    case 'AdjacentStrings':
    case 'AssignExpression':
    case 'PostfixExpression':
    case 'AssertExpression':
    case 'ImportExpression':
    case 'IsExpression':
    case 'RvalueExpression':
      return value();
    default:
      return isCustom(node) && node.standsFor
        ? { sequence: SOME_SEQUENCE, value: value(), type: asType() }[node.standsFor]
        : UNKNOWN;
  }
}

function meaningOfIdentifier(e: Evaluator, file: SourceFile, node: Identifier): Meaning {
  const definitions = lookUpIdentifier(e, file, node);
  // Inside `struct Box(T)`, a bare `Box` is that instance.
  const own = definitions?.find((found) => isAggregate(found.node) && isWithin(e, file, node, found.node));
  const parent = file.parentOf(node);
  if (own && !(parent?.kind === 'TemplateInstance' && parent.template === node))
    return instantiate(e, { ...own, instance: e.instanceOf(own.node) ?? own.instance });
  if (!definitions?.some(isField)) return e.meaningOfAll(definitions);
  const self = () => value(typeOfThis(e, file, node), 'variable');
  return anyOf(definitions.map((each) => meaningThrough(e, [each], each.subject ?? self())));
}

function isWithin(e: Evaluator, file: SourceFile, site: Node, outer: Node): boolean {
  for (const { node } of enclosing(e, file, site)) if (node === outer) return true;
  return false;
}

function typeOfSuper(e: Evaluator, self: TypeInfo): TypeInfo {
  if (self.kind !== 'aggregate' || self.definition.node.kind !== 'ClassDeclaration') return UNKNOWN_TYPE;
  const [definition] = basesOf(e.of(self.definition), self.definition.file, self.definition.node, true);
  return definition ? { ...self, definition } : UNKNOWN_TYPE;
}

/** For `typeof(return)`. */
function declaredResult(e: Evaluator, file: SourceFile, site: Node): Meaning {
  const own = [...file.ancestorsOf(site)].find((outer) => isFunction(outer) || isMixedInElsewhere(file, outer));
  return own?.kind === 'FunctionDeclaration' && own.returnType ? e.meaningOf(file, own.returnType) : SINGLE;
}

/** Each kind of type has a class of its own, and that of a class is the one whose members are much used. */
function typeOfTypeid(e: Evaluator, file: SourceFile, { arguments: [operand] }: TypeidExpression): TypeInfo {
  const type = operand ? e.typeOf(file, operand) : UNKNOWN_TYPE;
  const isClass = type.kind === 'aggregate' && type.definition.node.kind === 'ClassDeclaration';
  const isPlain = isClass && operand && e.valueOf(file, operand).kind === 'value';
  return isPlain || (isClass && type.qualifiers.length === 0) ? classInfo(e) : UNKNOWN_TYPE;
}

function classInfo(e: Evaluator): TypeInfo {
  return typeIn(e.meaningOfAll(exported(e, 'object', { name: 'TypeInfo_Class' })?.definitions));
}

/** `base[items]`: an array type, an element or a slice, of a value or of a sequence. */
function meaningOfBrackets(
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

function typeOfArrayLiteral(e: Evaluator, file: SourceFile, { elements }: ArrayLiteral): TypeInfo {
  if (elements.some(({ kind }) => kind === 'KeyValuePair'))
    return typeFrom({ kind: 'associativeArray', element: UNKNOWN_TYPE });
  const types = elements.map((element) => e.typeOf(file, element));
  return typeFrom({ kind: 'slice', element: types.length > 0 ? types.reduce(commonType) : scalar('void') });
}

function meaningOfCall(e: Evaluator, file: SourceFile, node: CallExpression): Meaning {
  const tuple = resultOfTuple(e, file, node);
  if (tuple) return value(tuple);
  const callee = e.meaningOf(file, node.callee);
  const given = argumentsOf(e, file, node.arguments);
  if (callee.kind === 'symbol') {
    // `obj.handler()` may call what a property returns.
    const result = resultOfCalling(e, callee, given);
    const isProperty = callee.definitions.some(({ attributes }) => attributes.includes('@property'));
    return isProperty && (given.length > 0 || 'returnType' in typeIn(result)) ? value() : result;
  }
  const type = typeIn(callee);
  if (callee.kind === 'value')
    return 'returnType' in type ? value(type.returnType) : resultOfOperator(e, type, ['opCall'], given);
  if (!mayHaveMember(e, type, 'opCall')) return value(type);
  // A constructor comes before `opCall`, and one that is not static leaves the struct's literal alone.
  const result = typeIn(resultOfOperator(e, type, ['opCall'], given));
  return value(eitherType(type, result));
}

function argumentsOf(e: Evaluator, file: SourceFile, items: readonly Node[]): Arguments {
  return items.map((item) => ({ isNamed: item.kind === 'NamedArgument', meaning: () => e.valueOf(file, item) }));
}

/** What the methods of these names return, if the type has no `alias this` that could serve in their place. */
function resultOfOperator(e: Evaluator, type: TypeInfo, names: readonly string[], given: Arguments): Meaning {
  if (type.kind !== 'aggregate' || mayHaveMember(e, type, 'alias this')) return value();
  const methods = oneOf(names.map((name) => membersOf(e, type.definition, { name })));
  const callee = e.meaningOfAll(methods?.definitions);
  return callee.kind === 'symbol' ? resultOfCalling(e, callee, given) : value();
}

/** `tuple` returns `auto`, yet its result matters: unlike most values, it stands for a sequence. */
function resultOfTuple(e: Evaluator, file: SourceFile, { callee }: CallExpression): TypeInfo | undefined {
  const named = callee.kind === 'TemplateInstance' ? callee.template : callee;
  if (named.kind !== 'Identifier' || named.text !== 'tuple' || !refersTo(e, file, named, 'std.typecons', 'tuple'))
    return undefined;
  const instance = anyOf(
    exported(e, 'std.typecons', { name: 'Tuple' })?.definitions.map((definition) => instantiate(e, definition)) ?? [],
  );
  return typeIn(instance);
}

function typeOfNew(e: Evaluator, file: SourceFile, node: NewExpression): TypeInfo {
  const type = typeIn(e.meaningOf(file, node.type));
  if (node.type.kind === 'ArrayType' && type.kind === 'staticArray') return { ...type, kind: 'slice' };
  const isClass = type.kind === 'aggregate' && type.definition.node.kind === 'ClassDeclaration';
  if (isClass || type.kind === 'unknown' || type.kind === 'associativeArray') return type;
  if (type.kind === 'slice') return node.arguments?.length ? type : UNKNOWN_TYPE;
  return type.kind === 'staticArray' ? UNKNOWN_TYPE : typeFrom({ kind: 'pointer', element: type });
}

function meaningOfUnary(e: Evaluator, file: SourceFile, { operator, operand }: UnaryExpression): Meaning {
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
function withOperandQualifiers(result: TypeInfo, e: Evaluator, file: SourceFile, operands: readonly Node[]): TypeInfo {
  if (result.kind !== 'fundamental' || result.name === 'bool') return result;
  return qualify(
    result,
    operands.flatMap((operand) => e.typeOf(file, operand).qualifiers),
  );
}

const COMPARISONS = ['!=', 'is', '!is', '<', '<=', '>', '>=', '!in'];

function typeOfBinary(e: Evaluator, file: SourceFile, { left, operator, right }: BinaryExpression): TypeInfo {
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
