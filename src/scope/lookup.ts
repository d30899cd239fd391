// Finds the declarations of a name, in the order the compiler searches: every enclosing scope, then their imports.
import { isAggregate, isCustom, isFunction } from '../syntax/categories';
import type { FunctionDeclaration, Node, TemplateDeclaration, WithStatement } from '../syntax/nodes';
import { contains } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { isMixedInElsewhere } from '../syntax/token-strings';
import { childrenOf } from '../syntax/walk';
import { declaredIn, inherited, membersOf, mixinsInReach, ownDeclarations, type Query } from './declarations';
import type { Definition, Definitions } from './definition';
import type { Evaluator } from './evaluator';
import { exported, importedInto, importedIntoBases, type ImportQuery } from './exports';
import { definitionsIn, mayOverload, NOTHING, orElse, type Found } from './found';
import { membersInWith } from './forwarding';
import { agreedAt, isMixedInBlock, type Route } from './mixed-in-code';
import { isPreludeName, OBJECT_OVERLOADS, prelude } from './prelude';
import { isInReach } from './reach';
import type { Scope } from './scope';
import { ownerOfBody, scopeOf } from './scope-of';
import { mayDeclare } from './string-mixins';

export interface SearchOptions {
  readonly assumedModule?: ImportQuery['assumedModule'];
  /** Answer "unknown" unless the name is declared under every condition. */
  readonly mustBeDeclared?: boolean;
  /** For `a.name`, which passes over the members and locals around it. */
  readonly isUfcs?: boolean;
  /** For `.name`. */
  readonly isGlobal?: boolean;
}

/** One of the nodes around a use. */
interface Level {
  readonly e: Evaluator;
  readonly file: SourceFile;
  readonly site: Node;
  readonly node: Node;
  readonly scope: Scope | null;
}

/** What `name` means at `site`. */
export function lookUp(
  e: Evaluator,
  file: SourceFile,
  site: Node,
  name: string,
  options: SearchOptions = {},
): Definitions {
  if (isPreludeName(name)) return lookUpPreludeName(e, file, site, name);
  return agreedAt(file, site, (route) => lookUpAlong(route, e, file, site, name, options));
}

function lookUpAlong(
  route: Route,
  e: Evaluator,
  file: SourceFile,
  site: Node,
  name: string,
  options: SearchOptions,
): Definitions {
  const home = e.homeOf(route.size > 0 ? [...route.values()][0]! : { file, node: site });
  const query = { name, viewer: { file: home }, assumedModule: options.assumedModule };
  const levels: Level[] = [];
  let found: Found = NOTHING;
  // A string mixin in a function can hide any name but one of that function's own variables.
  let pastStringMixin = false;
  let isInTemplate = false;
  let repeated: Node | undefined;
  for (const level of levelsAround(e, file, site, route)) {
    if (!level) return undefined;
    const { node, scope } = level;
    if (options.isGlobal && node.kind !== 'Module') continue;
    if (scope) levels.push(level);
    // A local template is compiled where it is used, and sees what has been declared by then.
    if (isInTemplate && scope?.isOrdered && scope.names.get(name)?.some(({ from }) => from > site.start))
      return undefined;
    // Each turn of a `static foreach` sees what the earlier ones declared, in any branch.
    if (node.kind === 'StaticForeachDeclaration' || (node.kind === 'ForeachStatement' && node.isStatic))
      repeated = contains(node.body, site) ? node.body : repeated;
    if (
      repeated &&
      scope?.names
        .get(name)
        ?.some((entry) => contains(repeated!, entry.node) && !contains(repeated!, node) && !isInReach(entry, site))
    )
      return undefined;
    isInTemplate ||= 'templateParameters' in node && node.templateParameters !== null;
    const here: Found = options.isUfcs ? ufcsCandidates(level, query) : declaredAt(level, query);
    if (pastStringMixin && !here?.definitions.every(isOwnVariable)) return undefined;
    // What a string declares joins what is declared around its mixin, as overloads may.
    if (
      here?.definitions.length &&
      isMixedInBlock(level.file, node) &&
      (!here.isSure || here.definitions.some((each) => mayOverload(e, each)))
    )
      if (lookUpAlong(route, level.e, level.file, node, name, { ...options, mustBeDeclared: false })?.length !== 0)
        return undefined;
    if (here !== NOTHING) found = orElse(found, () => here);
    if (
      !found ||
      (found.isSure && !here?.definitions.some(({ instance }) => instance !== level.e && instance?.isMixin))
    )
      return definitionsIn(found);
    pastStringMixin ||= hasLocalMixin(level, name);
    if (found.isSure) return pastStringMixin ? undefined : definitionsIn(found);
    if (pastStringMixin && isFunction(node)) return undefined;
  }
  for (const [index, level] of levels.entries())
    found = orElse(found, () => importedAt(level, query, levels[index + 1]));
  if (options.mustBeDeclared && !found?.isSure) return undefined;
  found &&= withObject(e, found, query);
  // The compiler declares names of its own, such as `__dtor`.
  if (name.startsWith('__') && found?.definitions.length === 0) return undefined;
  const isUsed = found?.definitions.length || (site.kind === 'Identifier' && site.text === name);
  return isUsed && !found?.isSure && !options.isUfcs && levels.some(hasLastResort) ? undefined : definitionsIn(found);
}

