// What a call stands for, whether of a function, a delegate, a type or an operator method.
import type { CallExpression, Node } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { resultOfCalling, type Arguments } from './calls';
import { membersOf, oneOf } from './declarations';
import type { Evaluator } from './evaluator';
import { exported } from './exports';
import { instantiate } from './instances';
import { anyOf, typeIn, value, type Meaning } from './meaning';
import { mayHaveMember } from './members';
import { refersTo } from './references';
import { eitherType, type TypeInfo } from './type-info';

export function meaningOfCall(e: Evaluator, file: SourceFile, node: CallExpression): Meaning {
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

export function argumentsOf(e: Evaluator, file: SourceFile, items: readonly Node[]): Arguments {
  return items.map((item) => ({ isNamed: item.kind === 'NamedArgument', meaning: () => e.valueOf(file, item) }));
}

/** What the methods of these names return, if the type has no `alias this` that could serve in their place. */
export function resultOfOperator(e: Evaluator, type: TypeInfo, names: readonly string[], given: Arguments): Meaning {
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
