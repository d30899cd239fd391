// What `object.member` stands for: a member, a built-in property or a UFCS call.
import type { MemberExpression, Node, WithStatement } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { membersOf, oneOf, type Query } from './declarations';
import { baseOfEnum } from './declared';
import type { Definition, Definitions } from './definition';
import type { Evaluator } from './evaluator';
import { exported } from './exports';
import { meaningThrough } from './fields';
import { definitionsIn, distinct, NOTHING, orElse, type Found } from './found';
import { instantiate } from './instances';
import { lookUp } from './lookup';
import { anyOf, asType, SOME_SEQUENCE, typeIn, UNKNOWN, value, type Meaning } from './meaning';
import { builtInProperty } from './properties';
import { scopeOf } from './scope-of';
import { alternativesOf, qualify, type TypeInfo } from './type-info';

/** What a member expression comes to. A built-in property has a meaning and no definitions. */
interface Member {
  readonly definitions: Definitions;
  readonly meaning: () => Meaning;
}

const NO_MEMBER: Member = { definitions: undefined, meaning: () => UNKNOWN };

/** `alias this` is followed this far, which also ends a cycle. */
const MAX_FORWARDS = 4;

export function mayHaveMember(e: Evaluator, type: TypeInfo, name: string): boolean {
  return alternativesOf(type).some(
    (each) => each.kind === 'aggregate' && membersOf(e, each.definition, { name })?.definitions.length !== 0,
  );
}

/** The declarations that `object.member` names: members if there are any, else free functions. */
export function definitionsOfMember(e: Evaluator, file: SourceFile, node: MemberExpression): Definitions {
  return memberNamedBy(e, file, node).definitions;
}

export function meaningOfMember(e: Evaluator, file: SourceFile, node: MemberExpression): Meaning {
  const name = node.member.text;
  const object = node.object ? e.meaningOf(file, node.object) : UNKNOWN;
  if (object.kind === 'module' && isPackagePath(e, file, node, `${object.name}.${name}`, object.name))
    return { kind: 'module', name: `${object.name}.${name}` };
  if (name === 'expand' && node.object && isPhobosTuple(e.typeOf(file, node.object))) return SOME_SEQUENCE;
  const meaning = memberNamedBy(e, file, node).meaning();
  return meaning.kind === 'unknown' && continuesCallChain(e, file, node) ? value() : meaning;
}

function memberNamedBy(e: Evaluator, file: SourceFile, node: MemberExpression): Member {
  return e.remembered(node, NO_MEMBER, () => findMember(e, file, node));
}

function findMember(e: Evaluator, file: SourceFile, node: MemberExpression): Member {
  const query = { name: node.member.text, viewer: { file: e.homeOf({ file, node }) } };
  const plain = (definitions: Definitions) => ({ definitions, meaning: () => e.meaningOfAll(definitions) });
  if (!node.object) return plain(lookUp(e, file, node, query.name, { isGlobal: true }));
  const object = e.valueOf(file, node.object);
  const inScope = membersOfScope(e, object, query);
  if (inScope?.definitions.length) return plain(definitionsIn(inScope));
  const ufcs = () => freeFunctions(e, file, node);
  // These built-in properties are functions of `object`, which a function of the module's own hides.
  const isHidden =
    ['dup', 'idup', 'keys', 'values'].includes(query.name) && scopeOf(file, file.tree)!.names.has(query.name);
  const members = alternativesIn(object).map((each) => memberOf(e, each, query, ufcs, isHidden));
  if (members.length === 1) return members[0]!;
  return {
    definitions: members.every(({ definitions }) => definitions)
      ? distinct(members.flatMap((m) => m.definitions!))
      : undefined,
    meaning: () => anyOf(members.map(({ meaning }) => meaning())),
  };
}

function alternativesIn(object: Meaning): Meaning[] {
  return 'type' in object ? alternativesOf(object.type).map((type) => ({ ...object, type })) : [object];
}

/** For a module, a named mixin, or an instance of a template that is only a scope. */
function membersOfScope(e: Evaluator, object: Meaning, query: Query): Found {
  if (object.kind === 'module') return exported(e, object.name, query);
  return object.kind === 'single' && object.scopes
    ? oneOf(object.scopes.map((each) => membersOf(e, each, query)))
    : undefined;
}

/** The compiler tries members, built-in properties, `opDispatch`, `alias this`, and then free functions. */
function memberOf(
  e: Evaluator,
  object: Meaning,
  query: Query,
  ufcs: () => Definitions,
  isHidden: boolean,
  depth = 0,
): Member {
  const type = dereferenced(typeIn(object));
  const own = 'definition' in type ? membersOf(e, type.definition, query) : NOTHING;
  const found = own?.definitions.length
    ? { definitions: distinct(own.definitions), meaning: () => meaningThrough(e, own.definitions, object) }
    : undefined;
  const rest = (): Member => {
    const property = isHidden ? undefined : builtInProperty(object, query.name);
    if (property) return { definitions: undefined, meaning: () => property };
    if (!own || type.kind === 'unknown' || depth > MAX_FORWARDS) return NO_MEMBER;
    const targets = forwardsOf(e, object, type);
    const dispatchers = 'definition' in type ? membersOf(e, type.definition, { name: 'opDispatch' })?.definitions : [];
    if (!targets || !dispatchers) return NO_MEMBER;
    // If `opDispatch` doesn't compile for this name, the search goes on.
    const dispatched = dispatchers.map((each) => ({ definitions: undefined, meaning: () => instantiate(e, each) }));
    const forwarded = targets.objects.map((target) => memberOf(e, target, query, () => [], false, depth + 1));
    const isSettled = targets.isSure && forwarded.every(({ definitions }) => definitions?.length !== 0);
    const free = isSettled || object.kind !== 'value' ? [] : ufcs();
    return merged([
      ...dispatched,
      ...forwarded,
      { definitions: free, meaning: () => calledOn(e.meaningOfAll(free), object) },
    ]);
  };
  return found && own?.isSure ? found : found ? merged([found, rest()]) : rest();
}

