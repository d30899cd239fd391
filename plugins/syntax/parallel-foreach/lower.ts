// The bodies stay where they are, though they may be indented. Only the headers and the jumps are replaced.
import {
  bracesOpenScope,
  code,
  contains,
  isFunction,
  join,
  walk,
  type Code,
  type Context,
  type Editor,
  type Node,
} from 'dmeta';
import { Cursor, SUPPORT, type Bindings } from './cursors';
import { declares, handlersAround, type Jump, type Part } from './parts';
import { isParallelLoop, type Head, type Loop } from './syntax';

interface Plan extends Part, Bindings {
  /** Whether a `break` has later clauses to skip. */
  readonly skipsClauses: boolean;
  /**
   * Whether the body gets a loop of one turn that catches each `break`. That is slower than rewriting them, but it
   * sees into a string mixin, and needs no label, which code that the compiler repeats could not have.
   */
  readonly trapsBreaks: boolean;
}

export class Lowering {
  private readonly cursors: ReadonlyMap<Head, Cursor>;
  private readonly plans: readonly Plan[];
  /** The flag that a `break` sets. */
  private readonly stopped?: string;
  /** Arrays that stay in step need only one test a turn. GDC finds that in an index loop, but not through cursors. */
  private readonly turns?: string;

  constructor(
    private readonly loop: Loop,
    parts: readonly Part[],
    private readonly context: Context,
    private readonly edit: Editor,
  ) {
    this.cursors = new Map(loop.heads.map((head) => [head, new Cursor(head, edit, context.names)]));
    this.plans = parts.map((part) => this.plan(part, part === parts.at(-1)));
    if (this.plans.some((plan) => plan.skipsClauses || plan.trapsBreaks)) this.stopped = edit.freshName('stopped');
    const staysInStep = parts[0]!.jumps.every(({ names }) => names.length === 0);
    if (staysInStep && [...this.cursors.values()].every(({ isCountable }) => isCountable))
      this.turns = edit.freshName('turns');
  }

  run(): void {
    const { loop, edit, plans } = this;
    const parent = this.context.file.parentOf(loop)!;
    // A label on a block takes no `continue`. One in a string mixin is then refused, and not trapped as a `break`.
    const isBlock = plans.length > 1 || (plans[0]!.trapsBreaks && parent.kind === 'LabeledStatement');
    const [open, close] = bracesOpenScope(parent) ? ['{', '}'] : ['{{', '}}'];
    for (const [index, plan] of plans.entries()) {
      const usersLabel = !isBlock && parent.kind === 'LabeledStatement' ? parent.label.text : undefined;
      const label = this.lowerJumps(plan, usersLabel);
      // The first header lies outside what is indented for the block, so it indents its own lines.
      const opens = isBlock && index === 0;
      const opening = opens ? code`${open}\n\t${this.declaration()}\n\t` : '';
      const start = isBlock ? '; ' : code`${this.declaration()}\n\t`;
      const [outer, ...inner] = this.headers(index, start, label === usersLabel ? '' : `${label}: `);
      const nested = inner.map((header, depth) => [`\n${'\t'.repeat(+opens + depth + 1)}`, header]);
      edit.replace(plan.header, [opening, outer!, nested]);
      if (plan.declarations.length > 0) edit.prependTo(plan.body, ...plan.declarations);
      edit.indent({ start: plan.header.end, end: plan.body.end }, inner.length);
    }
    if (isBlock) {
      edit.indent({ start: plans[0]!.header.end, end: loop.end }, 1);
      edit.closeAfter(loop, close);
    }
    // This overlaps the rewrite of an inner loop, so the two take turns and the later one sees the other's indentation.
    walk(loop, (node) => {
      if (isParallelLoop(node) && plans.some(({ body }) => contains(body, node)))
        edit.replace(node.keyword, node.keyword);
    });
  }

  private plan(part: Part, isLast: boolean): Plan {
    const bound: Bindings = { loops: [], declarations: [] };
    for (const head of part.heads) this.cursors.get(head)!.bind(part.variables, bound);
    const mayBreak = part.mayHideBreak || part.jumps.some(({ keyword }) => keyword === 'break');
    const skipsClauses = mayBreak && !isLast;
    const leavesLoops = mayBreak && bound.loops.length > 0;
    const trapsBreaks = part.mayHideBreak
      ? skipsClauses || leavesLoops
      : leavesLoops && mayBeRepeated(this.loop, this.context);
    return { ...part, ...bound, skipsClauses, trapsBreaks };
  }

