// Flattens a pattern into the variables that it declares and the counts that it expects.
import { findAll, type Attribute, type Context, type Node, type UnpackPattern, type UnpackVariable } from 'dmeta';

export interface Variable {
  readonly node: UnpackVariable;
  /** Its own and those of everything around it, the outermost first. */
  readonly attributes: readonly Attribute[];
  /** What leads from the whole tuple to its element, such as `[1][0]`. */
  readonly path: string;
}

export interface Count {
  readonly pattern: UnpackPattern;
  readonly path: string;
  /** An expression, if a component's type is a sequence and takes several elements. */
  readonly length: number | string;
}

export interface Unpacking {
  readonly pattern: UnpackPattern;
  readonly variables: readonly Variable[];
  readonly counts: readonly Count[];
}

export function flatten(pattern: UnpackPattern, outer: readonly Attribute[], { file, names }: Context): Unpacking {
  const variables: Variable[] = [];
  const counts: Count[] = [];
  const add = (part: UnpackPattern, around: readonly Attribute[], path: string) => {
    const attributes = [...around, ...part.attributes];
    const place = counts.length;
    const lengths: string[] = [];
    let singles = 0;
    const position = () => (lengths.length === 0 ? singles : [...lengths, ...(singles ? [singles] : [])].join(' + '));
    for (const item of part.items) {
      const from = position();
      const isSequence = item.kind === 'UnpackVariable' && item.type && names.meaningOf(item.type).kind === 'sequence';
      if (isSequence) lengths.push(`${file.textOf(item.type)}.length`);
      else singles++;
      const own = `${path}[${from}${isSequence ? ` .. ${position()}` : ''}]`;
      if (item.kind === 'UnpackPattern') add(item, attributes, own);
      else variables.push({ node: item, attributes: [...attributes, ...item.attributes], path: own });
    }
    counts.splice(place, 0, { pattern: part, path, length: position() });
  };
  add(pattern, outer, '');
  return { pattern, variables, counts };
}

export function has({ attributes }: { attributes: readonly Attribute[] }, ...names: string[]): boolean {
  return attributes.some(({ name }) => names.includes(name));
}

export function isReference(variable: Variable): boolean {
  return has(variable, 'ref');
}

export function isPattern(node: Node): node is UnpackPattern {
  return node.kind === 'UnpackPattern';
}

/** The pattern without its types and attributes, as messages show it. */
export function outline({ items }: UnpackPattern): string {
  const parts = items.map((item) => (isPattern(item) ? outline(item) : item.name.text));
  return `(${parts.join(', ')}${parts.length === 1 ? ',' : ''})`;
}

const LONGEST_NAME = 24;

/** What to call the whole tuple: `xy` for `(x, y)`, and `keyValue` for `(key, value)`. */
export function nameFor(pattern: UnpackPattern): string {
  const words = findAll(pattern, 'UnpackVariable')
    .map(({ name }) => name.text.replace(/^[_\d]+|_+$/g, ''))
    .filter(Boolean);
  if (words.length < 2) return words[0] ? `${words[0]}Tuple` : 'values';
  if (words.every((word) => word.length === 1)) return words.join('');
  const name = words.reduce((all, word) => all + word[0]!.toUpperCase() + word.slice(1));
  return name.length > LONGEST_NAME ? 'values' : name;
}