function merged(all: readonly Member[]): Member {
  const members = all.filter(({ definitions }) => definitions?.length !== 0);
  return {
    definitions: members.every(({ definitions }) => definitions) ? members.flatMap((m) => m.definitions!) : undefined,
    meaning: () => anyOf(members.map(({ meaning }) => meaning())),
  };
}

function calledOn(callee: Meaning, receiver: Meaning): Meaning {
  return callee.kind === 'symbol' ? { ...callee, receiver } : callee;
}

function dereferenced(type: TypeInfo): TypeInfo {
  return type.kind === 'pointer' ? type.element : type;
}

/** What stands in for an object that lacks a member: its `alias this`, or its enum's base type. */
function forwardsOf(
  e: Evaluator,
  object: Meaning,
  type: TypeInfo,
): { objects: Meaning[]; isSure: boolean } | undefined {
  const like = (meaning: Meaning) => (object.kind === 'type' && 'type' in meaning ? asType(meaning.type) : meaning);
  if (type.kind === 'enum')
    return { objects: [like(value(qualify(baseOfEnum(e, type.definition), type.qualifiers)))], isSure: true };
  const aliases = type.kind === 'aggregate' ? membersOf(e, type.definition, { name: 'alias this' }) : NOTHING;
  const targetOf = (alias: Definition): Meaning => {
    const { target } = alias.node as Node & { kind: 'AliasThis' };
    const members =
      target.kind === 'Identifier' && 'definition' in type
        ? membersOf(e, type.definition, { name: target.text })
        : undefined;
    return e.evaluated(meaningThrough(e, members?.definitions, object));
  };
  return (
    aliases && { objects: aliases.definitions.map(targetOf).map(like).flatMap(alternativesIn), isSure: aliases.isSure }
  );
}

/** The members that a `with` brings into scope. Each remembers its subject. */
export function membersInWith(e: Evaluator, file: SourceFile, { subject }: WithStatement, query: Query): Found {
  const search = (object: Meaning, depth: number): Found => {
    if (!('type' in object)) return membersOfScope(e, object, query);
    const type = dereferenced(object.type);
    if (type.kind === 'unknown' || depth > MAX_FORWARDS) return undefined;
    if (!('definition' in type)) return NOTHING;
    const own = membersOf(e, type.definition, query);
    return orElse(own && { ...own, definitions: own.definitions.map((each) => ({ ...each, subject: object })) }, () => {
      const targets = type.kind === 'enum' ? { objects: [], isSure: false } : forwardsOf(e, object, type);
      const found = targets && oneOf(targets.objects.map((target) => search(target, depth + 1)));
      return found && { ...found, isSure: found.isSure && targets.isSure };
    });
  };
  const object = e.valueOf(
    file,
    subject.kind === 'ConditionVariable' ? (subject.type ?? subject.initializer) : subject,
  );
  return oneOf(alternativesIn(object).map((each) => search(each, 0)));
}

function freeFunctions(e: Evaluator, file: SourceFile, node: MemberExpression): Definitions {
  return lookUp(e, file, node, node.member.text, { isUfcs: true });
}

/** Its `expand` is declared through templates that are not followed. */
function isPhobosTuple(type: TypeInfo): boolean {
  return (
    type.kind === 'aggregate' && type.definition.name === 'Tuple' && type.definition.file.moduleName === 'std.typecons'
  );
}

function isPackagePath(e: Evaluator, file: SourceFile, node: MemberExpression, path: string, parent: string): boolean {
  let root: Node | null = node;
  while (root?.kind === 'MemberExpression') root = root.object;
  const imports = root?.kind === 'Identifier' ? lookUp(e, file, root, root.text) : undefined;
  if (imports?.some(({ node: item }) => item.kind === 'Import' && `${item.module.text}.`.startsWith(`${path}.`)))
    return true;
  return e.load(path, true) !== undefined || e.load(parent, true) === undefined;
}

/** In `xs.map!f.array` the type before the last dot is unknown, but a function of that name is in sight. */
function continuesCallChain(e: Evaluator, file: SourceFile, node: MemberExpression): boolean {
  const { object } = node;
  if (
    !object ||
    (object.kind !== 'CallExpression' && e.meaningOf(file, object).kind !== 'symbol' && !isChained(e, file, object))
  )
    return false;
  const visible = freeFunctions(e, file, node);
  return (
    e.meaningOfAll(visible).kind === 'symbol' && visible!.every((definition) => definition.file.moduleName !== 'object')
  );
}

function isChained(e: Evaluator, file: SourceFile, node: Node): boolean {
  const member = node.kind === 'TemplateInstance' ? node.template : node;
  return member.kind === 'MemberExpression' && e.meaningOfAll(freeFunctions(e, file, member)).kind === 'symbol';
}
