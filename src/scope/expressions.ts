// What a type or an expression stands for.
import { isAggregate, isCustom, isFunction } from '../syntax/categories';
import type { ArrayLiteral, Identifier, NewExpression, Node, TypeidExpression } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { isMixedInElsewhere } from '../syntax/token-strings';
import { meaningOfBrackets } from './brackets';
import { meaningOfCall } from './call-expressions';
import { eitherText, joinedText, textOfLiteral } from './constant-text';
import { basesOf } from './declarations';
import type { Evaluator } from './evaluator';
import { exported } from './exports';
import { enclosing, isField, meaningThrough, typeOfThis } from './fields';
import { instantiate, meaningOfInstance, meaningOfTraits } from './instances';
import { characterType, floatType, integerType, stringType } from './literal-types';
import { lookUpIdentifier } from './lookup';
import {
  anyOf,
  asType,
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
import { meaningOfMember } from './members';
import { meaningOfUnary, withOperandQualifiers, typeOfBinary } from './operators';
import { commonType, qualify, scalar, typeFrom, UNKNOWN_TYPE, type TypeInfo } from './type-info';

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

function typeOfArrayLiteral(e: Evaluator, file: SourceFile, { elements }: ArrayLiteral): TypeInfo {
  if (elements.some(({ kind }) => kind === 'KeyValuePair'))
    return typeFrom({ kind: 'associativeArray', element: UNKNOWN_TYPE });
  const types = elements.map((element) => e.typeOf(file, element));
  return typeFrom({ kind: 'slice', element: types.length > 0 ? types.reduce(commonType) : scalar('void') });
}

function typeOfNew(e: Evaluator, file: SourceFile, node: NewExpression): TypeInfo {
  const type = typeIn(e.meaningOf(file, node.type));
  if (node.type.kind === 'ArrayType' && type.kind === 'staticArray') return { ...type, kind: 'slice' };
  const isClass = type.kind === 'aggregate' && type.definition.node.kind === 'ClassDeclaration';
  if (isClass || type.kind === 'unknown' || type.kind === 'associativeArray') return type;
  if (type.kind === 'slice') return node.arguments?.length ? type : UNKNOWN_TYPE;
  return type.kind === 'staticArray' ? UNKNOWN_TYPE : typeFrom({ kind: 'pointer', element: type });
}
