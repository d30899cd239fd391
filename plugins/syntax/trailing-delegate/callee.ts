// Reads from a callee's declarations how it takes a block.
import {
  find,
  hasAttribute,
  isAggregate,
  isCustom,
  type Context,
  type Definition,
  type Names,
  type Node,
  type ParameterList,
  type SourceFile,
  type TemplateParameter,
} from 'dmeta';
import { declarationsOf } from './declarations';
import { nameOf, type TrailingCall } from './syntax';

export type Style = 'alias' | 'delegate';

/** For a `lazy` parameter, the argument is a call of the block. */
export type Form = Style | 'lazy';

/**
 * `maybeDelegate` is for a parameter whose type could be a delegate, such as a template's `T`. `anyLazy` is for a `lazy`
 * one that would take a delegate too, and never call it.
 */
type Way = Form | 'maybeDelegate' | 'anyLazy' | 'neither' | 'unknown';

interface Vote {
  readonly way: Way;
  /** Whether the count of arguments suits the declaration. */
  readonly fits: boolean;
}

/** Undefined if the declarations can't be found, or disagree. */
export function formOf(call: TrailingCall, context: Context): Form | 'none' | 'ambiguous' | undefined {
  const name = nameOf(call.callee);
  if (!['Identifier', 'MemberExpression', 'TemplateInstance'].includes(name.kind)) return 'delegate';
  const { definitions, areGuessed } = declarationsOf(name, context);
  const given = name.kind === 'TemplateInstance' ? name.arguments.length : 0;
  const votes = definitions.flatMap((definition) => votesOf(definition, given, call, context));
  const usable = votes.filter(({ way }) => way !== 'neither');
  if (votes.length > 0 && usable.length === 0 && !areGuessed) return 'none';

  const fitting = usable.filter(({ fits }) => fits);
  const ways = new Set((fitting.length > 0 ? fitting : usable).map(({ way }) => way));
  const takesValue = ways.has('delegate') || ways.has('maybeDelegate');
  if (ways.has('alias')) return ways.has('delegate') && !ways.has('anyLazy') ? undefined : 'alias';
  if (takesValue) return ways.has('anyLazy') ? 'ambiguous' : 'delegate';
  if (ways.has('anyLazy') || ways.has('lazy')) return 'lazy';
  return call.callee.kind === 'NewExpression' ? 'delegate' : undefined;
}

/** `given` counts the template arguments that the declaration has already. */
function votesOf(
  definition: Definition,
  given: number,
  call: TrailingCall,
  context: Context,
  outer: readonly Node[] = [],
): Vote[] {
  const { names } = context;
  const { node, file } = definition;
  const votesOfAll = (targets: readonly Definition[] | undefined, count: number, otherwise: Way): Vote[] =>
    targets?.length && !outer.includes(node)
      ? targets.flatMap((target) => votesOf(target, count, call, context, [...outer, node]))
      : [{ way: otherwise, fits: true }];
  const slot = 'templateParameters' in node ? node.templateParameters?.items[given] : undefined;
  if (node.kind === 'FunctionDeclaration' || node.kind === 'Constructor') {
    const count = argumentCount(call, names, definition);
    const vote = voteOfParameters(node.parameters, count, file, names);
    // With both a free alias and a delegate, the count of arguments tells which one is left for the block.
    if (!takesAlias(slot, node.parameters) || (vote.way === 'delegate' && vote.fits && slot?.default)) return [vote];
    return [{ way: 'alias', fits: count === undefined || accepts(node.parameters, count, file, names) }];
  }
  if (takesAlias(slot)) return [{ way: 'alias', fits: true }];
  if (node.kind === 'TemplateDeclaration')
    return votesOfAll(names.membersOf(definition, definition.name), 0, 'unknown');
  if (isAggregate(node)) {
    const members = ['this', 'opCall'].flatMap((name) => names.membersOf(definition, name) ?? []);
    return votesOfAll(members, 0, 'maybeDelegate');
  }
  if (node.kind === 'AliasBinding' && node.value.kind === 'TemplateInstance') {
    // An alias of an instance, as in `alias each3 = each!3`, has its template arguments already.
    const votes = votesOfAll(names.definitionsOf(node.value, file), node.value.arguments.length, 'maybeDelegate');
    return votes.map((vote) => (/lazy/i.test(vote.way) ? vote : { ...vote, way: 'maybeDelegate' }));
  }

  const meaning = names.meaningOfDefinition(definition);
  if (meaning.kind === 'symbol')
    return votesOfAll(
      meaning.definitions.filter((other) => other.node !== node),
      given,
      'unknown',
    );
  if ('type' in meaning && meaning.type.kind === 'aggregate') {
    const { definition: type } = meaning.type;
    const members = meaning.kind === 'value' ? ['opCall'] : ['this', 'opCall'];
    return votesOfAll(
      members.flatMap((name) => names.membersOf(type, name) ?? []),
      0,
      'maybeDelegate',
    );
  }
  if (meaning.kind !== 'value') return [{ way: 'unknown', fits: true }];
  const signature = signatureOf(definition, names);
  const vote = signature && voteOfParameters(signature.parameters, argumentCount(call, names), signature.file, names);
  return [vote ?? { way: 'delegate', fits: true }];
}

