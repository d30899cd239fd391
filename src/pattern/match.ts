import { isNode } from '../syntax/children';
import type { Node } from '../syntax/nodes';
import type { Range } from '../syntax/range';
import type { SourceFile } from '../syntax/source-file';
import { variableAt, type Template, type Variable } from './template';

/** What a variable stands for. An empty list still has a place, where its comments are. */
export interface Capture extends Range {
  readonly nodes: readonly Node[];
  readonly isList: boolean;
}

export type Bindings = ReadonlyMap<string, Capture>;

/** What must hold besides. It is asked of each way to match in turn, until it returns bindings. */
export type Rest = (bindings: Bindings) => Bindings | undefined;

/** Matches code against one pattern, by structure: layout and comments don't count. */
export class Matcher {
  constructor(
    private readonly pattern: Template,
    private readonly file: SourceFile,
  ) {}

  /** What `rest` makes of `bindings` and what the match adds, or undefined. */
  match(node: Node, bindings: Bindings, rest: Rest): Bindings | undefined {
    for (const {
      nodes: [root],
    } of this.pattern.readings) {
      const result = this.node(root!, node, bindings, rest, ignoresAttributes(root!));
      if (result) return result;
    }
    return undefined;
  }

  private node(
    wanted: Node,
    node: Node,
    bindings: Bindings,
    rest: Rest,
    skipsAttributes = false,
  ): Bindings | undefined {
    const variable = variableAt(this.pattern, wanted);
    if (variable) {
      const capture = { start: node.start, end: node.end, nodes: [node], isList: variable.isList };
      const bound = this.bind(variable, capture, bindings);
      return bound && rest(bound);
    }
    if (wanted.kind !== node.kind) return undefined;
    const keys = Object.keys(wanted).filter(
      (key) => key !== 'start' && key !== 'end' && !(skipsAttributes && key === 'attributes'),
    ) as (keyof Node)[];
    const fields = (from: number, found: Bindings): Bindings | undefined => {
      for (let index = from; index < keys.length; index++) {
        const [expected, actual]: unknown[] = [wanted[keys[index]!], node[keys[index]!]];
        const others: Rest = (more) => fields(index + 1, more);
        if (Array.isArray(expected) && Array.isArray(actual))
          return this.list(expected, 0, actual, 0, node, found, others);
        if (isNode(expected) && isNode(actual)) return this.node(expected, actual, found, others);
        if (expected !== actual) return undefined;
      }
      return rest(found);
    };
    return fields(0, bindings);
  }

  /** A list variable takes as few items as it can. */
  private list(
    wanted: unknown[],
    from: number,
    items: unknown[],
    at: number,
    owner: Node,
    bindings: Bindings,
    rest: Rest,
  ): Bindings | undefined {
    if (from === wanted.length) return at === items.length ? rest(bindings) : undefined;
    const [expected, item] = [wanted[from], items[at]];
    const variable = isNode(expected) ? variableAt(this.pattern, expected) : undefined;
    if (!variable?.isList) {
      const others: Rest = (found) => this.list(wanted, from + 1, items, at + 1, owner, found, rest);
      if (isNode(expected) && isNode(item)) return this.node(expected, item, bindings, others);
      return expected === item ? others(bindings) : undefined;
    }
    for (let end = from === wanted.length - 1 ? items.length : at; end <= items.length; end++) {
      const result = this.list(wanted, from + 1, items, end, owner, bindings, (found) => {
        const bound = this.bind(variable, listCapture(items as Node[], at, end, owner), found);
        return bound && rest(bound);
      });
      if (result) return result;
    }
    return undefined;
  }

  private bind({ name }: Variable, capture: Capture, bindings: Bindings): Bindings | undefined {
    if (name === undefined) return bindings;
    const earlier = bindings.get(name);
    if (!earlier) return new Map(bindings).set(name, capture);
    return tokenText(this.file, earlier) === tokenText(this.file, capture) ? bindings : undefined;
  }
}

function listCapture(items: readonly Node[], from: number, to: number, owner: Node): Capture {
  const start = items[from]?.start ?? owner.end - 1;
  let nodes: readonly Node[] | undefined;
  return {
    start,
    end: to > from ? items[to - 1]!.end : start,
    isList: true,
    // Most splits of a long list fail before their items are asked for.
    get nodes() {
      return (nodes ??= items.slice(from, to));
    },
  };
}

/** Code as its tokens, which is what makes two pieces equal. */
export function tokenText(file: SourceFile, range: Range): string {
  return file
    .tokensIn(range)
    .map((token) => file.textOf(token))
    .join(' ');
}

/** A declaration pattern that starts with no attribute matches after any, and leaves them alone. */
export function ignoresAttributes(root: Node): boolean {
  return 'attributes' in root && root.attributes.length === 0;
}
