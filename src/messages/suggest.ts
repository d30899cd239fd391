import { closest, distance } from 'fastest-levenshtein';

/** Help for an unknown name: the nearest known one, or all of them if none is near. */
export function suggest(unknown: string, known: readonly string[]): string {
  if (known.length === 0) return 'there are none';
  const nearest = closest(unknown, [...known]);
  const isNear = distance(unknown, nearest) <= Math.max(2, nearest.length / 2);
  return isNear ? `did you mean \`${nearest}\`?` : `choose from ${known.map((name) => `\`${name}\``).join(', ')}`;
}
