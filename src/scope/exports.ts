// What imports bring into a scope.
import { isAggregate } from '../syntax/categories';
import type { Import } from '../syntax/nodes';
import { basesOf, behind, declaredIn, mixinsInReach, ownEntries, searchMixin, type Query } from './declarations';
import type { Definition, Owner } from './definition';
import type { Evaluator } from './evaluator';
import { NOTHING, orElse, together, type Found } from './found';
import { isInReach } from './reach';
import type { Entry, ImportEntry, MixinEntry, Reach, Scope, Site } from './scope';
import { memberScope, scopeOf } from './scope-of';
import { isVisible } from './visibility';

export interface ImportQuery extends Query {
  /** If this module is imported but can't be loaded, take it to declare the name: the import is the definition. */
  readonly assumedModule?: string;
}

/** What a module offers an importer. `open` holds the modules that the search has come through. */
export function exported(e: Evaluator, moduleName: string, query: ImportQuery, open = new Map<string, Found>()): Found {
  if (open.has(moduleName)) return open.get(moduleName);
  const file = e.load(moduleName);
  if (!file) return undefined;
  open.set(moduleName, NOTHING);
  const scope = scopeOf(file, file.tree)!;
  const found = orElse(declaredIn(e.root, scope, query), () => {
    const passedOn = { name: query.name, viewer: query.viewer };
    const { visible } = ownEntries(e.root, scope, query);
    return behind(scope, query, e.root, importedInto(e.root, scope, passedOn, undefined, open, visible));
  });
  open.set(moduleName, found);
  return found;
}

/** What the whole-module imports of a scope offer, with those in the templates that it mixes in. */
export function importedInto(
  e: Evaluator,
  scope: Scope,
  query: ImportQuery,
  site?: Site,
  open = new Map<string, Found>(),
  beside: readonly Reach[] = [],
): Found {
  if (scope.imports.length + scope.mixins.length === 0) return NOTHING;
  const home = e.homeOf(scope);
  const isSeen = ({ visibility }: ImportEntry | MixinEntry) => isVisible(visibility, home, query.viewer);
  const sources = [
    ...scope.imports.filter(
      (entry) => isInReach(entry, site) && (entry.visibility.level !== 'private' || isSeen(entry)),
    ),
    ...mixinsInReach(scope, site),
  ];
  const unseen: Import[] = [];
  const search = (source: ImportEntry | MixinEntry): Found => {
    const { node } = source;
    if (node.kind === 'TemplateMixin') {
      return searchMixin(e, scope.file, node, query.name, (inner, body) =>
        importedInto(inner, body, query, undefined, open),
      );
    }
    if (node.kind !== 'Import') return NOTHING;
    const found = exported(e, node.module.text, query, open);
    // The compiler lets a `package` import be seen from outside the package, which a later one may not.
    if (found || e.load(node.module.text))
      return found?.isSure && !isSeen(source) ? { ...found, isSure: false } : found;
    if (node.module.text === query.assumedModule)
      return {
        definitions: [{ name: query.name, node, file: scope.file, attributes: [], isConditional: false }],
        isSure: true,
      };
    if (!e.program.ignores(node.module.text)) return undefined;
    unseen.push(node);
    return NOTHING;
  };
  const found = together(e, sources, search, site, beside);
  return unseen.length > 0 && !found?.isSure ? undefined : found;
}

/** A class sees the imports in the bodies of its bases. */
export function importedIntoBases(e: Evaluator, { file, node }: Owner, query: ImportQuery): Found {
  if (!isAggregate(node) && node.kind !== 'AnonymousClass') return NOTHING;
  const bases = basesOf(e, file, node);
  const search = (base: Definition | undefined) => {
    const scope = base && memberScope(base);
    const inner = base && e.of(base);
    return scope && inner
      ? orElse(importedInto(inner, scope, query), () => importedIntoBases(inner, base, query))
      : undefined;
  };
  return e.guarded(node, undefined, () =>
    bases.reduce<Found>((found, base) => orElse(found, () => search(base)), NOTHING),
  );
}

/** Replaces each selective import by what it imports, where that can be found. */
export function followImports(e: Evaluator, entries: readonly Entry[]): Definition[] {
  return entries.flatMap((entry) => {
    const { node, file } = entry;
    if (node.kind !== 'ImportBinding') return e.located(entry);
    const { module } = file.parentOf(node) as Import;
    const query = { name: node.name.text, viewer: { file: e.homeOf(entry) } };
    const targets = e.guarded(node, undefined, () => exported(e, module.text, query)?.definitions);
    return targets?.length ? targets : entry;
  });
}