/** The parameters of a variable that is a delegate or a function pointer, also through aliases of its type. */
function signatureOf(
  { file, node }: Definition,
  names: Names,
  depth = 0,
): { file: SourceFile; parameters: ParameterList } | undefined {
  const declaration = node.kind === 'Declarator' ? file.parentOf(node)! : node;
  const written =
    declaration.kind === 'AliasBinding'
      ? declaration.value
      : (declaration.kind === 'VariableDeclaration' ||
          declaration.kind === 'OldAliasDeclaration' ||
          declaration.kind === 'Parameter') &&
        declaration.type;
  const type = written || (node.kind === 'Declarator' ? node.initializer : null);
  if (type?.kind === 'FunctionType' || type?.kind === 'FunctionLiteral')
    return type.parameters ? { file, parameters: type.parameters } : undefined;
  const [alias] = (written && depth < 8 && names.definitionsOf(written, file)) || [];
  return alias && signatureOf(alias, names, depth + 1);
}

/** The block follows `count` arguments, and only parameters with defaults may follow the block. */
function voteOfParameters(list: ParameterList, count: number | undefined, file: SourceFile, names: Names): Vote {
  const { items } = list;
  const candidates = items.filter((_, index) => items.slice(index + 1).every((item) => isOptional(item, file, names)));
  const variadic = items.findIndex((item) => isVariadic(item, file, names));
  const fits = count === undefined || accepts(list, count + 1, file, names);
  const isPlaced = count !== undefined && fits && (variadic < 0 || count <= variadic);
  const ways = (isPlaced ? [items[count]!] : candidates).map((item) => wayOf(item, file, names));
  const way = (['anyLazy', 'delegate', 'maybeDelegate', 'lazy'] as const).find((one) => ways.includes(one));
  return { way: way ?? 'neither', fits };
}

function wayOf(parameter: Node, file: SourceFile, names: Names): Way {
  if (parameter.kind !== 'Parameter' || !parameter.type) return 'maybeDelegate';
  const meaning = names.meaningOf(parameter.type, file);
  const declared = meaning.kind === 'type' ? meaning.type : undefined;
  const type =
    declared && 'element' in declared && (declared.kind === 'pointer' || parameter.isVariadic)
      ? declared.element
      : declared;
  if (type?.kind === 'delegate' || type?.kind === 'function') return 'delegate';
  const isOpen = !type || type.kind === 'unknown' || (type.kind === 'fundamental' && type.name === 'void');
  if (hasAttribute(parameter, 'lazy')) return isOpen ? 'anyLazy' : 'lazy';
  return isOpen ? 'maybeDelegate' : 'neither';
}

function accepts({ items }: ParameterList, count: number, file: SourceFile, names: Names): boolean {
  const required = items.filter((item) => !isOptional(item, file, names)).length;
  return count >= required && (count <= items.length || items.some((item) => isVariadic(item, file, names)));
}

function isOptional(parameter: Node, file: SourceFile, names: Names): boolean {
  return (parameter.kind === 'Parameter' && parameter.default !== null) || isVariadic(parameter, file, names);
}

function isVariadic(parameter: Node, file: SourceFile, names: Names): boolean {
  if (parameter.kind !== 'Parameter' || parameter.isVariadic) return true;
  return parameter.type !== null && names.meaningOf(parameter.type, file).kind === 'sequence';
}

/** A sequence parameter takes the block too, unless it is deduced from the function's arguments. */
function takesAlias(slot: TemplateParameter | undefined, parameters?: Node): boolean {
  if (slot?.form !== 'sequence') return slot?.form === 'alias';
  return !parameters || !find(parameters, (node) => node.kind === 'Identifier' && node.text === slot.name.text);
}

/** With UFCS, the object is an argument. Undefined if a name or a sequence among them spoils the count. */
function argumentCount(
  { callee, arguments: list }: TrailingCall,
  names: Names,
  target?: Definition,
): number | undefined {
  const isUnclear = (item: Node) =>
    item.kind === 'NamedArgument' ||
    (isCustom(item) && item.standsFor !== 'value') ||
    names.meaningOf(item).kind === 'sequence';
  if (list.some(isUnclear)) return undefined;
  const named = callee.kind === 'TemplateInstance' ? callee.template : callee;
  if (!target || named.kind !== 'MemberExpression' || !named.object) return list.length;
  const isMember = [...target.file.ancestorsOf(target.node)].some(
    (outer) => isAggregate(outer) || (outer.kind === 'TemplateDeclaration' && outer.name.text !== target.name),
  );
  if (isMember) return list.length;
  const { kind } = names.meaningOf(named.object);
  return kind === 'sequence' ? undefined : list.length + +(kind !== 'module');
}
