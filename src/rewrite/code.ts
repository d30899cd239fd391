import type { Range } from '../syntax/range';

/**
 * Text to write. A string is new text: each `\n` in it starts a line in the file's own line ends, indented like
 * the line where the edit starts, and each tab after it is one more level. A range, such as a node, is copied
 * from the file as it stands.
 */
export type Code = string | Range | readonly Code[];

/** Builds `Code` from a template: code`retro(${node})`. */
export function code(strings: TemplateStringsArray, ...parts: Code[]): Code {
  return strings.map((text, index) => [text, parts[index] ?? '']);
}

export function join(parts: readonly Code[], separator: string): Code {
  return parts.map((part, index) => (index > 0 ? [separator, part] : part));
}

export function flatten(text: Code, into: (string | Range)[] = []): (string | Range)[] {
  if (typeof text === 'string' || 'start' in text) into.push(text);
  else for (const part of text) flatten(part, into);
  return into;
}
