// What a call returns. Overloads are told apart only by how many arguments they take.
import { staysInFunction } from '../syntax/categories';
import type { FunctionDeclaration, Node, Parameter } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { findAll, holds, walk } from '../syntax/walk';
import type { Definition } from './definition';
import type { Bindings, Evaluator } from './evaluator';
import { instantiate, templateParametersOf } from './instances';
import { anyOf, asType, maybeSequence, typeIn, value, type Meaning, type Symbols } from './meaning';
import { commonType, isInformative, scalar, UNKNOWN_TYPE, type TypeInfo } from './type-info';

/** An argument is evaluated only if it matters. A named one has no known position. */
export type Arguments = readonly { readonly isNamed?: boolean; readonly meaning: () => Meaning }[];

export function resultOfCalling(e: Evaluator, { definitions, receiver }: Symbols, written: Arguments): Meaning {
  const given: Arguments = receiver ? [{ meaning: () => receiver }, ...written] : written;
  const functions = definitions.flatMap((definition) => functionsIn(e, definition));
  const candidates = functions.length > 1 ? functions.filter((each) => !each || mayTake(e, each, given)) : functions;
  return candidates.length === 0
    ? value()
    : anyOf(candidates.map((each) => (each ? resultOf(e, each, given) : value())));
}

type Callable = Definition & { readonly node: FunctionDeclaration };

/** Undefined stands for something else that can be called, or that is unknown. */
function functionsIn(e: Evaluator, definition: Definition, depth = 0): (Callable | undefined)[] {
  if (definition.node.kind === 'FunctionDeclaration') return [definition as Callable];
  const inner = definition.node.kind === 'TemplateDeclaration' && depth < 2 ? instantiate(e, definition) : undefined;
  return inner?.kind === 'symbol' ? inner.definitions.flatMap((each) => functionsIn(e, each, depth + 1)) : [undefined];
}

function parametersOf({ node }: Callable): readonly Parameter[] | undefined {
  const { items } = node.parameters;
  return items.every((item) => item.kind === 'Parameter') ? items : undefined;
}

/** A parameter or an argument that may be a sequence stands for any number. */
function mayTake(e: Evaluator, callee: Callable, given: Arguments): boolean {
  const parameters = parametersOf(callee);
  if (!parameters || parameters.length === given.length) return true;
  const isSingle = (parameter: Parameter) => !mayBeSeveral(e, callee, parameter);
  if (parameters.length < given.length) {
    if (!parameters.every(isSingle)) return true;
    return given.filter(({ meaning }) => !maybeSequence(meaning())).length <= parameters.length;
  }
  const needed = parameters.filter((parameter) => !parameter.default && isSingle(parameter)).length;
  return needed <= given.length || given.some(({ meaning }) => maybeSequence(meaning()));
}

function mayBeSeveral(e: Evaluator, callee: Callable, { type, isVariadic }: Parameter): boolean {
  return isVariadic || !type || maybeSequence(e.of(callee).meaningOf(callee.file, type));
}

function resultOf(e: Evaluator, callee: Callable, given: Arguments): Meaning {
  const { file, node, attributes } = callee;
  // A call of a property may call what the property returns.
  if (attributes.includes('@property') && given.length > node.parameters.items.length) return value();
  const bindings = node.templateParameters && dependsOnArguments(callee) ? deduce(e, callee, given) : undefined;
  const inner = e.of(bindings ? e.instantiated(callee, () => bindings) : callee);
  const type = node.returnType ? typeIn(inner.meaningOf(file, node.returnType)) : inferredResult(inner, file, node);
  return value(type, attributes.includes('ref') && !attributes.includes('auto') ? 'variable' : 'other');
}

function dependsOnArguments(callee: Callable): boolean {
  const { returnType } = callee.node;
  const names = templateParametersOf(callee).map(({ name }) => name.text);
  return (
    !returnType || holds(returnType, (n) => n.kind === 'Typeof' || (n.kind === 'Identifier' && names.includes(n.text)))
  );
}

/** A type parameter is deduced if it is the whole type of one parameter, and no other parameter mentions it. */
function deduce(e: Evaluator, callee: Callable, given: Arguments): Bindings {
  const explicit = e.of(callee).bindingsOf(callee.node);
  const bindings = new Map(explicit);
  // An explicit argument that was not worth binding still takes the place of a deduced one.
  if (callee.isExplicit) return bindings;
  const parameters = parametersOf(callee) ?? [];
  const mentions = (name: string) =>
    parameters.filter(({ type }) => type && holds(type, (n) => n.kind === 'Identifier' && n.text === name));
  for (const [index, parameter] of parameters.entries()) {
    const argument = given[index];
    if (!argument || argument.isNamed || mayBeSeveral(e, callee, parameter) || maybeSequence(argument.meaning())) break;
    const { type, attributes } = parameter;
    const deduced = templateParametersOf(callee).find(
      ({ name }) => type?.kind === 'Identifier' && type.text === name.text,
    );
    if (deduced?.form !== 'type' || deduced.specialization || mentions(deduced.name.text).length > 1) continue;
    const passed = typeIn(argument.meaning());
    const names = attributes.map(({ name }) => name);
    // How qualifiers are stripped depends on the parameter's attributes, so only the plain cases are taken.
    const isPlain = names.every((name) => ['ref', 'auto', 'scope', 'return', 'lazy', 'out'].includes(name));
    if (!isInformative(passed) || !isPlain) continue;
    const losesHead = (passed.kind === 'slice' || passed.kind === 'pointer') && !names.includes('ref');
    bindings.set(deduced, asType(losesHead ? { ...passed, qualifiers: [] } : passed));
  }
  return bindings;
}

/** The type that the `return`s of an `auto` function have in common. */
export function inferredResult(e: Evaluator, file: SourceFile, { body, parameters }: FunctionDeclaration): TypeInfo {
  if (!body) return UNKNOWN_TYPE;
  return e.remembered(parameters, UNKNOWN_TYPE, () => {
    if (body.kind !== 'BlockStatement') return e.typeOf(file, body);
    if (mayHideReturn(body)) return UNKNOWN_TYPE;
    const types = findAll(body, 'ReturnStatement', staysInFunction).map((statement) =>
      statement.value ? e.typeOf(file, statement.value) : scalar('void'),
    );
    return types.length > 0 ? types.reduce(commonType) : UNKNOWN_TYPE;
  });
}

function mayHideReturn(body: Node): boolean {
  let found = false;
  walk(body, (node) => {
    found ||= node.kind === 'MixinDeclaration' || node.kind.includes('/');
    return !found && staysInFunction(node);
  });
  return found;
}
