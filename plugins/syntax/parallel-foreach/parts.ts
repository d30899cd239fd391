// A parallel loop is a row of parts, the main one and then the clauses. Each becomes a `for` loop.
import {
  holds,
  isCustom,
  isLoop,
  staysInFunction,
  walk,
  type ForeachVariable,
  type Name,
  type Node,
  type Range,
  type SourceFile,
  type Statement,
} from 'dmeta';
import { isContinue, isParallelLoop, type Head, type Loop } from './syntax';

/** A `break` of the loop, or a `continue` that names its label or its variables. */
export interface Jump {
  readonly node: Node;
  readonly keyword: 'break' | 'continue';
  /** The variables to advance. Empty if it names none. */
  readonly names: readonly Name[];
  /** Whether another loop, or for a `break` a `switch`, may stand between. */
  readonly isNested: boolean;
}

export interface Part {
  readonly header: Range;
  readonly body: Statement;
  readonly heads: readonly Head[];
  readonly variables: readonly ForeachVariable[];
  readonly jumps: readonly Jump[];
  /** Whether a `break` of the loop may be missing from `jumps`. */
  readonly mayHideBreak: boolean;
}

export const variablesOf = (loop: Loop): ForeachVariable[] => loop.heads.flatMap(({ variables }) => variables);
export const declares = (variables: readonly ForeachVariable[], text: string) =>
  variables.some(({ name }) => name.text === text);

export function partsOf(loop: Loop, file: SourceFile): Part[] {
  const partOf = ({ start }: Range, body: Statement, variables: readonly ForeachVariable[]): Part => {
    const heads = loop.heads.filter((head) => head.variables.some((variable) => variables.includes(variable)));
    const { breaks, mayHideBreak } = plainBreaksIn(body);
    const jumps = [...breaks, ...jumpsIn(body, loop, file)];
    return { header: { start, end: file.tokenBefore(body)!.end }, body, heads, variables, jumps, mayHideBreak };
  };
  const all = variablesOf(loop);
  const namedIn = (names: readonly Name[]) => all.filter(({ name }) => names.some(({ text }) => text === name.text));
  return [
    partOf(loop, loop.body, all),
    ...loop.clauses.map((clause) => partOf(clause, clause.body, namedIn(clause.names))),
  ];
}

/** The parallel loop, around `node` and in its function, that has a variable called `text`. */
export function ownerOf(text: string, node: Node, file: SourceFile): Loop | undefined {
  for (const outer of file.ancestorsOf(node)) {
    if (!staysInFunction(outer)) break;
    if (isParallelLoop(outer) && declares(variablesOf(outer), text)) return outer;
  }
  return undefined;
}

/** The handlers in `body` that can go on with the loop if a destructor or a guard throws while `jump` is leaving it. */
export function handlersAround(jump: Node, body: Statement, file: SourceFile): Node[] {
  const handlers: Node[] = [];
  const leaves = ({ kind }: Node) => /^((Break|Continue|Goto)Statement|MixinDeclaration|.+\/.+)$/.test(kind);
  for (let child = jump; child !== body; child = file.parentOf(child)!) {
    const outer = file.parentOf(child)!;
    if (outer.kind === 'TryStatement' && outer.body === child) handlers.push(...outer.catches.map((each) => each.body));
    for (const earlier of 'statements' in outer ? outer.statements : []) {
      if (earlier.end > child.start || earlier.kind !== 'ScopeGuardStatement') continue;
      if (earlier.event.text === 'failure' && holds(earlier.body, leaves)) handlers.push(earlier.body);
    }
  }
  return handlers;
}

function jumpsIn(body: Statement, loop: Loop, file: SourceFile): Jump[] {
  const labels: string[] = [];
  for (let outer = file.parentOf(loop); outer?.kind === 'LabeledStatement'; outer = file.parentOf(outer)) {
    labels.push(outer.label.text);
  }

  const jumps: Jump[] = [];
  const add = (node: Node, keyword: Jump['keyword'], names: readonly Name[]) => {
    const between = [...file.ancestorsOf(node)].filter(({ start }) => start >= body.start);
    // Another plugin's statement may be a loop, and `static foreach` insists on a label.
    const kinds = keyword === 'break' ? ['ForeachStatement', 'SwitchStatement'] : ['ForeachStatement'];
    const intercepts = (outer: Node) => isLoop(outer) || isCustom(outer) || kinds.includes(outer.kind);
    jumps.push({ node, keyword, names, isNested: between.some(intercepts) });
  };
  walk(body, (node) => {
    const label = node.kind === 'BreakStatement' || node.kind === 'ContinueStatement' ? node.label : null;
    const names = isContinue(node) ? node.names : label && node.kind === 'ContinueStatement' ? [label] : [];
    if (names[0] && ownerOf(names[0].text, node, file) === loop) add(node, 'continue', names);
    else if (label && labels.includes(label.text)) add(node, node.kind === 'BreakStatement' ? 'break' : 'continue', []);
    return staysInFunction(node);
  });
  return jumps;
}

/** A string mixin may hold one more, and another plugin's statement may or may not be what its `break` leaves. */
function plainBreaksIn(body: Statement): { breaks: Jump[]; mayHideBreak: boolean } {
  const breaks: Jump[] = [];
  let mayHideBreak = false;
  walk(body, (node) => {
    if (!staysInFunction(node) || isLoop(node) || isParallelLoop(node) || node.kind === 'SwitchStatement') return false;
    if (node.kind === 'BreakStatement' && !node.label)
      breaks.push({ node, keyword: 'break', names: [], isNested: false });
    const isOpaque = node.kind === 'MixinDeclaration' || isCustom(node);
    mayHideBreak ||= isOpaque && holds(node, ({ kind }) => kind === 'MixinDeclaration' || kind === 'BreakStatement');
    return !isOpaque;
  });
  return { breaks, mayHideBreak };
}
