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
  UnaryExpression,
} from '../syntax/nodes';
import { contains } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import type { Evaluator } from './evaluator';
import { instantiate, meaningOfInstance, meaningOfTraits } from './instances';
import { characterType, floatType, integerType, integerValue, stringType } from './literal-types';
import { anyOf, asType, maybeSequence, SINGLE, SOME_SEQUENCE, typeIn, UNKNOWN, value, type Meaning } from './meaning';
import { isField, mayHaveMember, meaningOfMember, throughObject } from './members';
import { refersTo } from './references';
import { scopeOf } from './scope-of';
import { arithmeticType, eitherType, qualify, scalar, typeFrom, UNKNOWN_TYPE, type TypeInfo } from './type-info';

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
      return value(node.text === 'this' ? typeOfThis(e, file, node) : UNKNOWN_TYPE, 'variable');
    case 'ParenthesizedExpression':
      return e.meaningOf(file, node.expression);
    case 'NamedArgument':
      return e.meaningOf(file, node.value);

    case 'FundamentalType':
      return asType(scalar(node.name));
    case 'QualifiedType': {
      const inner = e.meaningOf(file, node.type);
      return maybeSequence(inner) ? inner : asType(qualify(typeIn(inner), [node.qualifier]));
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
      const operand = node.operand ? e.meaningOf(file, node.operand) : SINGLE;
      return maybeSequence(operand) ? operand : asType(typeIn(operand));
    }

    case 'IntegerLiteral':
      return value(integerType(node.text), 'constant');
    case 'FloatLiteral':
      return value(floatType(node.text), 'constant');
    case 'CharacterLiteral':
      return value(characterType(node.text), 'constant');
    case 'StringLiteral':
      return node.text.startsWith('i') ? SOME_SEQUENCE : value(stringType(node.text), 'constant');
    case 'KeywordLiteral':
      return value(node.text === 'true' || node.text === 'false' ? scalar('bool') : UNKNOWN_TYPE);
    case 'ArrayLiteral':
      return value(typeOfArrayLiteral(e, file, node));
    case 'IndexExpression':
      return meaningOfBrackets(e, file, node.object, node.arguments, node);
    case 'CallExpression':
      return value(typeOfCall(e, file, node));
    case 'CastExpression':
      return value(node.type ? typeIn(e.meaningOf(file, node.type)) : UNKNOWN_TYPE);
    case 'NewExpression':
      return value(typeOfNew(e, file, node));
    case 'UnaryExpression':
      return meaningOfUnary(e, file, node);
    case 'BinaryExpression':
      return value(typeOfBinary(e, file, node));
    case 'ConditionalExpression':
      return value(eitherType(e.typeOf(file, node.then), e.typeOf(file, node.else)));
    case 'FunctionLiteral':
      return SINGLE;
    case 'AdjacentStrings':
    case 'AssignExpression':
    case 'PostfixExpression':
    case 'AssertExpression':
    case 'ImportExpression':
    case 'TypeidExpression':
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
  const definitions = e.lookup.find(file, node, node.text);
  // Inside `struct Box(T)`, a bare `Box` is that instance.
  const own = definitions?.find(
    (found) => found.file === file && isAggregate(found.node) && contains(found.node, node),
  );
  const parent = file.parentOf(node);
  if (own && !(parent?.kind === 'TemplateInstance' && parent.template === node)) return instantiate(e, own);
  const meaning = e.meaningOfAll(definitions);
  return definitions?.some(isField) ? throughObject(meaning, typeOfThis(e, file, node)) : meaning;
}

