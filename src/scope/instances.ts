// What template instances, template mixins and `__traits` stand for. Conditions and constraints are not evaluated, so an
// instance is whatever holds of all its alternatives.
import type { Node, TemplateInstance, TemplateMixin, TemplateParameter, TraitsExpression } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { membersOf } from './declarations';
import { meaningWhenInstantiated } from './declared';
import type { Definition, Definitions } from './definition';
import type { Bindings, Evaluator } from './evaluator';
import { lookUp } from './lookup';
import {
  anyOf,
  maybeSequence,
  sequenceOf,
  SINGLE,
  SOME_SEQUENCE,
  typeIn,
  UNKNOWN,
  value,
  type Meaning,
} from './meaning';
import { refersTo } from './references';
import { memberScope } from './scope-of';
import { isInformative } from './type-info';

export function meaningOfInstance(e: Evaluator, file: SourceFile, node: TemplateInstance): Meaning {
  const template = e.meaningOf(file, node.template);
  const isAliasSeq =
    template.kind === 'symbol'
      ? template.definitions.every((definition) => isIdentityTemplate(e, definition))
      : refersTo(e, file, node.template, 'std.meta', 'AliasSeq');
  if (template.kind === 'value') return value();
  if (!isAliasSeq && template.kind !== 'symbol') return UNKNOWN;
  const given = node.arguments.map((argument) => e.meaningOf(file, argument));
  if (isAliasSeq || template.kind !== 'symbol') return sequenceOf(given);
  const candidates = template.definitions.filter((definition) => mayAccept(definition, given));
  const recursive = candidates.find((definition) => eponymousMembers(e, definition)?.some(forwardsToItself));
  if (recursive) return endsOfRecursion(e, recursive);
  const meaning = anyOf(
    candidates.map((definition) => {
      const bindings = bind(definition, given);
      return instantiate(
        e,
        e.instantiated({ ...definition, isExplicit: true }, () => bindings),
      );
    }),
  );
  return meaning.kind === 'symbol' ? { ...meaning, receiver: template.receiver } : meaning;
}

function eponymousMembers(e: Evaluator, template: Definition): Definitions {
  return template.node.kind === 'TemplateDeclaration'
    ? membersOf(e, template, { name: template.name })?.definitions
    : [template];
}

/** `alias Name = Name!(…)`. */
function forwardsToItself({ node, name }: Definition): boolean {
  const target = node.kind === 'AliasBinding' ? node.value : node.kind === 'Declarator' ? node.initializer : undefined;
  return target?.kind === 'TemplateInstance' && target.template.kind === 'Identifier' && target.template.text === name;
}

/** A template that only hands on to itself or its overloads comes to one of their other branches, with other arguments. */
function endsOfRecursion(e: Evaluator, template: Definition): Meaning {
  const overloads = lookUp(e.of(template), template.file, template.node, template.name);
  const ends = overloads?.flatMap((overload) => {
    const members = eponymousMembers(e, overload);
    if (!members?.length || members[0] === overload) return forwardsToItself(overload) ? [] : instantiate(e, overload);
    return members.filter((member) => !forwardsToItself(member)).map((member) => e.meaningOfAll([member]));
  });
  const meaning = anyOf(ends ?? []);
  // A constant may be declared with another type than the one that it is copied from.
  return meaning.kind === 'value' ? value(undefined, meaning.storage) : meaning.kind === 'symbol' ? SINGLE : meaning;
}

/** What an instance stands for: its eponymous member, or else a scope. */
export function instantiate(e: Evaluator, definition: Definition): Meaning {
  if (definition.node.kind !== 'TemplateDeclaration') return meaningWhenInstantiated(e.of(definition), definition);
  const members = membersOf(e, definition, { name: definition.name });
  return members?.definitions.length === 0
    ? { kind: 'single', scopes: [definition] }
    : e.meaningOfAll(members?.definitions);
}

/** The instances that a mixin may stand for. While its own name is being looked up, it declares nothing. */
export function mixedIn(e: Evaluator, file: SourceFile, node: TemplateMixin): Definitions {
  const compute = () => {
    const [name, written] =
      node.template.kind === 'TemplateInstance'
        ? [node.template.template, node.template.arguments]
        : [node.template, []];
    const template = e.meaningOf(file, name);
    if (template.kind !== 'symbol' || template.definitions.some((each) => each.node.kind !== 'TemplateDeclaration'))
      return undefined;
    const given = () => written.map((argument) => e.meaningOf(file, argument));
    return template.definitions.map((each) => e.instantiated(each, () => bind(each, given(), true), { e, file, node }));
  };
  return e.remembered<Definitions | null>(node, [], compute, null) ?? undefined;
}

