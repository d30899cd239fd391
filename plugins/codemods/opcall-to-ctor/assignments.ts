// How a factory sets its result's fields, and whether a constructor would set them alike.
import { find, type Context, type Declarator, type Definition, type Node, type StructDeclaration } from 'dmeta';
import type { Factory } from './factory';

/** The fields that a struct initializer sets, each with its value. Undefined if they can't be matched up. */
export function initializedFields(
  declarator: Declarator,
  struct: StructDeclaration,
  context: Context,
): [Definition, Node][] | undefined {
  const { initializer } = declarator;
  if (initializer?.kind !== 'StructInitializer') return [];
  const fields = context.names.fieldsOf({ file: context.file, node: struct });
  let next = 0;
  const pairs = initializer.fields.map((item): [Definition | undefined, Node] => {
    const index =
      item.kind === 'NamedArgument' ? (fields?.findIndex(({ name }) => name === item.name.text) ?? -1) : next;
    const field = index >= next ? fields?.[index] : undefined;
    next = index + 1;
    return [field, item.kind === 'NamedArgument' ? item.value : item];
  });
  const isExpression = (value: Node) =>
    !find(value, ({ kind }) => ['StructInitializer', 'VoidInitializer', 'KeyValuePair'].includes(kind));
  const hasUnion = find(struct, ({ kind }) => kind === 'UnionDeclaration');
  const isClear = (pair: (typeof pairs)[number]): pair is [Definition, Node] =>
    pair[0] !== undefined && isExpression(pair[1]);
  return pairs.every(isClear) && !hasUnion && !fields?.some(({ isConditional }) => isConditional) ? pairs : undefined;
}

/** In a constructor, a field's first assignment constructs it: no `opAssign` runs, and no destructor. */
export function faultInAssignments(
  { result, delegation }: Factory,
  struct: StructDeclaration,
  context: Context,
): string | undefined {
  // After `this(…)`, every field is constructed already.
  if (!result || delegation) return undefined;
  const { file, names } = context;
  const initialized = initializedFields(result.declarator, struct, context);
  if (!initialized) return "its result's initializer cannot be written as assignments";
  // The result is known to be of this struct, however its type is spelled.
  const meaningOf = (target: Node) => {
    const isOnResult = target.kind === 'MemberExpression' && result.uses.some((use) => use === target.object);
    const [field, other] = (isOnResult && names.membersOf({ file, node: struct }, target.member.text)) || [];
    return field && !other ? names.meaningOfDefinition(field) : names.meaningOf(target);
  };
  const targets = result.uses.flatMap((use) => {
    let target: Node = use;
    for (const outer of file.ancestorsOf(use)) {
      if (outer.kind === 'AssignExpression' && outer.left === target) return outer.operator === '=' ? [target] : [];
      if (!('object' in outer) || outer.object !== target) break;
      // Past a slice or a pointer, what is assigned is no part of the struct.
      const meaning = meaningOf(target);
      if (meaning.kind === 'value' && ['slice', 'pointer', 'associativeArray'].includes(meaning.type.kind)) break;
      target = outer;
    }
    return [];
  });
  const meanings = [
    ...targets.map((target) => [file.textOf(target), meaningOf(target)] as const),
    ...initialized.map(([field]) => [field.name, names.meaningOfDefinition(field)] as const),
  ];
  const [name] =
    meanings.find(
      ([, meaning]) => meaning.kind !== 'symbol' && !(meaning.kind === 'value' && names.isPlainData(meaning.type)),
    ) ?? [];
  return name && `in a constructor, the first assignment to \`${name}\` may not call \`opAssign\``;
}
