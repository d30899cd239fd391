// Finds the declarations of a name, in the order the compiler searches: every enclosing scope, then their imports.
import { isAggregate, isCustom, isFunction } from '../syntax/categories';
import type { AggregateDeclaration, AnonymousClass, Import, Node, WithStatement } from '../syntax/nodes';
import { contains, type Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { childrenOf, walk } from '../syntax/walk';
import type { Definition, Definitions, ModuleLoader } from './definition';
import { isPreludeName, prelude } from './prelude';
import { isInReach, surelyDeclared } from './reach';
import type { Entry, ImportEntry, MixinEntry, Scope } from './scope';
import { ownerOfBody, scopeOf } from './scope-of';

/** Bases, template mixins and the subjects of `with` are types and values, which only the layer above can evaluate. */
export type DeclarationsOfType = (file: SourceFile, type: Node) => Definitions;

export interface SearchOptions {
  /** If this module is imported but can't be loaded, take it to declare the name: the import is the definition. */
  readonly assumedModule?: string;
  /** Answer "unknown" unless the name is declared under every condition. */
  readonly mustBeDeclared?: boolean;
}

export class Lookup {
  private readonly searching = new Set<Node>();

  constructor(
    private readonly load: ModuleLoader,
    private readonly declarationsOf: DeclarationsOfType,
  ) {}

  /** What `name` means at `site`. */
  find(file: SourceFile, site: Node, name: string, options: SearchOptions = {}): Definitions {
    const found: Definition[] = [];
    const scopes: Scope[] = [];
    // The prelude's names are taken not to be redeclared where that can't be seen.
    const isDoubtful = !isPreludeName(name);
    // A string mixin in a function can hide any name but one of that function's own.
    let pastStringMixin = false;
    for (const node of file.ancestorsOf(site)) {
      const isInWith = node.kind === 'WithStatement' && contains(node.body, site);
      if (isDoubtful && isInWith && this.withMayDeclare(file, node, name)) return undefined;
      if (isDoubtful && isCustom(node) && declaresVariable(node, name)) return undefined;
      const scope = scopeOf(file, node);
      if (scope) {
        scopes.push(scope);
        const entries = this.entries(scope, name, site);
        if (entries.length > 0 && pastStringMixin && entries[0]!.node.kind === 'TemplateParameter') return undefined;
        found.push(...entries);
        if (surelyDeclared(entries, site)) return this.followImports(found);
        const mixins = isDoubtful ? this.mixinsThatMayDeclare(scope, name, site) : [];
        if (mixins.some(({ node }) => node.kind === 'TemplateMixin' || !scope.isOrdered)) return undefined;
        pastStringMixin ||= mixins.length > 0;
      }
      if (pastStringMixin && isFunction(node)) return undefined;
      const owner = ownerOfBody(file, node);
      if (isDoubtful && owner && 'bases' in owner) {
        const inherited = this.inherited(file, owner, name);
        if (inherited?.length !== 0) return inherited && this.followImports([...found, ...inherited]);
      }
      // The rest of a mixin template's scope is wherever it is mixed in.
      if (isDoubtful && node.kind === 'TemplateDeclaration' && node.isMixin) return undefined;
    }
    const imported = isDoubtful
      ? this.imported(scopes, name, site, options)
      : this.entries(moduleScope(prelude()), name);
    return imported && this.followImports([...found, ...imported]);
  }

  /** What `.name` means. */
  findInModule(file: SourceFile, name: string): Definitions {
    const first = file.tree.members[0];
    return first && this.find(file, first, name);
  }

  /** What a module offers its importers under `name`. */
  exported(moduleName: string, name: string, seen = new Set<string>()): Definitions {
    if (seen.has(moduleName)) return [];
    seen.add(moduleName);
    const file = this.load(moduleName);
    if (!file) return undefined;
    const scope = moduleScope(file);
    const own = this.entries(scope, name).filter(({ attributes }) => !attributes.includes('private'));
    if (own.length > 0) return this.followImports(own);
    const reexported = this.fromImports(
      file,
      scope.imports.filter(({ isPublic }) => isPublic),
      name,
      seen,
    );
    return reexported?.length === 0 && this.mixinsThatMayDeclare(scope, name).length > 0 ? undefined : reexported;
  }

  /** The members called `name` of an aggregate, an enum or a template, inherited ones included. */
  members(file: SourceFile, owner: Node, name: string): Definitions {
    const scope = memberScope(file, owner);
    if (!scope) return undefined;
    const own = this.entries(scope, name);
    if (own.length > 0) return this.followImports(own);
    if (this.mixinsThatMayDeclare(scope, name).length > 0) return undefined;
    return isAggregate(owner) ? this.inherited(file, owner, name) : [];
  }

  /** Whether the subject of a `with` has, or may have, a member called `name`. */
  withMayDeclare(file: SourceFile, { subject }: WithStatement, name: string): boolean {
    const owners = this.declarationsOf(file, subject);
    const lacks = ({ file: home, node }: Definition, member: string) => this.members(home, node, member)?.length === 0;
    const isPlain = (owner: Definition) => owner.node.kind === 'EnumDeclaration' || isAggregate(owner.node);
    return !owners?.every(
      (owner) => isPlain(owner) && [name, 'alias this', 'opDispatch'].every((member) => lacks(owner, member)),
    );
  }

  private entries(scope: Scope, name: string, site?: Range): Entry[] {
    return scope.names.get(name)?.filter((entry) => isInReach(entry, site)) ?? [];
  }

  private inherited(file: SourceFile, owner: AggregateDeclaration | AnonymousClass, name: string): Definitions {
    return this.guarded(owner, [], () => {
      const bases = owner.bases.map((base) => this.declarationsOf(file, base));
      return combine(
        bases.flatMap((found) => found?.map((base) => this.members(base.file, base.node, name)) ?? [undefined]),
      );
    });
  }

  private mixinsThatMayDeclare(scope: Scope, name: string, site?: Range): MixinEntry[] {
    return scope.mixins.filter((mixin) => {
      const { node } = mixin;
      if (!isInReach(mixin, site) || (site && contains(node, site))) return false;
      if (isCustom(node)) return spellsDeclaredName(scope.file, node, name);
      if (node.kind === 'MixinDeclaration') {
        // Only plain text can be read. An escape could spell anything, and so could an inner mixin or import.
        const word = /\bthis\b/.test(name) ? 'this' : name;
        return node.arguments.some(
          (part) => part.kind !== 'StringLiteral' || part.text.includes(word) || /\\|mixin|import/.test(part.text),
        );
      }
      return this.guarded(node, false, () => {
        const templates = this.declarationsOf(scope.file, node.template);
        return (
          !templates?.length ||
          templates.some((template) => this.members(template.file, template.node, name)?.length !== 0)
        );
      });
    });
  }

  private imported(scopes: readonly Scope[], name: string, site: Range, options: SearchOptions): Definitions {
    const { assumedModule, mustBeDeclared } = options;
    const found: Definition[] = [];
    for (const { file, imports } of scopes) {
      const visible = imports.filter((entry) => isInReach(entry, site));
      const here = this.fromImports(file, visible, name, undefined, assumedModule);
      if (!here) return undefined;
      found.push(...here);
      const providers = visible.filter(
        (entry) => this.fromImports(file, [entry], name, undefined, assumedModule)?.length,
      );
      if (surelyDeclared(providers, site)) return found;
    }
    if (mustBeDeclared) return undefined;
    return found.length > 0 ? found : this.exported('object', name);
  }

  /** Two imports of one scope cannot hide each other, so one that is missing doesn't spoil what another has. */
  private fromImports(
    file: SourceFile,
    imports: readonly ImportEntry[],
    name: string,
    seen?: Set<string>,
    assumedModule?: string,
  ): Definitions {
    return combine(
      imports.map(({ node }) => {
        const isAssumed = node.module.text === assumedModule && !this.load(assumedModule);
        return isAssumed
          ? [{ name, node, file, attributes: [], isConditional: false }]
          : this.exported(node.module.text, name, seen);
      }),
    );
  }

  /** Replaces each selective import by what it imports, where that can be found. */
  private followImports(definitions: readonly Definition[]): Definition[] {
    const followed = definitions.flatMap((definition) => {
      const { node, file } = definition;
      if (node.kind !== 'ImportBinding') return [definition];
      const { module } = file.parentOf(node) as Import;
      const targets = this.guarded(node, undefined, () => this.exported(module.text, node.name.text));
      return targets?.length ? targets : [definition];
    });
    return [...new Set(followed)];
  }

  /** Runs a search, or gives `onCycle` if the same search is already under way. */
  private guarded<Result>(key: Node, onCycle: Result, search: () => Result): Result {
    if (this.searching.has(key)) return onCycle;
    this.searching.add(key);
    try {
      return search();
    } finally {
      this.searching.delete(key);
    }
  }
}

/** Whether `name` is declared anywhere in a plugin's node, outside a function. */
function spellsDeclaredName(file: SourceFile, root: Node, name: string): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= node.kind === 'Name' && node.text === name && file.parentOf(node)?.kind !== 'MemberExpression';
    return !found && !(node.kind === 'BlockStatement' && isFunction(file.parentOf(node)!));
  });
  return found;
}

/** Whether a plugin's node has a part, such as a loop variable, that is called `name`. Only the plugin knows its scope. */
function declaresVariable(root: Node, name: string): boolean {
  return childrenOf(root).some((part) => {
    const declared = 'name' in part ? part.name : part;
    if (typeof declared === 'object' && declared?.kind === 'Name') return declared.text === name;
    return isCustom(part) && declaresVariable(part, name);
  });
}

function combine(results: readonly Definitions[]): Definitions {
  const found = results.flatMap((result) => result ?? []);
  return found.length === 0 && results.includes(undefined) ? undefined : found;
}

function moduleScope(file: SourceFile): Scope {
  return scopeOf(file, file.tree)!;
}

export function memberScope(file: SourceFile, owner: Node): Scope | null {
  if (owner.kind === 'EnumDeclaration') return scopeOf(file, owner);
  const hasBody = isAggregate(owner) || owner.kind === 'TemplateDeclaration';
  return hasBody && owner.body ? scopeOf(file, owner.body) : null;
}
