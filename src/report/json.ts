/** `JSON.stringify` without recursion, because the tree of a long chain such as `a ~ b ~ …` is very deep. */
export function stringifyDeep(root: unknown): string {
  const parts: string[] = [];
  const pending: ({ text: string } | { value: unknown })[] = [{ value: root }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ('text' in next) parts.push(next.text);
    else if (typeof next.value !== 'object' || next.value === null) parts.push(JSON.stringify(next.value ?? null));
    else {
      const isList = Array.isArray(next.value);
      const entries = Object.entries(next.value as Record<string, unknown>);
      parts.push(isList ? '[' : '{');
      pending.push({ text: isList ? ']' : '}' });
      for (let index = entries.length - 1; index >= 0; index--) {
        const [key, value] = entries[index]!;
        pending.push({ value }, { text: `${index > 0 ? ',' : ''}${isList ? '' : `${JSON.stringify(key)}:`}` });
      }
    }
  }
  return parts.join('');
}
