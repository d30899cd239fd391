import type { Names } from '../scope/names';
import { isFunction } from '../syntax/categories';
import { KEYWORDS } from '../syntax/lexer/token-kinds';
import type { Node } from '../syntax/nodes';
import { contains, lastStartingBy } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { mixinOf, placesOf } from '../syntax/token-strings';
import { holds, walk } from '../syntax/walk';

interface Usage {
  /** Each word that the code uses, with the nodes that spell it. */
  readonly words: ReadonlyMap<string, readonly Node[]>;
  readonly hasMixin: boolean;
}

/** Chooses names that neither hide nor are hidden by the user's. */
export class FreshNames {
  private readonly usages = new Map<Node, Usage>();
  private lastFunction?: Node;
  /** The nodes that each name was given for, in order. None of them holds another. */
  private readonly given = new Map<string, Node[]>();

  constructor(
    private readonly file: SourceFile,
    private readonly names: Names,
  ) {}

  /** `base`, or `base2` and so on: a name to declare inside `site`. */
  take(base: string, site: Node): string {
    const within = reachOf(this.file, site);
    for (let count = 1; ; count++) {
      const name = count === 1 ? base : `${base}${count}`;
      const holders = this.given.get(name) ?? [];
      const next = lastStartingBy(holders, within.start) + 1;
      const isGiven = holders
        .slice(Math.max(0, next - 1), next + 1)
        .some((holder) => contains(holder, within) || contains(within, holder));
      if (isGiven || !this.isFree(name, within)) continue;
      holders.splice(next, 0, within);
      this.given.set(name, holders);
      return name;
    }
  }

  /**
   * Whether `name` can be declared inside `within`. D forbids hiding a local, so the whole function is searched.
   * Uses that `isHarmless` accepts don't count.
   */
  isFree(name: string, within: Node, isHarmless: (use: Node) => boolean = () => false): boolean {
    if ((KEYWORDS as readonly string[]).includes(name)) return false;
    if (isLocalWhereMixedIn(this.file, within, name)) return false;
    const region = [within, ...this.file.ancestorsOf(within)].findLast(isFunction) ?? this.file.tree;
    const { words, hasMixin } = this.usageOf(region);
    const uses = words.get(name) ?? [];
    if (!uses.every((use) => (use.kind === 'StringLiteral' ? !hasMixin : isHarmless(use)))) return false;
    // Code that a mixin makes could use any name in sight.
    return !hasMixin || !this.names.lookup(name, within)?.length || isHarmless(within);
  }

  private usageOf(region: Node): Usage {
    let usage = this.usages.get(region);
    if (usage) return usage;
    if (region !== this.file.tree) {
      // Sites come in order, so the function before this one is done with.
      if (this.lastFunction) this.usages.delete(this.lastFunction);
      this.lastFunction = region;
    }
    const words = new Map<string, Node[]>();
    let hasMixin = false;
    const add = (word: string, node: Node) => words.get(word)?.push(node) ?? words.set(word, [node]);
    walk(region, (node) => {
      if (node.kind === 'Identifier' || node.kind === 'Name') add(node.text, node);
      else if (node.kind === 'ModuleName') add(node.text.split('.')[0]!, node);
      else if ((node.kind === 'StringLiteral' && !node.code) || node.kind === 'AsmInstruction') {
        for (const word of new Set(this.file.textOf(node).match(/\w+/g))) add(word, node);
        hasMixin ||= node.kind === 'StringLiteral' && node.text.startsWith('i');
      } else hasMixin ||= node.kind.includes('Mixin');
    });
    this.usages.set(region, (usage = { words, hasMixin }));
    return usage;
  }
}

/** Whether `site` is in a constant that is mixed into a function which may have a variable called `name`. */
function isLocalWhereMixedIn(file: SourceFile, site: Node, name: string): boolean {
  return (placesOf(file, site) ?? []).some((place) => {
    const outer = [...place.file.ancestorsOf(place.node)].findLast(isFunction);
    const isNamed = outer && holds(outer, (node) => node.kind === 'Name' && node.text === name);
    return isNamed || isLocalWhereMixedIn(place.file, place.node, name);
  });
}

/** What is declared in the block of a token string is seen around its mixin too. */
function reachOf(file: SourceFile, node: Node): Node {
  const literal = file.parentOf(node);
  if (literal?.kind !== 'StringLiteral' || !/^(BlockStatement|DeclarationBlock)$/.test(node.kind)) return node;
  const ancestors = [...file.ancestorsOf(literal)];
  return (mixinOf(file, literal) && ancestors.findLast(isFunction)) ?? file.tree;
}
