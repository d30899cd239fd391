import { isStandardModule } from '../scope/definition';
import type { Names } from '../scope/names';
import { isFunction } from '../syntax/categories';
import type { Import, ImportDeclaration, Node } from '../syntax/nodes';
import { contains } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { isMixedInElsewhere, placesOf, type Place } from '../syntax/token-strings';
import type { Edit } from './edit';
import type { FreshNames } from './fresh-names';
import type { Layout } from './layout';
import { importsAround, releaseOf, removalsFor, type Release } from './released-imports';
import { insertLinesAfter, prependLines } from './statement-edits';
import { governsNextLine } from './suppressions';

/** A name to import at the top of `host`. `binding` is `name` or `local = name`. */
interface Addition {
  readonly host: Node;
  readonly module: string;
  readonly binding: string;
}

/** An import to add, or one to remove if nothing else uses it. */
export type ImportRequest = Addition | Release;

/** The runtime lies beneath Phobos. */
export function isRuntimeModule(moduleName: string): boolean {
  return /^(object$|(core|rt|gc|gcc|ldc)\.)/.test(moduleName);
}

/** Decides where an import goes and what the imported name is called there. */
export class Imports {
  private readonly localNames = new Map<Node, Map<string, string>>();

  /** `proposals` are all the rewrites of the round, any of which may need an import that another gives up. */
  constructor(
    private readonly file: SourceFile,
    private readonly names: Names,
    private readonly freshNames: FreshNames,
    private readonly layout: Layout,
    private readonly proposals: readonly { readonly edits: readonly Edit[] }[] = [],
  ) {}

  /** How to spell `module`'s `name` at `site`, and the import that this needs, if any. */
  resolve(site: Node, module: string, name: string): { spelling: string; request?: ImportRequest } {
    if (module === 'object') {
      const isHidden = this.names.lookup(name, site)?.some(({ file }) => file.moduleName !== module);
      return { spelling: isHidden ? `object.${name}` : name };
    }
    if (this.isInSight(site, module, name)) return { spelling: name };
    const host = this.hostFor(site, name);
    if (!host) return { spelling: `imported!"${module}".${name}` };
    const chosen = this.localNames.get(host) ?? new Map<string, string>();
    this.localNames.set(host, chosen);
    const key = `${module}.${name}`;
    const spelling = chosen.get(key) ?? this.chooseName(site, host, module, name, [...chosen.values()]);
    chosen.set(key, spelling);
    return { spelling, request: { host, module, binding: spelling === name ? name : `${spelling} = ${name}` } };
  }

  /** The request to remove the import of the name that `node` starts with, if it is one that can be removed. */
  release(node: Node): ImportRequest | undefined {
    return releaseOf(this.file, this.names, node);
  }

  editsFor(requests: readonly ImportRequest[]): Edit[] {
    const added = this.additionsFor(requests.filter((request) => 'host' in request));
    const releases = requests.filter((request) => 'use' in request);
    if (releases.length === 0) return added;
    const others = [...added, ...this.proposals.flatMap(({ edits }) => edits)];
    return [...added, ...removalsFor(this.file, this.layout, releases, others)];
  }

  /** The name may also come through `std`, or through a module that passes it on with a public import. */
  private isInSight(site: Node, module: string, name: string): boolean {
    const { file, names } = this;
    if (names.isImported(site, module, name)) return true;
    const others = importsAround(file, site)
      .flatMap(({ imports }) => imports)
      .filter(({ bindings }) => bindings.length === 0 || bindings.some((binding) => file.textOf(binding) === name))
      .map((item) => item.module.text)
      .filter((other) => !isStandardModule(other) || other === 'std' || other === 'std.typetuple');
    const found = others.length > 0 ? names.lookup(name, site) : undefined;
    const isTheirs = found?.length && found.every((each) => each.file.moduleName === module && each.name === name);
    return Boolean(isTheirs) && others.some((other) => names.isImported(site, other, name));
  }

  private additionsFor(requests: readonly Addition[]): Edit[] {
    const byHost = new Map<Node, Addition[]>();
    for (const request of requests) if (!byHost.get(request.host)?.push(request)) byHost.set(request.host, [request]);
    return [...byHost].flatMap(([host, here]) => {
      const leading = this.leadingImports(host);
      const edits: Edit[] = [];
      const lines: string[] = [];
      for (const module of new Set(here.map((request) => request.module).sort())) {
        const selective = leading.flatMap(({ imports }) => imports).filter((item) => isSelective(item, module));
        // Past a mixin, lookup can't confirm an import that is already there.
        const present = selective.flatMap((item) => item.bindings.map((binding) => this.file.textOf(binding)));
        const wanted = new Set(here.filter((request) => request.module === module).map(({ binding }) => binding));
        const bindings = [...wanted].filter((binding) => !present.includes(binding)).sort();
        const [existing] = selective;
        if (existing) edits.push(...bindings.map((binding) => this.addBinding(existing, binding)));
        else lines.push(`import ${module} : ${bindings.join(', ')};`);
      }
      return lines.length > 0 ? [...edits, ...this.newImports(host, leading.at(-1), lines)] : edits;
    });
  }

