// Writes out a stretch of the source with its sequences indexed and the sites in it lowered.
import path from 'node:path';
import {
  code,
  contains,
  holds,
  isCustom,
  walk,
  type Code,
  type Context,
  type Editor,
  type Node,
  type Range,
  type SupportModule,
} from 'dmeta';
import { Refusal } from './refusal';
import type { SequenceFinder } from './sequences';
import { regionOf, siteAt, type Site } from './sites';
import { isOwn } from './syntax';

export const SUPPORT: SupportModule = { name: 'folds', path: path.join(__dirname, 'folds.d'), version: 2 };

/** A change that an expansion makes inside its pattern. It is made wherever all of `owner` is written. */
export interface Mark extends Range {
  readonly owner: Range;
  readonly text: Code;
}

/**
 * A site inside another's pattern can't be lowered on its own, before or after: either would hide the other in a
 * string. So the outermost site lowers them all, through this.
 */
export class Writer {
  constructor(
    readonly context: Context,
    readonly edit: Editor,
    readonly sequences: SequenceFinder,
    private readonly lower: (site: Site, writer: Writer) => Code,
    private readonly marks: readonly Mark[] = [],
  ) {}

  with(marks: readonly Mark[]): Writer {
    return new Writer(this.context, this.edit, this.sequences, this.lower, [...marks, ...this.marks]);
  }

  helper(name: string): string {
    return this.edit.importSupport(SUPPORT, name);
  }

  /** A template of `std.meta`, or the support module's own for a package that does without Phobos. */
  meta(name: 'AliasSeq' | 'Instantiate'): string {
    if (this.context.mayImportPhobos()) return this.edit.importName('std.meta', name);
    return this.helper(name === 'AliasSeq' ? 'Seq' : name);
  }

  node(node: Node): Code {
    return this.splice(node, [node]);
  }

  /** The text of `range`, which lies in `parent` and cuts through none of its sites. */
  part(parent: Node, range: Range): Code {
    const inside: Node[] = [];
    walk(parent, (node) => {
      if (node !== parent && contains(range, node)) inside.push(node);
      return node === parent || (!contains(range, node) && node.start < range.end && node.end > range.start);
    });
    return this.splice(range, inside);
  }

  /** `text` as a string for a mixin. It starts with what stood at `origin`. */
  quote(text: Code, origin: Range): Code {
    const directive = this.edit.lineDirective(origin);
    return code`${directive ? `${directive} ~ ` : ''}q{${text}}`;
  }

  /**
   * The writer for `node` as the text of a mixin, which is this one if nothing differs. A mixin is parsed on its own,
   * so a `$` whose brackets are outside it goes by the compiler's name for it.
   */
  forMixin(node: Node): Writer {
    const { file } = this.context;
    const marks: Mark[] = [];
    walk(node, (inner) => {
      if (inner.kind !== 'KeywordLiteral' || inner.text !== '$' || this.marks.some(({ owner }) => owner === inner))
        return;
      const brackets = [...file.ancestorsOf(inner)].find((outer) => {
        const indexed =
          outer.kind === 'IndexExpression' ? outer.object : outer.kind === 'ArrayType' ? outer.element : undefined;
        return indexed && !contains(indexed, inner);
      });
      if (brackets && !contains(node, brackets)) marks.push({ ...pick(inner), owner: inner, text: '__dollar' });
    });
    return marks.length > 0 ? this.with(marks) : this;
  }

  /** Another plugin's syntax would never be lowered once it is in a string. */
  refuseForeignSyntax(node: Node): void {
    holds(node, (inner) => {
      if (!isCustom(inner) || isOwn(inner)) return false;
      throw new Refusal(
        node,
        `this becomes a string mixin, so the syntax of ${inner.kind.split('/')[0]} in it must be lowered first`,
        undefined,
        true,
      );
    });
  }

  private splice(range: Range, roots: readonly Node[]): Code {
    const { file } = this.context;
    const sites: Site[] = [];
    for (const root of roots) {
      walk(root, (node) => {
        const site = siteAt(file, node);
        if (site && !sites.some((outer) => contains(regionOf(outer), node))) sites.push(site);
        return !site || regionOf(site) !== node;
      });
    }
    const isOwnMark = ({ owner }: Mark) =>
      contains(range, owner) && !sites.some((site) => contains(regionOf(site), owner));
    const changes = [
      ...this.marks.filter(isOwnMark),
      ...sites.map((site) => ({ ...pick(regionOf(site)), text: this.lower(site, this) })),
    ];
    let copied = range.start;
    const parts = changes
      .toSorted((a, b) => a.start - b.start || a.end - b.end)
      .map(({ start, end, text }): Code => {
        const before = { start: copied, end: start };
        copied = end;
        return [before, text];
      });
    return [parts, { start: copied, end: range.end }];
  }
}

function pick({ start, end }: Range): Range {
  return { start, end };
}