function isOwnVariable({ node, file, subject, instance }: Definition): boolean {
  const declaration = node.kind === 'Declarator' ? file.parentOf(node) : node;
  const isVariable = ['VariableDeclaration', 'Parameter', 'ForeachVariable', 'ConditionVariable', 'Catch'].includes(
    declaration!.kind,
  );
  return isVariable && !subject && !instance?.isMixin;
}

/** A name that is found nowhere goes to the `opDispatch` of a `with`, or to the `alias this` of the enclosing type. */
function hasLastResort({ e, file, site, node }: Level): boolean {
  if (node.kind === 'WithStatement') return contains(node.body, site) && withMayDeclare(e, file, node, 'opDispatch');
  const owner = ownerOfBody(file, node);
  return (
    owner !== undefined &&
    isAggregate(owner) &&
    membersOf(e, { file, node: owner }, { name: 'alias this' })?.definitions.length !== 0
  );
}

/** The rest of a mixin template's scope is where it is mixed in. Undefined ends the list if that is unknown. */
function* levelsAround(
  e: Evaluator,
  file: SourceFile,
  site: Node,
  route: Route,
): Generator<Level | undefined, void, void> {
  for (const node of file.ancestorsOf(site)) {
    yield { e, file, site, node, scope: scopeOf(file, node) };
    if (isMixedInElsewhere(file, node)) {
      const place = route.get(node);
      if (!place || place.isForeign) return yield undefined;
      return yield* levelsAround(place.file === file ? e : e.root, place.file, place.node, route);
    }
    if (node.kind === 'FunctionDeclaration' && node.templateParameters && isMixedIn(file, node)) return yield undefined;
    if (node.kind !== 'TemplateDeclaration') continue;
    const host = e.hostOf(node);
    // A parameter's default and the constraint belong to the template's own module.
    if (host && contains(node.body, site)) return yield* levelsAround(host.e, host.file, host.node, route);
    if (!host && isMixedIn(file, node)) return yield undefined;
  }
}

const mixinNames = new WeakMap<SourceFile, ReadonlySet<string>>();

/** Any template can be mixed in. One that is not marked for it counts if its own module mixes it in. */
export function isMixedIn(file: SourceFile, template: TemplateDeclaration | FunctionDeclaration): boolean {
  if (!mixinNames.has(file))
    mixinNames.set(
      file,
      new Set(Array.from(file.text.matchAll(/\bmixin\s+(?:[\w.]*\.)?(\w+)/g), (match) => match[1]!)),
    );
  return ('isMixin' in template && template.isMixin) || mixinNames.get(file)!.has(template.name.text);
}

function declaredAt({ e, file, site, node, scope }: Level, query: Query): Found {
  if (isCustom(node) && declaresVariable(node, query.name)) return undefined;
  if (!scope) return NOTHING;
  const mixins = mixinsInReach(scope, site);
  const readable = scope.isOrdered ? mixins.filter((mixin) => mixin.node.kind === 'TemplateMixin') : mixins;
  const own = declaredIn(e, scope, query, site, readable);
  if (node.kind === 'WithStatement' && contains(node.body, site))
    return orElse(own, () => membersInWith(e, file, node, query));
  const owner = ownerOfBody(file, node);
  if (!owner || !('bases' in owner)) return own;
  return orElse(own, () => inherited(e, file, owner, { ...query, viewer: { ...query.viewer!, isDerived: true } }));
}

