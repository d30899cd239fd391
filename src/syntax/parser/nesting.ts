/** What the parser can go into. They are bits, so that a set of them is a number. */
export const enum Part {
  Declaration = 1,
  Statement = 2,
  Block = 4,
  Case = 8,
  Operand = 16,
  Assigned = 32,
  Branch = 64,
  Initializer = 128,
  Type = 256,
  CustomType = 512,
  Parameters = 1024,
}

const PART_BITS = 11;

/**
 * Counts levels as a reader does. One level can take several parts: `if (a) {` is a statement and a block, and
 * `() { return` an operand and a statement. So a new level starts only where a part of this one comes round again.
 */
export class Nesting {
  /** The depth, and below it the parts of the innermost level. */
  private state = 0;
  private readonly outer: number[] = [];

  /** Returns the depth inside `part`. */
  enter(part: Part): number {
    const { state } = this;
    this.outer.push(state);
    this.state = (state & part ? ((state >> PART_BITS) + 1) << PART_BITS : state) | part;
    return this.state >> PART_BITS;
  }

  leave(): void {
    this.state = this.outer.pop()!;
  }

  /** Starts out as deep as `other` is now. */
  continueFrom(other: Nesting): void {
    this.state = other.state;
  }
}