  /**
   * The innermost function body, since a local import changes nothing else; or the body of a `with`, whose
   * subject could hide an outer import; or the module. Outside a function, a mixin template has no place for
   * one: it is compiled elsewhere, and an import in it would become a member of whatever mixes it in.
   */
  private hostFor(site: Node, name: string): Node | undefined {
    let child = site;
    for (const node of this.file.ancestorsOf(site)) {
      const isBody = 'body' in node && node.body === child;
      if (isBody && node.kind === 'WithStatement' && this.names.withMayDeclare(node, name)) return child;
      if (isBody && child.kind === 'BlockStatement' && (isFunction(node) || node.kind === 'Contract')) return child;
      if (node.kind === 'TemplateDeclaration' && node.isMixin) return undefined;
      if (isMixedInElsewhere(this.file, node)) return this.hostForConstant(node, placesOf(this.file, site)!, name);
      child = node;
    }
    return child;
  }

  /** A constant's code has a place for an import only if one function both declares it and holds all its mixins. */
  private hostForConstant(literal: Node, places: readonly Place[], name: string): Node | undefined {
    const [host, ...others] = places.map(({ file, node }) =>
      file === this.file ? this.hostFor(node, name) : undefined,
    );
    const isShared =
      host?.kind === 'BlockStatement' && contains(host, literal) && others.every((other) => other === host);
    return isShared ? host : undefined;
  }

  private chooseName(site: Node, host: Node, module: string, name: string, taken: readonly string[]): string {
    const meansTheSame = (use: Node): boolean => {
      const parent = this.file.parentOf(use);
      if (use.kind === 'Name' && parent?.kind === 'ImportBinding') {
        return (
          use === parent.name && (parent.alias !== null || isSelective(this.file.parentOf(parent) as Import, module))
        );
      }
      return (use.kind !== 'Name' || parent?.kind === 'MemberExpression') && this.names.isImported(use, module, name);
    };
    // A member of an enclosing class, or an import nearer the site, would hide one made for the module.
    const isHidden = host.kind === 'Module' && Boolean(this.names.lookup(name, site)?.length);
    const isFree = !isHidden && !taken.includes(name) && this.freshNames.isFree(name, host, meansTheSame);
    return isFree
      ? name
      : this.freshNames.take(`${module.split('.').at(-1)}${name[0]!.toUpperCase()}${name.slice(1)}`, host);
  }

  /** In alphabetical order, as far as the list has one. */
  private addBinding({ bindings, end }: Import, binding: string): Edit {
    const next = bindings[bindings.findLastIndex((other) => this.file.textOf(other) < binding) + 1];
    return next
      ? { start: next.start, end: next.start, text: `${binding}, ` }
      : { start: end, end, text: `, ${binding}` };
  }

  private leadingImports(host: Node): ImportDeclaration[] {
    const members = host.kind === 'Module' ? host.members : host.kind === 'BlockStatement' ? host.statements : [];
    const leading: ImportDeclaration[] = [];
    for (const member of members) {
      if (member.kind !== 'ImportDeclaration') break;
      if (member.attributes.length === 0) leading.push(member);
    }
    return leading;
  }

  private newImports(host: Node, lastImport: Node | undefined, lines: readonly string[]): Edit[] {
    const { file, layout } = this;
    if (lastImport) return [insertLinesAfter(file, layout, lastImport, lines)];
    if (host.kind !== 'Module') return prependLines(file, layout, host, lines, true);
    if (host.declaration) {
      const isAlone = !layout.onSameLine(host.declaration.end, file.tokenAfter(host.declaration).start);
      return [insertLinesAfter(file, layout, host.declaration, isAlone ? ['', ...lines] : lines, { gap: true })];
    }
    // A licence, a shebang or a dub recipe stays first, but a doc comment stays with its declaration.
    const first = host.members[0]!.start;
    const comments = file.commentsIn({ start: 0, end: first });
    const lastOther = comments.findLastIndex(
      (comment) => !/^\/(\/\/|\*\*|\+\+)/.test(file.textOf(comment)) && !governsNextLine(file.textOf(comment)),
    );
    const offset = comments[lastOther + 1]?.start ?? first;
    return [{ start: offset, end: offset, text: layout.format(`${lines.join('\n')}\n\n`, offset) }];
  }
}

function isSelective(item: Import, module: string): boolean {
  return item.module.text === module && item.bindings.length > 0;
}
