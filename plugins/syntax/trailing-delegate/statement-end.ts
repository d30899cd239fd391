import type { Context, Node, TypeInfo } from 'dmeta';
import type { TrailingCall } from './syntax';

/** Whether a statement or declaration ends with the call, and so has no `;`. */
export function endsStatement(call: TrailingCall, context: Context): boolean {
  for (const node of context.file.ancestorsOf(call)) {
    // With no `;` in them, a function literal's braces read as a struct's.
    if (node.kind === 'StructInitializer')
      return (
        node.fields.length === 1 &&
        node.fields[0]!.kind !== 'NamedArgument' &&
        context.file.tokenAfter(call).kind === '}' &&
        isFunctionBody(node, context)
      );
    if (node.end !== call.end) return false;
    if (/(Statement|Declaration|Constructor|AliasAssignment)$/.test(node.kind)) return true;
  }
  return false;
}

function isFunctionBody(initializer: Node, context: Context): boolean {
  const type = initializedType(initializer, context);
  const kind = typeof type === 'object' && (type.kind === 'pointer' ? type.element : type).kind;
  return type === 'inferred' || kind === 'delegate' || kind === 'function';
}

/** The declared type of the variable, the element or the field that `initializer` is for. */
function initializedType(initializer: Node, context: Context): TypeInfo | 'inferred' | undefined {
  const { file, names } = context;
  const parent = file.parentOf(initializer)!;
  if (parent.kind === 'Declarator') {
    const declaration = file.parentOf(parent)!;
    if (declaration.kind !== 'VariableDeclaration') return undefined;
    const meaning = declaration.type && names.meaningOf(declaration.type);
    return !meaning ? 'inferred' : meaning.kind === 'type' ? meaning.type : undefined;
  }
  const item = parent.kind === 'NamedArgument' || parent.kind === 'KeyValuePair' ? parent : initializer;
  const list = file.parentOf(item)!;
  if (list.kind !== 'ArrayLiteral' && list.kind !== 'StructInitializer') return undefined;
  const whole = initializedType(list, context);
  if (typeof whole !== 'object') return whole;
  if ('element' in whole) return whole.element;
  if (list.kind !== 'StructInitializer' || whole.kind !== 'aggregate') return undefined;
  const fields = names.fieldsOf(whole.definition) ?? [];
  let index = -1;
  for (const other of list.fields.filter(({ start }) => start <= item.start))
    index = other.kind === 'NamedArgument' ? fields.findIndex(({ name }) => name === other.name.text) : index + 1;
  const field = fields[index];
  const meaning = field && names.meaningOfDefinition(field);
  return meaning?.kind === 'value' ? meaning.type : undefined;
}
