// Decides which of a file's token strings are code: the whole argument of a mixin, or a constant that is only ever one.
import type { ModuleLoader } from '../scope/definition';
import { Names } from '../scope/names';
import { hasAttribute, isFunction } from '../syntax/categories';
import { holdingAny, offsetsOf } from '../syntax/focus';
import { WORD_CHARACTER } from '../syntax/lexer/characters';
import type { Declarator, Node, StringLiteral } from '../syntax/nodes';
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { formFor, mixinOf, parseString, type Form, type ParsedString, type Place } from '../syntax/token-strings';
import type { Neighbour } from './plugin';
import { pathTo } from './sites';

const FORMS: readonly Form[] = ['statements', 'declarations', 'value'];

/** It lasts for all the rounds of one file. */
export class CodeStrings {
  /** The constants that have held something to look at. They stay code, so that their edits can be checked. */
  private readonly watched = new Set<string>();
  private readonly elsewhere = new Map<string, readonly Place[] | undefined>();

  constructor(
    private readonly loadModule: ModuleLoader,
    private readonly neighboursWith?: (word: string) => Iterable<Neighbour>,
  ) {}

  /** Gives each such string its `code`. Code may hold more of them, or the only uses of a constant. */
  openIn(file: SourceFile): void {
    if (!file.text.includes('q{')) return;
    const failed = new Set<Node>();
    for (;;) {
      const literals = candidatesIn(file).filter((literal) => !failed.has(literal));
      let found = literals.flatMap((literal) => {
        const node = mixinOf(file, literal);
        const parsed = node && parseString(file, literal, formFor([{ file, node }])!);
        if (node && !parsed) failed.add(literal);
        return parsed ?? [];
      });
      if (found.length === 0) {
        const names = new Names(file, this.loadModule);
        found = literals.flatMap((literal) => this.asConstant({ file, names }, literal) ?? []);
      }
      if (found.length === 0) return;
      file.addCodeStrings(found);
    }
  }

  private asConstant(own: Neighbour, literal: StringLiteral): ParsedString | undefined {
    const { file } = own;
    const constant = file.parentOf(literal)!;
    if (constant.kind !== 'Declarator' || !isConstant(file, constant) || !constant.name) return undefined;
    const name = constant.name.text;
    // The search for uses reads every file of the run, so it is made only where a plugin may have work.
    if (!this.watched.has(name) && !holdsSite(file, literal)) return undefined;
    this.watched.add(name);

    const owner = [...file.ancestorsOf(constant)].find(
      (outer) => outer.kind === 'DeclarationBlock' || isFunction(outer),
    );
    const isLocal = owner !== undefined && isFunction(owner);
    const target = { name, path: file.path, node: constant };
    const places = placesIn(own, isLocal ? owner : file.tree, target);
    if (!places) return undefined;
    const isHidden = isLocal || hasAttribute(file.parentOf(constant)!, 'private');
    const others = isHidden ? [] : this.placesElsewhere(target);
    if (!others) return undefined;
    places.push(...others);
    const form = formFor(places);
    const parsed = form && parseString(file, literal, form);
    return parsed && { ...parsed, places };
  }

  /** The other files don't change between rounds, and see a constant only by its name. */
  private placesElsewhere(target: Target): readonly Place[] | undefined {
    if (this.elsewhere.has(target.name)) return this.elsewhere.get(target.name);
    let places: Place[] | undefined = [];
    for (const neighbour of this.neighboursWith?.(target.name) ?? []) {
      const more = placesIn(neighbour, neighbour.file.tree, target);
      places = more && places.concat(more);
      if (!places) break;
    }
    this.elsewhere.set(target.name, places);
    return places;
  }
}

