import { qualify, scalar, typeFrom, UNKNOWN_TYPE, type ScalarName, type TypeInfo } from './type-info';

/** The value of an integer literal. A leading zero is the octal of old D. */
export function integerValue(text: string): bigint {
  const digits = text.replace(/_|[uUlL]+$/g, '');
  return BigInt(/^0[0-7]+$/.test(digits) ? `0o${digits}` : digits || '0');
}

export function integerType(text: string): TypeInfo {
  const number = integerValue(text);
  const isUnsigned = /u/i.test(text);
  // Only a decimal literal stays signed as it grows.
  const mayBeUnsigned = isUnsigned || text.startsWith('0');
  if (!/l/i.test(text)) {
    if (!isUnsigned && number < 2n ** 31n) return scalar('int');
    if (mayBeUnsigned && number < 2n ** 32n) return scalar('uint');
  }
  return scalar(!isUnsigned && number < 2n ** 63n ? 'long' : 'ulong');
}

export function floatType(text: string): TypeInfo {
  if (text.endsWith('i')) return UNKNOWN_TYPE;
  return scalar(/f$/i.test(text) ? 'float' : /l$/i.test(text) ? 'real' : 'double');
}

export function characterType(text: string): TypeInfo {
  return /^'(?:[ -~]|\\[^uU&]\w*)'$/.test(text) ? scalar('char') : UNKNOWN_TYPE;
}

export function stringType(text: string): TypeInfo {
  const suffixes: Partial<Record<string, ScalarName>> = { w: 'wchar', d: 'dchar' };
  return typeFrom({ kind: 'slice', element: qualify(scalar(suffixes[text.at(-1)!] ?? 'char'), ['immutable']) });
}
