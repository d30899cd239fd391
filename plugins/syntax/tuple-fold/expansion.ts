import { code, join, walk, type Code, type Node } from 'dmeta';
import { Refusal } from './refusal';
import { callsIn } from './repeated-calls';
import type { Sequence } from './sequences';
import { isOwn } from './syntax';
import type { Mark, Writer } from './writer';

/** Longer expansions are left to a mixin even if their length is known. */
const MAX_WRITTEN_OUT = 64;

/** One pattern and its sequences, and the ways to spell its elements. */
export class Expansion {
  readonly sequences: readonly Sequence[];
  /** Defined if the elements are in sight, so that they can be written out. */
  readonly length: number | undefined;

  /** `site` is where errors point. */
  constructor(
    private readonly writer: Writer,
    readonly pattern: Node,
    site: Node,
  ) {
    const { file } = writer.context;
    const sequences = (this.sequences = writer.sequences.in(pattern));
    if (sequences.length === 0) {
      throw new Refusal(
        site,
        '`...` has no sequence to expand',
        "a template instance's result is not expanded: give it a name with `alias` first",
      );
    }
    const known = sequences.filter(({ length }) => length !== undefined);
    const odd = known.find(({ length }) => length !== known[0]!.length);
    if (odd) {
      const [first, second] = [known[0]!, odd].map(({ node, length }) => `\`${file.textOf(node)}\` has ${length}`);
      throw new Refusal(
        site,
        `\`...\` expands sequences of unequal lengths: ${first} and ${second}`,
        'slice the longer one',
      );
    }
    // Only the compiler can tell whether these are calls, and it is asked along with the length.
    const isInDoubt = known.some(({ node }) => callsIn(node, writer.context).possible.length > 0);
    this.length =
      known.length === sequences.length && !isInDoubt && known[0]!.length! <= MAX_WRITTEN_OUT
        ? known[0]!.length
        : undefined;
  }

  /** Whether the pattern is a sequence and no more, so that expanding it changes nothing. */
  get isBare(): boolean {
    return this.sequences[0]!.isSure && this.sequences[0]!.node === this.pattern;
  }

  get isSure(): boolean {
    return this.sequences.every(({ isSure }) => isSure);
  }

  /** Each element of an expansion whose `length` is known. */
  elements(): Code[] {
    return Array.from({ length: this.length! }, (_, index) => this.at(index));
  }

  /** The pattern for one index. Every sequence must be sure. */
  at(index: number | string): Code {
    return this.spell((sequence) => {
      const { node, base } = sequence;
      const interval =
        node.kind === 'IndexExpression' ? node.arguments[0] : node.kind === 'ArrayType' ? node.index : undefined;
      const first =
        interval?.kind === 'Interval' && interval.lower.kind === 'IntegerLiteral' ? Number(interval.lower.text) : NaN;
      if (typeof index === 'string' || !base || Number.isNaN(first)) return this.indexing(sequence, `[${index}]`);
      return this.indexing(sequence, `[${first + index}]`, base.end);
    });
  }

  /** The pattern with `name` in place of each sequence. */
  with(name: string): Code {
    return this.spell(({ node }) => [{ owner: node, start: node.start, end: node.end, text: name }]);
  }

  /** The arguments that the support module takes: the pattern, between `before` and `after`, then the lengths. */
  generic(before = '', after = ''): Code {
    const { file } = this.writer.context;
    this.writer.refuseForeignSyntax(this.pattern);
    const spellings = this.distinct().map(({ node }) => file.textOf(node));
    const ats = '@'.repeat(this.level());
    const marked = this.spell((sequence) =>
      this.indexing(sequence, `[${ats}${sequence.isSure ? '' : spellings.indexOf(file.textOf(sequence.node))}]`),
    );
    return code`${this.writer.quote([before, marked, after], this.pattern)}, ${this.lengths()}`;
  }

  lengths(): Code {
    const { writer } = this;
    const lengths = this.distinct().map((sequence) => {
      const length = this.lengthOf(sequence);
      const { sure, possible } = callsIn(sequence.node, writer.context);
      const tests = sure ? ['true'] : possible.map((part) => this.isCall(part));
      return tests.length > 0 ? code`${writer.helper('withoutCalls')}!(${length}, ${join(tests, ' || ')})` : length;
    });
    return join(lengths, ', ');
  }

  /** The compiler's answer to whether `part` runs a function. */
  private isCall(part: Node): Code {
    const { writer } = this;
    if (part.kind !== 'IndexExpression') return code`mixin(${writer.helper('isCall')}!q{${writer.node(part)}})`;
    return code`__traits(compiles, __traits(getMember, typeof(${writer.node(part.object)}), "opIndex"))`;
  }

  private lengthOf({ node, base, isSure }: Sequence): Code {
    const { writer } = this;
    if (isSure) return code`${writer.node(node)}.length`;
    const probe = writer.helper('probe');
    return base
      ? code`mixin(${probe}!(q{${writer.node(base)}}, q{${writer.node(node)}}))`
      : code`mixin(${probe}!q{${writer.node(node)}})`;
  }

  distinct(): Sequence[] {
    const { file } = this.writer.context;
    return [...new Map(this.sequences.map((sequence) => [file.textOf(sequence.node), sequence])).values()];
  }

  private spell(marksFor: (sequence: Sequence) => Mark[]): Code {
    for (const { node, isSure, length = Infinity } of this.sequences) {
      const call = isSure && length > 1 && callsIn(node, this.writer.context).sure;
      if (call)
        throw new Refusal(
          call,
          'this would be evaluated again for each element',
          'keep its result in a variable first',
        );
    }
    return this.writer.with(this.sequences.flatMap(marksFor)).node(this.pattern);
  }

  /** How many `@` tell this pattern's marks from those of inner patterns, and from any in the user's strings. */
  private level(): number {
    const { file } = this.writer.context;
    let inner = 0;
    walk(this.pattern, (node) => void (inner += +isOwn(node)));
    return 1 + inner + Math.max(0, ...[...file.textOf(this.pattern).matchAll(/\[(@+)/g)].map(([, ats]) => ats!.length));
  }

  /** Puts `index` after a sequence, from `start` on. In three places D's grammar doesn't allow `S[0]`. */
  private indexing({ node }: Sequence, index: string, start = node.end): Mark[] {
    const { file } = this.writer.context;
    const parent = file.parentOf(node)!;
    const around = (before: string, after: string): Mark[] => [
      { owner: node, start: node.start, end: node.start, text: before },
      { owner: node, start, end: node.end, text: index + after },
    ];
    if (parent.kind === 'NewExpression' && parent.type === node) return around('typeof(', '.init)');
    if (parent.kind !== 'TemplateInstance') return around('', '');

    const next = file.tokenAfter(file.tokenAfter(parent.template));
    const hasParentheses = next.kind === '(';
    if (parent.template !== node) {
      const isInstantiated = this.sequences.some((other) => other.node === parent.template);
      return hasParentheses ? around('', '') : around(isInstantiated ? '' : '(', ')');
    }
    const needsCloser = !hasParentheses && !this.sequences.some((other) => other.node === parent.arguments[0]);
    return [
      ...around(`${this.writer.meta('Instantiate')}!(`, ', '),
      { owner: parent, start: node.end, end: hasParentheses ? next.end : next.start, text: '' },
      { owner: parent, start: parent.end, end: parent.end, text: needsCloser ? ')' : '' },
    ];
  }
}
