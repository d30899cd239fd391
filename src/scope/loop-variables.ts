// The types that `foreach` gives to its variables.
import type { ForeachHead, ForeachVariable, Node } from '../syntax/nodes';
import { membersOf } from './declarations';
import type { Definition } from './definition';
import type { Evaluator } from './evaluator';
import { meaningThrough } from './fields';
import { anyOf, elementOf, maybeSequence, SINGLE, typeIn, value, type Meaning } from './meaning';
import { mayHaveMember } from './members';
import { alternativesOf, arithmeticType, qualify, scalar, UNKNOWN_TYPE, type TypeInfo } from './type-info';

type Loop = Node & ForeachHead;

export function meaningOfLoopVariable(e: Evaluator, { file, attributes }: Definition, node: ForeachVariable): Meaning {
  const loop = file.parentOf(node) as Loop;
  const { aggregate } = loop;
  const over = aggregate.kind === 'Interval' ? SINGLE : e.valueOf(file, aggregate);
  const isStatic = loop.kind !== 'ForeachStatement' || loop.isStatic;
  const storage = isStatic ? 'constant' : maybeSequence(over) ? 'other' : 'variable';
  const variable = (type: TypeInfo) => value(qualify(type, attributes), storage);
  if (node.type) return variable(typeIn(e.meaningOf(file, node.type)));
  if (aggregate.kind === 'Interval') {
    const [lower, upper] = [e.typeOf(file, aggregate.lower), e.typeOf(file, aggregate.upper)];
    const isSame = lower.kind === 'fundamental' && upper.kind === 'fundamental' && lower.name === upper.name;
    return variable(isSame ? lower : arithmeticType(lower, upper));
  }
  if (over.kind === 'sequence') {
    const element = node === loop.variables.at(-1) ? elementOf(over) : value(scalar('size_t'));
    return element.kind === 'value'
      ? variable(element.type)
      : element.kind === 'type' && attributes.length === 0
        ? element
        : SINGLE;
  }
  const position = {
    index: loop.variables.indexOf(node),
    count: loop.variables.length,
    isReverse: loop.keyword.text !== 'foreach',
  };
  const types = alternativesOf(typeIn(over)).map((type) => typeOfVariable(e, type, position));
  return types.includes(undefined) ? SINGLE : anyOf(types.map((type) => variable(type!)));
}

interface Position {
  readonly index: number;
  readonly count: number;
  readonly isReverse: boolean;
}

/** Undefined if the loop may be over a sequence, whose elements may be types. */
function typeOfVariable(e: Evaluator, over: TypeInfo, { index, count, isReverse }: Position): TypeInfo | undefined {
  const isLast = index === count - 1;
  if (over.kind === 'slice' || over.kind === 'staticArray') return isLast ? over.element : scalar('size_t');
  if (over.kind === 'associativeArray') return isLast ? over.element : (over.key ?? UNKNOWN_TYPE);
  if (over.kind !== 'aggregate' || mayHaveMember(e, over, 'alias this')) return undefined;
  const appliers = membersOf(e, over.definition, { name: isReverse ? 'opApplyReverse' : 'opApply' });
  if (appliers?.definitions.length !== 0) {
    const types = appliers?.isSure
      ? appliers.definitions.flatMap((each) => typeFromOpApply(e, each, index, count))
      : [];
    return typeIn(anyOf(types.map((type) => value(type))));
  }
  // The compiler prefers `[]` to the range primitives, and several variables take a tuple apart.
  if (count > 1 || ['opSlice', 'opIndex'].some((name) => takesNoArguments(e, over.definition, name)))
    return UNKNOWN_TYPE;
  const ends = membersOf(e, over.definition, { name: isReverse ? 'back' : 'front' });
  return typeIn(e.evaluated(meaningThrough(e, ends?.definitions, value(over, 'variable'))));
}

function takesNoArguments(e: Evaluator, owner: Definition, name: string): boolean {
  const members = membersOf(e, owner, { name })?.definitions;
  return !members?.every(
    ({ node }) =>
      node.kind === 'FunctionDeclaration' &&
      !node.templateParameters &&
      node.parameters.items.some((item) => 'default' in item && !item.default && !item.isVariadic),
  );
}

/** Nothing, for an overload that takes another number of variables. */
function typeFromOpApply(e: Evaluator, method: Definition, index: number, count: number): TypeInfo[] {
  const { file, node } = method;
  const [body] = node.kind === 'FunctionDeclaration' ? node.parameters.items : [];
  if (body?.kind !== 'Parameter' || body.type?.kind !== 'FunctionType') return [UNKNOWN_TYPE];
  const parameters = body.type.parameters.items.map((item) => {
    const meaning = item.kind === 'Parameter' && item.type ? e.of(method).meaningOf(file, item.type) : SINGLE;
    const names = item.attributes.map(({ name }) => (name === 'in' ? 'const' : name));
    return meaning.kind === 'type' ? qualify(meaning.type, names) : undefined;
  });
  if (parameters.includes(undefined)) return [UNKNOWN_TYPE];
  return parameters.length === count ? [parameters[index]!] : [];
}
