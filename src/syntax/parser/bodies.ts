// Function bodies are most of a file, and a run looks into few of them.
import type { BlockStatement, Statement } from '../nodes';
import { ParseError } from '../parse-error';
import type { Cursor } from './cursor';
import { parseBlock } from './statements';

/**
 * A body that doesn't matter is parsed for its errors and then let go. Nodes that die at once cost the garbage
 * collector nothing, while it copies the others twice.
 */
export function parseFunctionBody(p: Cursor): BlockStatement {
  const { start, index, bodies } = p;
  if (!bodies || !p.at('{')) return parseBlock(p);
  const range = { start, end: p.rangeAt(p.after(index) - 1).end };
  if (bodies.skipsCheck?.(range)) p.skipTo(p.after(index));
  else {
    const customCount = p.customNodes.size;
    const block = parseBlock(p);
    if (bodies.matters(range) || p.customNodes.size > customCount) return block;
  }
  return new DeferredBlock(start, p.end, p, index);
}

/** A block that is parsed when its statements are first asked for. */
class DeferredBlock implements BlockStatement {
  readonly kind = 'BlockStatement';
  readonly #cursor: Cursor;
  readonly #index: number;
  #statements?: readonly Statement[];

  constructor(
    readonly start: number,
    readonly end: number,
    cursor: Cursor,
    index: number,
  ) {
    this.#cursor = cursor;
    this.#index = index;
  }

  get statements(): readonly Statement[] {
    try {
      return (this.#statements ??= parseBlock(this.#cursor.forkAt(this.#index)).statements);
    } catch (error) {
      // Only an imported module can have one. If it is among the inputs, the error is reported there.
      if (!(error instanceof ParseError)) throw error;
      return (this.#statements = []);
    }
  }
}