/** The token strings that are still text, and stand after `mixin(` or `=`. Others cost no look into a function body. */
function candidatesIn(file: SourceFile): StringLiteral[] {
  return Array.from(file.text.matchAll(/q\{/g)).flatMap(({ index: start }) => {
    const [token] = file.tokensIn({ start, end: start + 1 });
    const before = token?.kind === 'String' && token.end > start + 1 ? file.tokenBefore(token) : undefined;
    const mayBeCode = before?.kind === '=' || (before?.kind === '(' && file.tokenBefore(before)?.kind === 'mixin');
    const node = mayBeCode ? pathTo(file.tree, token!).at(-1) : undefined;
    return node?.kind === 'StringLiteral' ? node : [];
  });
}

function isConstant(file: SourceFile, declarator: Declarator): boolean {
  const declaration = file.parentOf(declarator)!;
  if (declaration.kind !== 'VariableDeclaration') return false;
  if (declaration.type?.kind === 'QualifiedType') return /^(const|immutable)\b/.test(file.textOf(declaration.type));
  return ['enum', 'immutable', 'const'].some((name) => hasAttribute(declaration, name));
}

function holdsSite(file: SourceFile, literal: StringLiteral): boolean {
  const { focusWords } = file;
  return FORMS.some((form) => {
    const parsed = parseString(file, literal, form);
    if (!parsed || !focusWords || parsed.customStarts.length > 0) return parsed !== undefined;
    // A string inside it may be code too.
    return literal.text.includes('q{', 2) || holdingAny(offsetsOf(focusWords, file.text, parsed.tokens))(literal);
  });
}

interface Target {
  readonly name: string;
  readonly path: string;
  readonly node: Declarator;
}

/** The mixins in `range` that may compile the constant. Undefined if it may have another use there. */
function placesIn({ file, names, isForeign }: Neighbour, range: Range, target: Target): Place[] | undefined {
  const places: Place[] = [];
  const word = new RegExp(`(?<!${WORD_CHARACTER})${target.name}(?!${WORD_CHARACTER})`, 'gu');
  for (const { index } of file.textOf(range).matchAll(word)) {
    const at = { start: range.start + index, end: range.start + index + target.name.length };
    const lastTokenEnd = file.tokenBefore({ start: at.end, end: at.end })?.end ?? 0;
    // In a comment.
    if (lastTokenEnd <= at.start) continue;
    const path = pathTo(file.tree, at);
    const leaf = path.at(-1)!;
    if (leaf.kind === 'StringLiteral') {
      if (!path.includes(target.node) && mayBeCompiled(leaf, path, target.name)) return undefined;
      continue;
    }
    const parent = path.at(-2);
    if (parent?.kind === 'ImportBinding' && parent.alias) return undefined;
    const use = leaf.kind === 'Name' && parent?.kind === 'MemberExpression' ? parent : leaf;
    if (use.kind === 'Name' || use.kind === 'ModuleName') continue;
    const definitions = names.definitionsOf(use);
    if (definitions?.length && !definitions.some((each) => mayBe(each, target, file))) continue;
    const outer = file.parentOf(use);
    const node = mixinOf(file, outer?.kind === 'TemplateInstance' && outer.template === use ? outer : use);
    // Where the compiler is only asked whether the code compiles, a rewrite could change the answer.
    if (!node || path.some(isCompileCheck)) return undefined;
    places.push({ file, node, isForeign });
  }
  return places;
}

function isCompileCheck(node: Node): boolean {
  return node.kind === 'IsExpression' || (node.kind === 'TraitsExpression' && node.name.text === 'compiles');
}

/** Another file sees the constant's module as it is on disk, so there the nodes can't be compared. */
function mayBe({ file, node }: { file: SourceFile; node: Node }, target: Target, user: SourceFile): boolean {
  if (node.kind === 'ImportBinding') return true;
  if (file !== user) return file.path.split(/[\\/]/).at(-1) === target.path.split(/[\\/]/).at(-1);
  return user.path === target.path && node.start <= target.node.start && target.node.end <= node.end;
}

/** Whether a name in this string may be a use: in what may be code, or as the member that a trait asks for. */
function mayBeCompiled({ text }: StringLiteral, path: readonly Node[], name: string): boolean {
  return /^(q\{|i)/.test(text) || text.slice(1, -1) === name || path.some(({ kind }) => kind.startsWith('Mixin'));
}
