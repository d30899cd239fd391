// What `object.member` stands for: a member, a built-in property or a UFCS call.
import type { MemberExpression, Node } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { membersOf, oneOf, type Query } from './declarations';
import type { Definition, Definitions } from './definition';
import type { Evaluator } from './evaluator';
import { exported, importedInto, importedIntoBases } from './exports';
import { meaningThrough } from './fields';
import { forwardsOf } from './forwarding';
import { definitionsIn, distinct, mayOverload, NOTHING, orElse, type Found } from './found';
import { instantiate } from './instances';
import { lookUp } from './lookup';
import { anyOf, SOME_SEQUENCE, typeIn, UNKNOWN, value, type Meaning } from './meaning';
import { builtInProperty } from './properties';
import { memberScope, scopeOf } from './scope-of';
import { alternativesOf, isInformative, type TypeInfo } from './type-info';

/** What a member expression comes to. A built-in property has a meaning and no definitions. */
interface Member {
  readonly definitions: Definitions;
  readonly meaning: () => Meaning;
}

const NO_MEMBER: Member = { definitions: undefined, meaning: () => UNKNOWN };

interface MemberSearch {
  readonly query: Query;
  readonly ufcs: () => Definitions;
  readonly hidesProperty: boolean;
}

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
  if (object.kind === 'module' && isPackagePath(e, file, node, `${object.name}.${name}`))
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
  const hidesProperty =
    ['dup', 'idup', 'keys', 'values'].includes(query.name) && scopeOf(file, file.tree)!.names.has(query.name);
  const members = alternativesIn(object).map((each) => memberOf(e, each, { query, ufcs, hidesProperty }));
  if (members.length === 1) return members[0]!;
  return {
    definitions: members.every(({ definitions }) => definitions)
      ? distinct(members.flatMap((m) => m.definitions!))
      : undefined,
    meaning: () => anyOf(members.map(({ meaning }) => meaning())),
  };
}

export function alternativesIn(object: Meaning): Meaning[] {
  return 'type' in object ? alternativesOf(object.type).map((type) => ({ ...object, type })) : [object];
}

/** For a module, a named mixin, or an instance of a template that is only a scope. */
export function membersOfScope(e: Evaluator, object: Meaning, query: Query): Found {
  if (object.kind === 'module') return exported(e, object.name, query);
  return object.kind === 'single' && object.scopes
    ? oneOf(object.scopes.map((each) => membersOf(e, each, query)))
    : undefined;
}

/** The compiler tries members, built-in properties, `opDispatch`, `alias this`, and then free functions. */
function memberOf(e: Evaluator, object: Meaning, search: MemberSearch, path: readonly Definition[] = []): Member {
  const type = dereferenced(typeIn(object));
  const own = 'definition' in type ? membersOrImported(e, type.definition, search.query) : NOTHING;
  const found = own?.definitions.length
    ? { definitions: distinct(own.definitions), meaning: () => meaningThrough(e, own.definitions, object) }
    : undefined;
  if (found && own?.isSure) return found;
  const property = search.hidesProperty ? undefined : builtInProperty(object, search.query.name);
  const rest = property
    ? { definitions: undefined, meaning: () => property }
    : own
      ? standInFor(e, object, search, path)
      : NO_MEMBER;
  return found ? merged([found, rest]) : rest;
}

/** An import in an aggregate's body gives it members too, unless the compiler hides them from the site. */
function membersOrImported(e: Evaluator, owner: Definition, query: Query): Found {
  return orElse(membersOf(e, owner, query), () => {
    const inner = e.of(owner);
    const found = orElse(importedInto(inner, memberScope(owner)!, query), () => importedIntoBases(inner, owner, query));
    return found && { ...found, isSure: false };
  });
}

function standInFor(e: Evaluator, object: Meaning, search: MemberSearch, path: readonly Definition[]): Member {
  const type = dereferenced(typeIn(object));
  if (type.kind === 'unknown') return NO_MEMBER;
  const targets = forwardsOf(e, object, type, path);
  const dispatchers = 'definition' in type ? membersOf(e, type.definition, { name: 'opDispatch' })?.definitions : [];
  if (!targets || !dispatchers) return NO_MEMBER;
  // If `opDispatch` doesn't compile for this name, the search goes on.
  const dispatched = dispatchers.map((each) => ({ definitions: undefined, meaning: () => instantiate(e, each) }));
  const forwarded = targets.objects.map((target) => memberOf(e, target, { ...search, ufcs: () => [] }, targets.path));
  // A forwarded function that can't be called with these arguments lets the search go on, too.
  const isSettled =
    !forwarded.some(({ definitions }) => definitions?.some((each) => mayOverload(e, each))) &&
    targets.isSure &&
    targets.objects.length > 0 &&
    targets.objects.every((target) => surelyHas(e, target, search.query));
  const free = isSettled || object.kind !== 'value' ? [] : search.ufcs();
  return merged([
    ...dispatched,
    ...forwarded,
    { definitions: free, meaning: () => calledOn(e.meaningOfAll(free), object) },
  ]);
}

function surelyHas(e: Evaluator, object: Meaning, query: Query): boolean {
  const type = dereferenced(typeIn(object));
  return Boolean(
    builtInProperty(object, query.name) ?? ('definition' in type && membersOf(e, type.definition, query)?.isSure),
  );
}

function merged(all: readonly Member[]): Member {
  const members = all.filter(({ definitions }) => definitions?.length !== 0);
  return {
    definitions: members.every(({ definitions }) => definitions) ? members.flatMap((m) => m.definitions!) : undefined,
    meaning: () => anyOf(members.map(({ meaning }) => meaning())),
  };
}

function calledOn(callee: Meaning, receiver: Meaning): Meaning {
  return callee.kind === 'symbol' ? { ...callee, receiver } : callee.kind === 'unknown' ? callee : value();
}

export function dereferenced(type: TypeInfo): TypeInfo {
  return type.kind === 'pointer' ? type.element : type;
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

function isPackagePath(e: Evaluator, file: SourceFile, node: MemberExpression, path: string): boolean {
  let root: Node | null = node;
  while (root?.kind === 'MemberExpression') root = root.object;
  const imports = root?.kind === 'Identifier' ? lookUp(e, file, root, root.text) : undefined;
  const isImported = imports?.some(
    ({ node: item }) => item.kind === 'Import' && `${item.module.text}.`.startsWith(`${path}.`),
  );
  return isImported || e.load(path, true) !== undefined;
}

/** In `xs.map!f.array` the type before the last dot is unknown, but a function of that name is in sight. */
function continuesCallChain(e: Evaluator, file: SourceFile, node: MemberExpression): boolean {
  const { object } = node;
  if (
    !object ||
    isInformative(e.typeOf(file, object)) ||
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
