// Where a file speaks of `TypeTuple` and `std.typetuple`.
import {
  walk,
  type Definition,
  type Identifier,
  type Import,
  type MemberExpression,
  type Neighbour,
  type Node,
  type SourceFile,
  type StringLiteral,
} from 'dmeta';

export const OLD_MODULE = 'std.typetuple';
export const NEW_MODULE = 'std.meta';

export type Use = Identifier | MemberExpression;

export interface Mentions extends Neighbour {
  /** Imports of `std.typetuple`. */
  readonly imports: Import[];
  /** Imports of other modules that select Phobos's `TypeTuple`. */
  readonly relays: Import[];
  /** Each `TypeTuple` that is, or may be, the one of Phobos. */
  readonly uses: Use[];
  /** The `std.typetuple` of each qualified name. */
  readonly qualifiers: MemberExpression[];
  readonly strings: StringLiteral[];
  /** Each `AliasSeq` that is looked up. */
  readonly newUses: Identifier[];
  /** Which of the two names the file declares itself. */
  readonly declared: Set<string>;
}

const cache = new WeakMap<SourceFile, Mentions>();

export function mentionsIn({ file, names }: Neighbour): Mentions {
  const known = cache.get(file);
  if (known) return known;
  const found: Mentions = {
    file,
    names,
    imports: [],
    relays: [],
    uses: [],
    qualifiers: [],
    strings: [],
    newUses: [],
    declared: new Set(),
  };
  cache.set(file, found);
  if (file.moduleName !== OLD_MODULE && file.moduleName !== NEW_MODULE) walk(file.tree, (node) => record(node, found));
  return found;
}

function record(node: Node, found: Mentions): void {
  const { file, names } = found;
  if (node.kind === 'Import') {
    const selected = node.bindings.find(({ name }) => name.text === 'TypeTuple');
    if (node.module.text === OLD_MODULE) found.imports.push(node);
    else if (selected && !isUsersOwn(names.lookup(selected.alias?.text ?? 'TypeTuple', siteAfter(node, file)))) {
      found.relays.push(node);
    }
  } else if (node.kind === 'Identifier') {
    if (node.text === 'AliasSeq') found.newUses.push(node);
    if (node.text === 'TypeTuple' && !isUsersOwn(names.definitionsOf(node))) found.uses.push(node);
  } else if (node.kind === 'MemberExpression') {
    if (isOldModule(node)) found.qualifiers.push(node);
    if (node.member.text === 'TypeTuple' && !isUsersOwn(names.definitionsOf(node))) found.uses.push(node);
  } else if (node.kind === 'StringLiteral') {
    if (!node.code && /\bTypeTuple\b|\bstd\.typetuple\./.test(node.text) && !isMessage(node, file))
      found.strings.push(node);
  } else if (
    node.kind === 'Name' &&
    (node.text === 'TypeTuple' || node.text === 'AliasSeq') &&
    isDeclaration(node, file)
  ) {
    found.declared.add(node.text);
  }
}

function isMessage(node: Node, file: SourceFile): boolean {
  const holder = [...file.ancestorsOf(node)].find(({ kind }) => kind !== 'BinaryExpression');
  if (holder?.kind === 'Attribute') return holder.name === 'deprecated' || holder.name === 'pragma';
  return holder?.kind === 'AssertExpression' || holder?.kind === 'StaticAssert';
}

/** In a function, an import is not yet in reach where it stands. */
function siteAfter(item: Import, file: SourceFile): Node {
  const holder = file.parentOf(file.parentOf(item)!)!;
  return holder.kind === 'BlockStatement' ? holder.statements.at(-1)! : item;
}

function isDeclaration(name: Node, file: SourceFile): boolean {
  const parent = file.parentOf(name)!;
  if (parent.kind !== 'ImportBinding') return parent.kind !== 'MemberExpression';
  return parent.alias === name && !(parent.alias.text === 'AliasSeq' && parent.name.text === 'TypeTuple');
}

export function isOldModule(node: Node): boolean {
  if (node.kind !== 'MemberExpression' || node.member.text !== 'typetuple') return false;
  return node.object?.kind === 'Identifier' && node.object.text === 'std';
}

/** The module that a definition comes from. An import stands for itself when its module can't be found. */
export function homeOf({ node, file }: Definition): string {
  const parent = file.parentOf(node);
  return node.kind === 'ImportBinding' && parent?.kind === 'Import' ? parent.module.text : file.moduleName;
}

function isUsersOwn(definitions: readonly Definition[] | undefined): boolean {
  return Boolean(definitions?.length && definitions.every((definition) => homeOf(definition) !== OLD_MODULE));
}
