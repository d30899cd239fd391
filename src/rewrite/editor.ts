import type { Node } from '../syntax/nodes';
import { contains, type Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { stringsAround } from '../syntax/token-strings';
import { flatten, type Code } from './code';
import { commentsBoundTo, withComments } from './comments';
import { sortEdits, type Copy, type Edit } from './edit';
import { fitted } from './fit';
import type { FreshNames } from './fresh-names';
import { isBranch } from './grouping';
import type { ImportRequest, Imports } from './imports';
import { withIndentation, type Indent } from './indentation';
import type { Layout } from './layout';
import { inStringOf, operatorsFuse } from './lexical';
import type { Obstacle, SupportModule } from './plugin';
import { padded } from './seams';
import { hostOf, isStatement, nodeAt } from './sites';
import { prependLines } from './statement-edits';

/** What the rewrites of one round share. */
export interface Workspace {
  readonly file: SourceFile;
  readonly layout: Layout;
  readonly freshNames: FreshNames;
  readonly imports: Imports;
  /** The module name of a support module in this project. */
  readonly supportNameOf: (module: SupportModule) => string | Obstacle;
  readonly lineDirectiveAt?: (offset: number) => string;
}

export interface Changes {
  /** The node that the edits may make into something else. */
  readonly host: Node;
  readonly edits: readonly Edit[];
  /** The imports of all rewrites in a round are made together. */
  readonly imports: readonly ImportRequest[];
  readonly supportModules: readonly SupportModule[];
}

/** Collects the edits of one rewrite. Small edits let other rewrites apply inside the same site. */
export class Editor {
  /** @internal What keeps this rewrite from being made. */
  obstacle?: Obstacle;
  private readonly edits: Edit[] = [];
  private readonly indents: Indent[] = [];
  private readonly closers: Edit[] = [];
  private readonly copied: Range[] = [];
  private readonly removed: Node[] = [];
  private readonly importRequests: ImportRequest[] = [];
  private readonly supportModules: SupportModule[] = [];

  /** @internal `node` is the node being visited. */
  constructor(
    private readonly workspace: Workspace,
    private readonly node: Node,
  ) {}

  /** A comment in `range` is never lost: unless the rewrite copies it, it is put into the new text. */
  replace(range: Range, text: Code): void {
    const { start, end } = range;
    if (!(start >= 0 && start <= end && end <= this.workspace.file.text.length)) {
      throw new RangeError(`an edit from ${start} to ${end} is not inside the file`);
    }
    this.edits.push({ start, end, ...this.render(text, start) });
    const node = text === '' && nodeAt(this.workspace.file, this.node, range);
    if (node && isStatement(node)) this.removed.push(node);
  }

  remove(range: Range): void {
    this.replace(range, '');
  }

  /** Removes a statement or declaration with the space that it leaves: its whole line, if it is alone there. */
  removeLine(range: Range): void {
    const { file, layout } = this.workspace;
    const node = nodeAt(file, this.node, range);
    if (node && isBranch(file.parentOf(node), node)) return this.remove(node);
    if (node && isStatement(node)) this.removed.push(node);
    this.edits.push({ ...layout.withSpace(range), text: '' });
  }

  /** Whether only indentation stands before `range` on its line. */
  startsLine(range: Range): boolean {
    return this.workspace.layout.startsLine(range);
  }

  insertBefore({ start }: Range, text: Code): void {
    this.replace({ start, end: start }, text);
    this.edits.push({ ...this.edits.pop()!, attachedTo: 'next' });
  }

  insertAfter({ start, end }: Range, text: Code): void {
    this.edits.push({ start: end, end, ...this.render(text, end, start), attachedTo: 'previous' });
  }

  /** Makes `statements` the first of a loop's or function's body, adding braces if it has none. */
  prependTo(body: Node, ...statements: Code[]): void {
    const { file, layout } = this.workspace;
    this.edits.push(
      ...prependLines(
        file,
        layout,
        body,
        statements.map((text) => this.render(text, body.start).text),
      ),
    );
  }

  /** Moves the lines that start in `range` to the right, with those that this rewrite adds there. Strings keep their values. */
  indent({ start, end }: Range, levels = 1): void {
    if (levels > 0) this.indents.push({ start, end, levels });
  }

  /** Ends a block that was opened before `range`: `text` goes on a line of its own, after any trailing comment. */
  closeAfter(range: Range, text: string): void {
    const { layout } = this.workspace;
    const end = layout.endWithComments(range);
    this.closers.push({ start: end, end, text: layout.format(`\n${text}`, end, range.start), isClosing: true });
  }

  /** For a rewrite that removes the name that `node` starts with: its import goes too, once nothing else can use it. */
  dropImport(node: Node): void {
    const request = this.workspace.imports.release(node);
    if (request) this.importRequests.push(request);
  }

  /** A name, `base` if possible, that can be declared inside `within` without hiding or clashing with any. */
  freshName(base: string, within = this.node): string {
    return this.workspace.freshNames.take(base, within);
  }

  /**
   * Makes `module`'s `name` usable at the visited node, and returns how to spell it there. That is a plain name,
   * except among a mixin template's declarations: there it is `imported!"module".name`, which can't follow a dot.
   */
  importName(module: string, name: string): string {
    const { spelling, request } = this.workspace.imports.resolve(this.node, module, name);
    if (request) this.importRequests.push(request);
    return spelling;
  }

  /** As `importName`, for a support module, which is then written into the project. Without a place for it, the site is skipped. */
  importSupport(module: SupportModule, name: string): string {
    this.supportModules.push(module);
    const moduleName = this.workspace.supportNameOf(module);
    if (typeof moduleName === 'string') return this.importName(moduleName, name);
    this.obstacle = moduleName;
    return name;
  }

  /**
   * For code that the rewrite puts into a string mixin. Under `dmeta build` this is a D string, holding the
   * `#line` that makes the code report where `range` was written. Otherwise it is undefined.
   */
  lineDirective(range: Range): string | undefined {
    // In a token string, a mixin takes its line from the one around it.
    if (stringsAround(this.workspace.file, range).length > 0) return undefined;
    const directive = this.workspace.lineDirectiveAt?.(range.start);
    return directive && JSON.stringify(`${directive}\n`);
  }

  /** @internal */
  finish(): Changes {
    const { file, layout } = this.workspace;
    const all = [...withIndentation(file, layout, this.edits, this.indents), ...this.closers];
    const given = sortEdits(all.filter(({ start, end, text }) => end > start || text));
    if (given.some((edit, index) => index > 0 && edit.start < given[index - 1]!.end)) {
      throw new RangeError('two edits of one rewrite overlap');
    }
    const site = hostOf(file, this.node, given);
    const grouped = given.length > 0 ? fitted(file, site, this.node, given) : given;
    const host = grouped.at(-1)?.end === given.at(-1)?.end ? site : hostOf(file, this.node, grouped);
    const commented = grouped.map((edit) => this.keepingComments(edit));
    const edits = padded(file, layout, this.removed.length > 0 ? this.withoutBoundComments(commented) : commented);
    // A round keeps these for each site, and a copy has none of the spare room of an array that has grown.
    return { host, edits, imports: this.importRequests.slice(), supportModules: this.supportModules.slice() };
  }

  private render(source: Code, offset: number, like = offset): Pick<Edit, 'text' | 'copies'> {
    const { file, layout } = this.workspace;
    const copies: Copy[] = [];
    let text = '';
    const parts = flatten(source);
    const asGiven = (part: string | Range) => (typeof part === 'string' ? part : file.textOf(part));
    // A string can open in one part and close in another.
    let test: ((at: number) => boolean) | undefined;
    const isInString = (at: number) => (test ??= inStringOf(parts.map(asGiven).join('')))(at);
    const followsCopy = () => copies.slice(-1).some(({ at, start, end }) => at + end - start === text.length);
    let [given, previous] = [0, ''];
    for (const part of parts) {
      const own = asGiven(part);
      if ((typeof part !== 'string' || followsCopy()) && operatorsFuse(previous, own) && !isInString(given))
        text += ' ';
      if (typeof part !== 'string') copies.push({ start: part.start, end: part.end, at: text.length });
      text += typeof part === 'string' ? layout.format(part, offset, like, (at) => isInString(given + at)) : own;
      [given, previous] = [given + own.length, own || previous];
    }
    for (const copy of copies) this.copied.push(copy);
    return { text, copies: copies.length > 0 ? copies.slice() : undefined };
  }

  private keepingComments(edit: Edit): Edit {
    const { file, layout } = this.workspace;
    const dropped = file
      .commentsIn(edit)
      .filter((comment) => !this.copied.some((range) => range.start <= comment.start && comment.start < range.end))
      .filter((comment) => !edit.text.includes(file.textOf(comment)));
    return dropped.length > 0 ? withComments(file, layout, edit, dropped) : edit;
  }

  /** Also removes the comments that belong to removed code, unless that has only moved. */
  private withoutBoundComments(edits: readonly Edit[]): Edit[] {
    const { file, layout } = this.workspace;
    const comments = this.removed
      .filter((node) => !this.copied.some((copy) => contains(copy, node)))
      .flatMap((node) => commentsBoundTo(file, layout, node))
      .filter((comment) => !edits.some((edit) => contains(edit, comment)));
    const merged: Edit[] = [];
    for (const edit of sortEdits([
      ...edits,
      ...comments.map((comment) => ({ ...layout.withSpace(comment), text: '' })),
    ])) {
      const last = merged.at(-1);
      if (!last || last.end < edit.start || (last.end === edit.start && last.text + edit.text !== ''))
        merged.push(edit);
      else if (edit.end > last.end) {
        const both = { ...last, end: edit.end, text: last.text + edit.text };
        // A statement and the comment beside it may together be all of their line.
        const isWholeLine = both.text === '' && layout.startsLine(both) && file.text[both.end - 1] !== '\n';
        merged[merged.length - 1] = isWholeLine ? { ...both, ...layout.withSpace(both) } : both;
      }
    }
    return merged;
  }
}
