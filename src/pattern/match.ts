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

/** Matches code against one pattern, by structure: layout and comments don't count. */
export class Matcher {
  constructor(
    private readonly pattern: Template,
    private readonly file: SourceFile,
  ) {}

  /** `bindings` with what the match adds, or undefined. */
  match(node: Node, bindings: Bindings): Bindings | undefined {
    for (const {
      nodes: [root],
    } of this.pattern.readings) {
      const result = this.node(root!, node, bindings, ignoresAttributes(root!));
      if (result) return result;
    }
    return undefined;
  }

  private node(
    wanted: Node,
    node: Node,
    bindings: Bindings | undefined,
    skipsAttributes = false,
  ): Bindings | undefined {
    const variable = variableAt(this.pattern, wanted);
    if (variable)
      return this.bind(
        variable,
        { start: node.start, end: node.end, nodes: [node], isList: variable.isList },
        bindings!,
      );
    if (wanted.kind !== node.kind) return undefined;
    for (const key in wanted) {
      if (key === 'start' || key === 'end' || (skipsAttributes && key === 'attributes')) continue;
      const [expected, actual]: unknown[] = [wanted[key as keyof Node], node[key as keyof Node]];
      if (Array.isArray(expected) && Array.isArray(actual))
        bindings = this.list(expected, 0, actual, 0, node, bindings!);
      else if (isNode(expected) && isNode(actual)) bindings = this.node(expected, actual, bindings);
      else if (expected !== actual) return undefined;
      if (!bindings) return undefined;
    }
    return bindings;
  }

  /** A list variable takes as few items as it can. */
  private list(
    wanted: unknown[],
    from: number,
    items: unknown[],
    at: number,
    owner: Node,
    bindings: Bindings,
  ): Bindings | undefined {
    for (; from < wanted.length; from++, at++) {
      const [expected, item] = [wanted[from], items[at]];
      const variable = isNode(expected) ? variableAt(this.pattern, expected) : undefined;
      if (variable?.isList) {
        for (let end = from === wanted.length - 1 ? items.length : at; end <= items.length; end++) {
          const rest = this.list(wanted, from + 1, items, end, owner, bindings);
          const result = rest && this.bind(variable, listCapture(items as Node[], at, end, owner), rest);
          if (result) return result;
        }
        return undefined;
      }
      const next =
        isNode(expected) && isNode(item) ? this.node(expected, item, bindings) : expected === item && bindings;
      if (!next) return undefined;
      bindings = next;
    }
    return at === items.length ? bindings : undefined;
  }

  private bind({ name }: Variable, capture: Capture, bindings: Bindings): Bindings | undefined {
    if (name === undefined) return bindings;
    const earlier = bindings.get(name);
    if (!earlier) return new Map(bindings).set(name, capture);
    return tokenText(this.file, earlier) === tokenText(this.file, capture) ? bindings : undefined;
  }
}

function listCapture(items: readonly Node[], from: number, to: number, owner: Node): Capture {
  const nodes = items.slice(from, to);
  const start = nodes[0]?.start ?? items[from]?.start ?? owner.end - 1;
  return { start, end: nodes.at(-1)?.end ?? start, nodes, isList: true };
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