  private namesOf(heads: readonly Head[]): string[] {
    return heads.map((head) => this.cursors.get(head)!.name);
  }

  private declaration(): Code {
    const { loop, stopped, turns, edit } = this;
    const declarators = [...this.cursors.values()].map((cursor) =>
      cursor.declarator(loop.keyword.text === 'foreach_reverse'),
    );
    if (turns)
      declarators.push(`${turns} = ${edit.importSupport(SUPPORT, 'shortest')}(${this.namesOf(loop.heads).join(', ')})`);
    if (stopped) declarators.push(`${stopped} = false`);
    return code`auto ${join(declarators, ', ')};`;
  }

  /** The loops around a part's body. The one that steps the cursors gets the label. */
  private headers(index: number, start: Code, label: string): Code[] {
    const { stopped, plans } = this;
    const { heads, loops, trapsBreaks } = plans[index]!;
    const turns = index === 0 ? this.turns : undefined;
    const tests = turns ? [`${turns} > 0`] : this.namesOf(heads).map((name) => `!${name}.empty`);
    if (trapsBreaks || plans.slice(0, index).some((plan) => plan.skipsClauses)) tests.unshift(`!${stopped}`);
    const steps = [...(turns ? [`--${turns}`] : []), ...this.namesOf(heads).map((name) => `${name}.step()`)].join(', ');
    const outer = code`for (${start}${tests.join(' && ')};`;
    if (!trapsBreaks) return [code`${label}${outer} ${steps})`, ...loops];
    return [code`${outer})`, ...loops, `${label}for (${stopped} = true; ${stopped}; ${stopped} = false, ${steps})`];
  }

  /** Returns the part's label: the one given, or a new one if a jump needs it. The user's own stays where it is, for `goto`. */
  private lowerJumps(
    { body, jumps, heads, loops, skipsClauses, trapsBreaks }: Plan,
    label?: string,
  ): string | undefined {
    const { edit } = this;
    const undoing = new Map<Node, Set<string>>();
    for (const { node, keyword, names } of jumps) {
      const undo = this.namesOf(staying(heads, names)).map((name) => `${name}.resume();`);
      if (keyword === 'break' && !trapsBreaks && skipsClauses) undo.push(`${this.stopped} = false;`);
      for (const handler of undo.length > 0 ? handlersAround(node, body, this.context.file) : [])
        undoing.set(handler, new Set([...(undoing.get(handler) ?? []), ...undo]));
    }
    for (const [handler, statements] of undoing) edit.prependTo(handler, ...statements);

    for (const { node, keyword, names, isNested } of jumps) {
      const isOwnBreak = keyword === 'break' && !trapsBreaks;
      const needsLabel = isNested || (isOwnBreak && loops.length > 0);
      if (needsLabel)
        label ??= edit.freshName('inStep', [...this.context.file.ancestorsOf(this.loop)].find(isFunction));
      const before = this.namesOf(staying(heads, names)).map((name) => `${name}.stay(); `);
      if (isOwnBreak && skipsClauses) before.push(`${this.stopped} = true; `);
      const statement = needsLabel ? `${keyword} ${label};` : `${keyword};`;
      const needsBraces = before.length > 0 && !('statements' in this.context.file.parentOf(node)!);
      edit.replace(node, needsBraces ? ['{ ', before, statement, ' }'] : [before, statement]);
    }
    return label;
  }
}

/** The heads that a jump with these names holds back. */
function staying(heads: readonly Head[], names: Jump['names']): Head[] {
  return heads.filter(({ variables }) => names.length > 0 && !names.some(({ text }) => declares(variables, text)));
}

/** Whether the compiler may copy the loop within its function, once for each element of a sequence. */
function mayBeRepeated(loop: Loop, { file, names }: Context): boolean {
  for (const outer of file.ancestorsOf(loop)) {
    if (isFunction(outer)) break;
    if (outer.kind !== 'ForeachStatement') continue;
    if (outer.isStatic || (outer.aggregate.kind !== 'Interval' && names.valueOf(outer.aggregate).kind !== 'value'))
      return true;
  }
  return false;
}
