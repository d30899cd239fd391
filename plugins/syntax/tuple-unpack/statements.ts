// Writes the statements that take a tuple apart.
import { code, contains, join, type UnpackPattern, type Attribute, type Code, type SourceFile } from 'dmeta';
import { STORAGE_CLASSES } from './checks';
import { has, isPattern, outline, type Count, type Unpacking, type Variable } from './patterns';

/**
 * Asking for `length` would find a field of that name, and would let an `opIndex` stand in for the elements. A tuple
 * is what has a last index and none after it.
 */
export function countCheck({ pattern, path, length }: Count, tuple: Code): Code {
  const test =
    typeof length === 'number' && length > 0
      ? code`is(typeof(${tuple}${path}[${`${length - 1}`}])) && !is(typeof(${tuple}${path}[${`${length}`}]))`
      : code`typeof(${tuple}${path}[]).length == ${`${length}`}`;
  const wanted = `${length}`.replace(/["\\]/g, '\\$&');
  return code`static assert(${test}, "${outline(pattern)} needs a tuple of ${wanted}");`;
}

/** Declares a copy of each element. Neighbours that are declared alike share a declaration. */
export function copies(variables: readonly Variable[], tuple: Code, file: SourceFile): Code[] {
  const groups: { head: string; declarators: Code[] }[] = [];
  for (const variable of variables) {
    const words = wordsOf(variable, file);
    const { type, name } = variable.node;
    if (type) words.push(file.textOf(type));
    else if (!words.some((word) => STORAGE_CLASSES.includes(word))) words.push('auto');
    const head = words.join(' ');
    if (groups.at(-1)?.head !== head) groups.push({ head, declarators: [] });
    groups.at(-1)!.declarators.push(code`${name} = ${tuple}${variable.path}`);
  }
  return groups.map(({ head, declarators }) => code`${head} ${join(declarators, ', ')};`);
}

/** For a sequence, whose elements may be calls: `hold` gives each inner tuple a variable, so that it is evaluated once. */
export function itemByItem(
  { pattern, variables, counts }: Unpacking,
  unsettled: readonly Count[],
  sequence: string,
  hold: (inner: UnpackPattern, path: string) => { name: string; statement: string },
  file: SourceFile,
): Code[] {
  const items = pattern.items.flatMap((item) => {
    const own = variables.filter(({ node }) => contains(item, node));
    if (!isPattern(item)) return copies(own, sequence, file);
    const { path } = counts.find((count) => count.pattern === item)!;
    const { name, statement } = hold(item, path);
    const inside = <Part extends Count | Variable>(part: Part) => ({ ...part, path: part.path.slice(path.length) });
    const checks = unsettled
      .filter((count) => contains(item, count.pattern))
      .map((count) => countCheck(inside(count), name));
    return [statement, ...checks, ...copies(own.map(inside), name, file)];
  });
  return [
    ...unsettled.filter((count) => count.pattern === pattern).map((count) => countCheck(count, sequence)),
    ...items,
  ];
}

/** The attributes that a local variable can have, each once. */
export function wordsOf(variable: Variable, file: SourceFile): string[] {
  const implied = has(variable, 'immutable') ? ['const', 'in', 'inout', 'shared'] : [];
  const dropped = ['auto', 'ref', 'return', 'alias', ...implied];
  const spell = (attribute: Attribute) => (attribute.name === 'in' ? 'const' : file.textOf(attribute));
  return [...new Set(variable.attributes.filter(({ name }) => !dropped.includes(name)).map(spell))];
}
