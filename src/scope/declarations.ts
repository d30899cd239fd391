// What one scope declares under a name: by itself, through its mixins, or through its bases.
import { isAggregate } from '../syntax/categories';
import type { AggregateDeclaration, AnonymousClass, TemplateMixin } from '../syntax/nodes';
import { contains } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import type { Definition, Definitions, Owner } from './definition';
import type { Evaluator } from './evaluator';
import { exported, followImports } from './exports';
import { mayOverload, NOTHING, orElse, together, type Found } from './found';
import { mixedIn } from './instances';
import { typeIn } from './meaning';
import { OBJECT_MEMBERS } from './prelude';
import { isInReach, surelyDeclared } from './reach';
import type { Entry, MixinEntry, Scope, Site } from './scope';
import { memberScope } from './scope-of';
import { mayDeclare } from './string-mixins';
import { isVisible, type Viewer } from './visibility';

export interface Query {
  readonly name: string;
  readonly viewer?: Viewer;
  /** Answer "unknown" for what a mixin declares. */
  readonly avoidsMixins?: boolean;
}

/** Overloads are seen together: the compiler checks access only once it has chosen among them. */
export function ownEntries(e: Evaluator, scope: Scope, { name, viewer }: Query, site?: Site) {
  const all = scope.names.get(name)?.filter((entry) => isInReach(entry, site));
  if (!all?.length) return { entries: [], visible: [] };
  const sight = all.map(({ visibility }) => isVisible(visibility, e.homeOf(scope), viewer));
  const entries: readonly Entry[] = sight.every((seen) => seen === false) ? [] : all;
  return { entries, visible: all.filter((_, index) => sight[index]) };
}

export function ownDeclarations(e: Evaluator, scope: Scope, query: Query, site?: Site): NonNullable<Found> {
  const { entries, visible } = ownEntries(e, scope, query, site);
  if (entries.length === 0) return NOTHING;
  return { definitions: followImports(e, entries), isSure: surelyDeclared(visible, site) };
}

export function mixinsInReach(scope: Scope, site?: Site): readonly MixinEntry[] {
  return scope.mixins.length === 0
    ? scope.mixins
    : scope.mixins.filter((mixin) => isInReach(mixin, site) && !(site && contains(mixin.node, site)));
}

/** A scope's own declarations hide those of its template mixins. What a string mixin declares is the scope's own. */
export function declaredIn(
  e: Evaluator,
  scope: Scope,
  query: Query,
  site?: Site,
  mixins = mixinsInReach(scope, site),
): Found {
  const own = ownDeclarations(e, scope, query, site);
  if (mixins.length === 0) return own;
  const isWhole = own.isSure && (query.avoidsMixins || !own.definitions.some((each) => mayOverload(e, each)));
  if (isWhole) return own;
  if (
    mixins.some(
      ({ node }) => (!own.isSure || node.kind === 'MixinDeclaration') && mayDeclare(e, scope.file, node, query.name),
    )
  )
    return undefined;
  return orElse(own, () => {
    const search = (mixin: MixinEntry) => declaredByMixin(e, scope, mixin, query);
    return behind(scope, query, e, together(e, mixins, search, site, ownEntries(e, scope, query, site).visible));
  });
}

/** A declaration that the site can't see still hides what lies behind it in its scope, and the search goes on elsewhere. */
export function behind(scope: Scope, { name, viewer }: Query, e: Evaluator, found: Found): Found {
  const isScreened =
    found?.isSure && scope.names.get(name)?.some(({ visibility }) => !isVisible(visibility, e.homeOf(scope), viewer));
  return isScreened ? { ...found, isSure: false } : found;
}

function declaredByMixin(e: Evaluator, scope: Scope, { node, visibility }: MixinEntry, query: Query): Found {
  if (node.kind !== 'TemplateMixin') return NOTHING;
  const found = searchMixin(e, scope.file, node, query.name, (inner, body) => declaredIn(inner, body, query));
  if (!found?.definitions.length) return found;
  if (query.avoidsMixins) return undefined;
  return isVisible(visibility, e.homeOf(scope), query.viewer) ? found : { ...found, isSure: false };
}

/** Searches the body of each template that the mixin may name. */
export function searchMixin(
  e: Evaluator,
  file: SourceFile,
  node: TemplateMixin,
  name: string,
  search: (inner: Evaluator, body: Scope) => Found,
): Found {
  const templates = mixedIn(e, file, node);
  if (!templates) return undefined;
  const bodies = templates.map((template) => ({ inner: e.of(template), body: memberScope(template)! }));
  // A template that mixes itself in adds no new names, but may give them other meanings.
  const onCycle = bodies.some(({ body }) => body.names.has(name)) ? undefined : NOTHING;
  return e.guarded(node, onCycle, () => oneOf(bodies.map(({ inner, body }) => search(inner, body))));
}

/** What is found in whichever of several places is the one. */
export function oneOf(results: readonly Found[]): Found {
  if (results.includes(undefined)) return undefined;
  return {
    definitions: results.flatMap((found) => found!.definitions),
    isSure: results.length > 0 && results.every((found) => found!.isSure),
  };
}

/** The members of an aggregate, an enum or a template, inherited ones included. */
export function membersOf(outer: Evaluator, owner: Owner, query: Query): Found {
  const scope = memberScope(owner);
  const { file, node } = owner;
  const e = outer.of(owner);
  const own = scope ? declaredIn(e, scope, query) : undefined;
  return isAggregate(node) ? orElse(own, () => inherited(e, file, node, query)) : own;
}

/** The first base that has the name decides. */
export function inherited(e: Evaluator, file: SourceFile, owner: AggregateDeclaration | AnonymousClass, query: Query) {
  if (owner.bases.length === 0 && !OBJECT_MEMBERS.has(query.name)) return NOTHING;
  const bases = basesOf(e, file, owner, OBJECT_MEMBERS.has(query.name));
  return e.guarded(owner, undefined, () =>
    bases.reduce<Found>((found, base) => orElse(found, () => base && membersOf(e, base, query)), NOTHING),
  );
}

/** Undefined stands for a base that is unknown. `Object` is left out unless asked for, which spares reading `object`. */
export function basesOf(
  e: Evaluator,
  file: SourceFile,
  owner: AggregateDeclaration | AnonymousClass,
  withObject = false,
): (Definition | undefined)[] {
  const bases = owner.bases.map((base) => {
    const type = typeIn(e.meaningOf(file, base));
    return type.kind === 'aggregate' ? type.definition : undefined;
  });
  const isRoot =
    (owner.kind === 'ClassDeclaration' || owner.kind === 'AnonymousClass') &&
    bases.every((base) => base?.node.kind === 'InterfaceDeclaration') &&
    !(file.moduleName === 'object' && 'name' in owner && owner.name?.text === 'Object');
  if (!withObject || !isRoot) return bases;
  // A C++ or Objective-C class has no such base.
  const linkages = [owner, ...file.ancestorsOf(owner)].flatMap((node) => [
    ...('attributes' in node ? node.attributes : []),
    ...('members' in node ? (node.members ?? []) : []).flatMap((m) =>
      m.kind === 'AttributeLabel' ? m.attributes : [],
    ),
  ]);
  const mayBeForeign = linkages.some((each) => each.name === 'extern' && /\+\+|Objective/.test(file.textOf(each)));
  const object: Definitions = mayBeForeign ? undefined : exported(e, 'object', { name: 'Object' })?.definitions;
  return [object?.[0], ...bases];
}
