// Reads from a callee's declarations how it takes a block.
import {
  find,
  findAll,
  isAggregate,
  type Context,
  type Definition,
  type Expression,
  type Node,
  type TemplateParameter,
  type TypeInfo,
} from 'dmeta';
import type { TrailingCall } from './syntax';

export type Style = 'alias' | 'delegate';

/** `maybeDelegate` is for a last parameter whose type could be a delegate, such as a template's `T`. */
type Vote = Style | 'maybeDelegate' | 'neither';

/** Undefined if the declarations can't be found, or disagree. */
export function styleOf(call: TrailingCall, context: Context): Style | undefined {
  const { callee } = call;
  if (!isNamed(callee)) return 'delegate';
  const votes = new Set(declarationsOf(callee, context).flatMap((definition) => votesOf(definition, call, context)));
  if (votes.has('alias')) return votes.has('delegate') ? undefined : 'alias';
  return votes.has('delegate') || votes.has('maybeDelegate') ? 'delegate' : undefined;
}

export function isNamed(callee: Expression): boolean {
  return ['Identifier', 'MemberExpression', 'TemplateInstance'].includes(callee.kind);
}

/** If the object's type is unknown, a function in sight or a method in this file is the best evidence there is. */
function declarationsOf(callee: Expression, { names, file }: Context): readonly Definition[] {
  const named = callee.kind === 'TemplateInstance' ? callee.template : callee;
  const found = names.definitionsOf(named);
  if (found || named.kind !== 'MemberExpression') return found ?? [];
  const owners = [
    ...findAll(file.tree, 'StructDeclaration'),
    ...findAll(file.tree, 'ClassDeclaration'),
    ...findAll(file.tree, 'InterfaceDeclaration'),
  ];
  const methods = owners.flatMap((node) => names.membersOf({ file, node }, named.member.text) ?? []);
  return [...(names.lookup(named.member.text, named) ?? []), ...methods];
}

function votesOf(
  definition: Definition,
  call: TrailingCall,
  context: Context,
  given = templateArgumentCount(call),
): Vote[] {
  const { names } = context;
  const { node, file } = definition;
  const slot = 'templateParameters' in node ? node.templateParameters?.items[given] : undefined;
  if (node.kind === 'FunctionDeclaration' || node.kind === 'Constructor') {
    const last = node.parameters.items.at(-1);
    const type = last?.kind === 'Parameter' && last.type ? names.meaningOf(last.type, file) : undefined;
    const isWrapped = (outer: TypeInfo) => outer.kind === 'pointer' || (last?.kind === 'Parameter' && last.isVariadic);
    const kind =
      type?.kind === 'type'
        ? 'element' in type.type && isWrapped(type.type)
          ? type.type.element.kind
          : type.type.kind
        : type && 'unknown';
    const isDelegate = kind === 'delegate' || kind === 'function';
    // With both a free alias and a delegate, the count of arguments tells which one is left for the block.
    const lacksLast = argumentCount(call, definition) < node.parameters.items.length;
    if (takesAlias(slot, node.parameters) && !(isDelegate && lacksLast && slot?.default)) return ['alias'];
    return [isDelegate ? 'delegate' : kind === 'unknown' ? 'maybeDelegate' : 'neither'];
  }
  if (takesAlias(slot)) return ['alias'];

  const meaning = names.meaningOfDefinition(definition);
  if (meaning.kind === 'value') return ['delegate'];
  const inner =
    node.kind === 'TemplateDeclaration'
      ? names.membersOf(definition, definition.name)
      : isAggregate(node)
        ? ['this', 'opCall'].flatMap((name) => names.membersOf(definition, name) ?? [])
        : meaning.kind === 'symbol'
          ? meaning.definitions.filter((other) => other !== definition)
          : [];
  // An alias of an instance, as in `alias each3 = each!3`, has its template arguments already.
  const isInstance = node.kind === 'AliasBinding' && node.value.kind === 'TemplateInstance';
  if (isInstance) return ['maybeDelegate'];
  return (inner ?? []).flatMap((target) =>
    votesOf(target, call, context, node.kind === 'AliasBinding' || node.kind === 'Declarator' ? given : 0),
  );
}

/** A sequence parameter takes the block too, unless it is deduced from the function's arguments. */
function takesAlias(slot: TemplateParameter | undefined, parameters?: Node): boolean {
  if (slot?.form !== 'sequence') return slot?.form === 'alias';
  return !parameters || !find(parameters, (node) => node.kind === 'Identifier' && node.text === slot.name.text);
}

function templateArgumentCount({ callee }: TrailingCall): number {
  return callee.kind === 'TemplateInstance' ? callee.arguments.length : 0;
}

/** With UFCS, the object is an argument. */
function argumentCount({ callee, arguments: list }: TrailingCall, { file, node }: Definition): number {
  const named = callee.kind === 'TemplateInstance' ? callee.template : callee;
  const isMethod = [...file.ancestorsOf(node)].some(isAggregate);
  return list.length + +(named.kind === 'MemberExpression' && named.object !== null && !isMethod);
}