export function templateParametersOf({ node }: Definition): readonly TemplateParameter[] {
  return ('templateParameters' in node && node.templateParameters?.items) || [];
}

/** A function's parameters may be deduced, so only too many arguments rule it out. */
function mayAccept(definition: Definition, given: readonly Meaning[]): boolean {
  const parameters = templateParametersOf(definition);
  const sure = given.filter((argument) => !maybeSequence(argument));
  if (!('templateParameters' in definition.node && definition.node.templateParameters)) return false;
  if (parameters.at(-1)?.form !== 'sequence' && sure.length > parameters.length) return false;
  const firstDoubt = given.findIndex(maybeSequence);
  return given.slice(0, firstDoubt < 0 ? undefined : firstDoubt).every(({ kind }, index) => {
    const form = parameters[index]?.form;
    return !(form === 'type' && kind === 'value') && !(form === 'value' && kind === 'type');
  });
}

/** Only what is worth knowing is bound. A specialization may take a type apart, or convert it. */
function bind(definition: Definition, given: readonly Meaning[], isMixedIn = false): Bindings {
  const bindings = new Map<Node, Meaning | 'default'>();
  const parameters = templateParametersOf(definition);
  // Without arguments of their own, the parameters after a specialization may be deduced from it.
  const isComplete =
    !isDeducible(definition) && !given.some(maybeSequence) && !parameters.some((each) => each.specialization);
  for (const [index, parameter] of parameters.entries()) {
    const argument = given[index];
    const isWanted = !parameter.specialization && (!parameter.type || isMixedIn);
    if (parameter.form === 'sequence') {
      if (isComplete && argument) bindings.set(parameter, sequenceOf(given.slice(index)));
    } else if (!argument) {
      if (isComplete && isWanted && parameter.default) bindings.set(parameter, 'default');
    } else if (maybeSequence(argument)) break;
    else if (isWanted && (argument.kind === 'symbol' || isInformative(typeIn(argument))))
      bindings.set(parameter, argument);
  }
  return bindings;
}

/** Whether a call may add to the arguments that are written. */
function isDeducible(definition: Definition): boolean {
  const { node, name } = definition;
  const members = node.kind === 'TemplateDeclaration' ? memberScope(definition)?.names.get(name) : [definition];
  return members?.some((member) => member.node.kind === 'FunctionDeclaration') ?? false;
}

/** Whether a template is `alias Seq(Items...) = Items`, under any name and in either spelling. */
function isIdentityTemplate(e: Evaluator, definition: Definition): boolean {
  const { file, node, name } = definition;
  const parameters = templateParametersOf(definition);
  if (parameters.length !== 1 || parameters[0]!.form !== 'sequence') return false;
  const members =
    node.kind === 'TemplateDeclaration'
      ? membersOf(e, definition, { name })?.definitions.map((member) => member.node)
      : [node];
  const [member] = members?.length === 1 ? members : [];
  const declaration = member?.kind === 'Declarator' ? file.parentOf(member) : member;
  const target =
    declaration?.kind === 'AliasBinding'
      ? declaration.value
      : declaration?.kind === 'OldAliasDeclaration'
        ? declaration.type
        : null;
  return target?.kind === 'Identifier' && target.text === parameters[0]!.name.text;
}

const SEQUENCE_TRAITS = new Set([
  'allMembers',
  'derivedMembers',
  'getAliasThis',
  'getAttributes',
  'getCppNamespaces',
  'getFunctionAttributes',
  'getLocation',
  'getOverloads',
  'getParameterStorageClasses',
  'getUnitTests',
  'getVirtualFunctions',
  'getVirtualMethods',
  'parameters',
]);

export function meaningOfTraits({ name }: TraitsExpression): Meaning {
  if (SEQUENCE_TRAITS.has(name.text)) return SOME_SEQUENCE;
  if (name.text === 'getMember' || name.text === 'child') return UNKNOWN;
  return name.text === 'parent' ? SINGLE : value();
}
