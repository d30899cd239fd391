import type { Definition } from './definition';
import { eitherType, UNKNOWN_TYPE, type TypeInfo } from './type-info';

/** What a name, a type or an expression stands for. */
export type Meaning =
  /** Anything at all, even a sequence. */
  | { readonly kind: 'unknown' }
  /** Not a sequence, but nothing more is known: an `alias` parameter, for one. */
  | {
      readonly kind: 'single';
      /** @internal The template instances or mixins, if it is one of these. */
      readonly scopes?: readonly Definition[];
    }
  | { readonly kind: 'type'; readonly type: TypeInfo }
  /** A `constant` is a manifest one, which is pasted in where it is used. */
  | {
      readonly kind: 'value';
      readonly type: TypeInfo;
      readonly storage: 'variable' | 'constant' | 'other';
      /** @internal The words of a constant string. */
      readonly text?: string;
    }
  /** Functions or templates. */
  | {
      readonly kind: 'symbol';
      readonly definitions: readonly Definition[];
      /** @internal The `a` of `a.f`, where that is a free function's first argument. */
      readonly receiver?: Meaning;
    }
  /** A module or a package. */
  | { readonly kind: 'module'; readonly name: string }
  /** A compile-time sequence of types, values or symbols. */
  | {
      readonly kind: 'sequence';
      readonly length: number | undefined;
      /** @internal Each element is one of these. */
      readonly elements?: readonly Meaning[];
    };

export type Symbols = Extract<Meaning, { kind: 'symbol' }>;
export type Storage = Extract<Meaning, { kind: 'value' }>['storage'];

export const UNKNOWN: Meaning = { kind: 'unknown' };
export const SINGLE: Meaning = { kind: 'single' };
export const SOME_SEQUENCE: Meaning = { kind: 'sequence', length: undefined };

export function value(type = UNKNOWN_TYPE, storage: Storage = 'other'): Meaning {
  return { kind: 'value', type, storage };
}

/** A value that may be a constant string. */
export function withText(meaning: Meaning, text: string | undefined): Meaning {
  return meaning.kind === 'value' && text !== undefined ? { ...meaning, text } : meaning;
}

export function asType(type = UNKNOWN_TYPE): Meaning {
  return { kind: 'type', type };
}

/** The type that `meaning` is, or has. */
export function typeIn(meaning: Meaning): TypeInfo {
  return 'type' in meaning ? meaning.type : UNKNOWN_TYPE;
}

export function maybeSequence(meaning: Meaning): boolean {
  return meaning.kind === 'unknown' || meaning.kind === 'sequence';
}

/** Longer sequences are mostly generated, and little holds of all their elements. */
const MAX_ELEMENTS = 64;

/** The sequence that a list of items makes, where an item may be a sequence itself. */
export function sequenceOf(items: readonly Meaning[]): Meaning {
  const lengths = items.map((item) =>
    item.kind === 'sequence' ? item.length : item.kind === 'unknown' ? undefined : 1,
  );
  const elements = items.flatMap((item) => (item.kind === 'sequence' ? (item.elements ?? UNKNOWN) : item));
  return {
    kind: 'sequence',
    length: lengths.includes(undefined) ? undefined : lengths.reduce<number>((sum, length) => sum + length!, 0),
    elements: elements.length > MAX_ELEMENTS || elements.some(maybeSequence) ? undefined : elements,
  };
}

/** What holds of every element of a sequence. */
export function elementOf(sequence: Meaning): Meaning {
  return sequence.kind === 'sequence' && sequence.elements?.length ? anyOf(sequence.elements) : SINGLE;
}

/** For a sequence that is declared with a sequence as its type, or is the type of one. */
export function withoutElements(meaning: Meaning): Meaning {
  return meaning.kind === 'sequence' ? { kind: 'sequence', length: meaning.length } : meaning;
}

/** What holds of something that has one of these meanings. */
export function anyOf(meanings: readonly Meaning[]): Meaning {
  return meanings.length === 0 ? UNKNOWN : meanings.reduce(either);
}

function either(a: Meaning, b: Meaning): Meaning {
  if (a.kind === 'sequence' && b.kind === 'sequence') {
    const elements = a.elements && b.elements && [...a.elements, ...b.elements];
    return { kind: 'sequence', length: a.length === b.length ? a.length : undefined, elements };
  }
  if (maybeSequence(a) || maybeSequence(b)) return UNKNOWN;
  if (a.kind === 'type' && b.kind === 'type') return asType(eitherType(a.type, b.type));
  if (a.kind === 'value' && b.kind === 'value') {
    return value(eitherType(a.type, b.type), a.storage === b.storage ? a.storage : 'other');
  }
  if (a.kind === 'symbol' && b.kind === 'symbol') {
    const receiver = a.receiver === b.receiver ? a.receiver : UNKNOWN;
    return { kind: 'symbol', definitions: [...a.definitions, ...b.definitions], receiver };
  }
  if (a.kind === 'single' && b.kind === 'single' && a.scopes && b.scopes)
    return { kind: 'single', scopes: [...a.scopes, ...b.scopes] };
  return a.kind === 'module' && b.kind === 'module' && a.name === b.name ? a : SINGLE;
}