/** The enclosing aggregate, with the qualifiers of the member function that `site` is in. */
function typeOfThis(e: Evaluator, file: SourceFile, site: Node): TypeInfo {
  let method: Node | undefined;
  for (const node of file.ancestorsOf(site)) {
    if (isFunction(node)) method = node;
    if (node.kind === 'AnonymousClass' || (node.kind === 'TemplateDeclaration' && node.isMixin)) break;
    if (!isAggregate(node) || !node.name || !node.body) continue;
    const definition = e.lookup.find(file, node, node.name.text)?.find((found) => found.node === node);
    const name = method?.kind === 'FunctionDeclaration' ? method.name.text : 'this';
    const declared = scopeOf(file, node.body)
      ?.names.get(name)
      ?.find((found) => found.node === method);
    const written =
      method && 'memberAttributes' in method ? method.memberAttributes.map((attribute) => attribute.name) : [];
    const type = definition
      ? qualify(typeFrom({ kind: 'aggregate', definition }), definition.attributes)
      : UNKNOWN_TYPE;
    return qualify(type, declared?.attributes ?? written);
  }
  return UNKNOWN_TYPE;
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
    return !item ? base : item.kind === 'Interval' ? sliceOfSequence(base.length, item) : SINGLE;
  // Where a declaration's type is due, `Name[]` is an array even if the name can't be found.
  const isType =
    base.kind === 'type' || (node.kind === 'ArrayType' && !item && base.kind === 'unknown' && !isArgument(file, node));
  if (isType) {
    const index = item && e.meaningOf(file, item).kind;
    const kind = !index
      ? 'slice'
      : index === 'type'
        ? 'associativeArray'
        : index === 'value'
          ? 'staticArray'
          : undefined;
    return asType(kind ? typeFrom({ kind, element: typeIn(base) }) : UNKNOWN_TYPE);
  }
  if (base.kind === 'unknown') return isSlice ? UNKNOWN : SINGLE;
  if (base.kind !== 'value') return SINGLE;
  const { type } = base;
  if ('element' in type)
    return isSlice ? value(typeFrom({ kind: 'slice', element: type.element })) : value(type.element, 'variable');
  // Slicing a struct with `alias this` to a sequence, such as a Tuple, gives a sequence.
  const mayForward = mayHaveMember(e, type, 'alias this');
  return isSlice && mayForward ? UNKNOWN : value(qualify(UNKNOWN_TYPE, type.qualifiers));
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
  return typeFrom({ kind: 'slice', element: types.length > 0 ? types.reduce(eitherType) : scalar('void') });
}

function typeOfCall(e: Evaluator, file: SourceFile, node: CallExpression): TypeInfo {
  const tuple = resultOfTuple(e, file, node);
  if (tuple) return tuple;
  const callee = e.meaningOf(file, node.callee);
  if (callee.kind === 'symbol') {
    // `obj.handler(x)` may call what a property returns.
    const isProperty = callee.definitions.some(({ attributes }) => attributes.includes('@property'));
    return isProperty && node.arguments.length > 0 ? UNKNOWN_TYPE : typeIn(e.resultOfCalling(callee.definitions));
  }
  const type = typeIn(callee);
  if (callee.kind === 'value') return 'returnType' in type ? type.returnType : UNKNOWN_TYPE;
  return mayHaveMember(e, type, 'opCall') ? UNKNOWN_TYPE : type;
}

/** `tuple` returns `auto`, yet its result matters: unlike most values, it stands for a sequence. */
function resultOfTuple(e: Evaluator, file: SourceFile, { callee }: CallExpression): TypeInfo | undefined {
  const named = callee.kind === 'TemplateInstance' ? callee.template : callee;
  if (named.kind !== 'Identifier' || named.text !== 'tuple' || !refersTo(e, file, named, 'std.typecons', 'tuple'))
    return undefined;
  const instance = anyOf(
    e.lookup.exported('std.typecons', 'Tuple')?.map((definition) => instantiate(e, definition)) ?? [],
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
      ? promoted
      : UNKNOWN_TYPE,
  );
}

const COMPARISONS = ['==', '!=', 'is', '!is', '<', '<=', '>', '>=', '!in'];

function typeOfBinary(e: Evaluator, file: SourceFile, { left, operator, right }: BinaryExpression): TypeInfo {
  if (COMPARISONS.includes(operator)) return scalar('bool');
  if (operator === ',' || operator === 'in' || operator === '&&' || operator === '||') return UNKNOWN_TYPE;
  const [a, b] = [e.typeOf(file, left), e.typeOf(file, right)];
  if (operator === '~') {
    const isArray = (type: TypeInfo) => type.kind === 'slice' || type.kind === 'staticArray';
    if (!isArray(a) || !isArray(b) || !('element' in a) || !('element' in b)) return UNKNOWN_TYPE;
    return typeFrom({ kind: 'slice', element: eitherType(a.element, b.element) });
  }
  if (operator === '-' && a.kind === 'pointer' && b.kind === 'pointer') return scalar('ptrdiff_t');
  if ((operator === '+' || operator === '-') && a.kind === 'pointer' && b.kind === 'fundamental') return a;
  if (operator === '<<' || operator === '>>' || operator === '>>>')
    return b.kind === 'fundamental' ? arithmeticType(a, a) : UNKNOWN_TYPE;
  const isLogical = ['&', '|', '^'].includes(operator) && 'name' in a && a.name === 'bool';
  return isLogical ? UNKNOWN_TYPE : arithmeticType(a, b);
}