/** Only what a module declares, and what a selective import names, can follow a dot. */
function ufcsCandidates(level: Level, query: Query): Found {
  const { e, site, node, scope } = level;
  if (node.kind === 'Module') return declaredAt(level, query);
  const isImported = scope?.names.get(query.name)?.some((entry) => entry.node.kind === 'ImportBinding');
  return isImported ? ownDeclarations(e, scope!, query, site) : NOTHING;
}

function hasLocalMixin({ e, file, site, scope }: Level, name: string): boolean {
  return (
    scope !== null && scope.isOrdered && mixinsInReach(scope, site).some(({ node }) => mayDeclare(e, file, node, name))
  );
}

function importedAt({ e, file, site, node, scope }: Level, query: ImportQuery, outer?: Level): Found {
  const owner = ownerOfBody(file, node);
  const own = importedInto(e, scope!, query, site);
  // A string's imports stand beside those around its mixin, and hide none.
  if (own && outer?.scope?.imports.length && file.parentOf(node)?.kind === 'StringLiteral')
    return { ...own, isSure: false };
  return owner ? orElse(own, () => importedIntoBases(e, { file, node: owner }, query)) : own;
}

/** Every module imports `object`. It is read only if nothing else surely has the name, or if it may add overloads. */
function withObject(e: Evaluator, found: NonNullable<Found>, query: Query): Found {
  if (found.isSure && !OBJECT_OVERLOADS.has(query.name)) return found;
  const own = exported(e, 'object', query);
  if (!own) return found.definitions.length > 0 && !OBJECT_OVERLOADS.has(query.name) ? found : undefined;
  return { definitions: [...found.definitions, ...own.definitions], isSure: found.isSure || own.isSure };
}

/** The prelude's names are taken not to be redeclared where that can't be seen. */
function lookUpPreludeName(e: Evaluator, file: SourceFile, site: Node, name: string): Definitions {
  const scopes = [...file.ancestorsOf(site)].flatMap((node) => scopeOf(file, node) ?? []);
  const own = scopes.reduce<Found>(
    (found, scope) => orElse(found, () => ownDeclarations(e, scope, { name }, site)),
    NOTHING,
  );
  return definitionsIn(orElse(own, () => ownDeclarations(e.root, scopeOf(prelude(), prelude().tree)!, { name })));
}

/** What an identifier means. Before a `!`, a template's name is the template, even inside it, where a member hides it. */
export function lookUpIdentifier(
  e: Evaluator,
  file: SourceFile,
  node: Node & { text: string },
  options?: SearchOptions,
): Definitions {
  const definitions = lookUp(e, file, node, node.text, options);
  const parent = file.parentOf(node);
  if (parent?.kind !== 'TemplateInstance' || parent.template !== node) return definitions;
  const template = definitions?.[0] && eponymousOwner(definitions[0]);
  return template ? lookUp(e, definitions[0]!.file, template, node.text) : definitions;
}

function eponymousOwner({ file, node, name }: Definition): Node | undefined {
  for (const outer of file.ancestorsOf(node)) {
    const owner = ownerOfBody(file, outer);
    if (owner) return owner.kind === 'TemplateDeclaration' && owner.name.text === name ? owner : undefined;
    if (isFunction(outer)) break;
  }
  return undefined;
}

/** Whether the subject of a `with` has, or may have, a member called `name`. */
export function withMayDeclare(e: Evaluator, file: SourceFile, statement: WithStatement, name: string): boolean {
  return [name, 'opDispatch'].some(
    (member) => membersInWith(e, file, statement, { name: member })?.definitions.length !== 0,
  );
}

/** Whether a plugin's node has a part, such as a loop variable, that is called `name`. Only the plugin knows its scope. */
function declaresVariable(root: Node, name: string): boolean {
  return childrenOf(root).some((part) => {
    const declared = 'name' in part ? part.name : part;
    if (typeof declared === 'object' && declared?.kind === 'Name') return declared.text === name;
    return isCustom(part) && declaresVariable(part, name);
  });
}
