import type { Range } from 'dmeta';

/** Thrown from anywhere inside a site that can't be lowered. A site that only has to wait is `isSkip`. */
export class Refusal extends Error {
  constructor(
    readonly site: Range,
    message: string,
    readonly help?: string,
    readonly isSkip = false,
  ) {
    super(message);
  }
}
