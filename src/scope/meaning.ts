import type { Definition } from './definition';
import { eitherType, UNKNOWN_TYPE, type TypeInfo } from './type-info';

/** What a name, a type or an expression stands for. */
export type Meaning =
  /** Anything at all, even a sequence. */
  | { readonly kind: 'unknown' }
  /** Not a sequence, but nothing more is known: an `alias` parameter, for one. */
  | { readonly kind: 'single' }
  | { readonly kind: 'type'; readonly type: TypeInfo }
  /** A `constant` is a manifest one, which is pasted in where it is used. */
  | { readonly kind: 'value'; readonly type: TypeInfo; readonly storage: 'variable' | 'constant' | 'other' }
  /** Functions or templates. */
  | { readonly kind: 'symbol'; readonly definitions: readonly Definition[] }
  /** A module or a package. */
  | { readonly kind: 'module'; readonly name: string }
  /** A compile-time sequence of types, values or symbols. */
  | { readonly kind: 'sequence'; readonly length: number | undefined };

export type Storage = Extract<Meaning, { kind: 'value' }>['storage'];

export const UNKNOWN: Meaning = { kind: 'unknown' };
export const SINGLE: Meaning = { kind: 'single' };
export const SOME_SEQUENCE: Meaning = { kind: 'sequence', length: undefined };

export function value(type = UNKNOWN_TYPE, storage: Storage = 'other'): Meaning {
  return { kind: 'value', type, storage };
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

/** What holds of something that has one of these meanings. */
export function anyOf(meanings: readonly Meaning[]): Meaning {
  return meanings.length === 0 ? UNKNOWN : meanings.reduce(either);
}

function either(a: Meaning, b: Meaning): Meaning {
  if (a.kind === 'sequence' && b.kind === 'sequence') return a.length === b.length ? a : SOME_SEQUENCE;
  if (maybeSequence(a) || maybeSequence(b)) return UNKNOWN;
  if (a.kind === 'type' && b.kind === 'type') return asType(eitherType(a.type, b.type));
  if (a.kind === 'value' && b.kind === 'value') {
    return value(eitherType(a.type, b.type), a.storage === b.storage ? a.storage : 'other');
  }
  if (a.kind === 'symbol' && b.kind === 'symbol')
    return { kind: 'symbol', definitions: [...a.definitions, ...b.definitions] };
  return a.kind === 'module' && b.kind === 'module' && a.name === b.name ? a : SINGLE;
}
