// The words of constant strings, which is all that is needed to tell what a string mixin may declare.
import type { StringLiteral } from '../syntax/nodes';
import type { Meaning } from './meaning';

/** Stands for what `.stringof` gives. */
export const SOME_NAME = '\ue000';
/** These enclose the two texts of a `?:`. */
const [OPEN, CLOSE] = ['\ue001', '\ue002'];
const MAX_LENGTH = 100_000;

export const WORD = /[\p{L}\p{N}_]+/gu;
/** Pieces that may join into a word that neither holds. */
const GLUED = new RegExp(
  `[\\p{L}\\p{N}_${SOME_NAME}${CLOSE}][${SOME_NAME}${OPEN}]|[${SOME_NAME}${CLOSE}][\\p{L}\\p{N}_]`,
  'u',
);
/** A `.stringof` that is neither a declaration's type nor an argument may be the name that is declared. */
const MAY_BE_DECLARED = new RegExp(`${SOME_NAME}(?!\\s+[\\p{L}_]|\\))`, 'u');

/** Undefined if an escape could spell a letter. */
export function textOfLiteral({ text }: StringLiteral): string | undefined {
  const content = /^(?:q\{([^]*)\}|r"([^]*)"|`([^]*)`|"([^]*)")[cwd]?$/.exec(text);
  const quoted = content?.[4]?.replace(/\\[nrt"'\\]/g, ' ');
  return quoted?.includes('\\') ? undefined : (quoted ?? content?.[1] ?? content?.[2] ?? content?.[3]);
}

export function joinedText(parts: readonly Meaning[], separator = ''): string | undefined {
  const texts = parts.map((part) => (part.kind === 'value' ? part.text : undefined));
  return texts.every((text) => text !== undefined && text.length < MAX_LENGTH) ? texts.join(separator) : undefined;
}

export function eitherText(a: Meaning, b: Meaning): string | undefined {
  const both = joinedText([a, b], ' ; ');
  return both === undefined ? undefined : OPEN + both + CLOSE;
}

/** Every word that the joined parts may hold, or undefined if they could hold any. */
export function wordsIn(parts: readonly Meaning[]): ReadonlySet<string> | undefined {
  const text = joinedText(parts);
  return text === undefined || GLUED.test(text) || MAY_BE_DECLARED.test(text) ? undefined : new Set(text.match(WORD));
}
