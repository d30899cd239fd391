import type { Definition, Names, TypeInfo } from 'dmeta';

const CHARACTERS = ['char', 'wchar', 'dchar'];

export function isCharacter(type: TypeInfo): boolean {
  return type.kind === 'fundamental' && CHARACTERS.includes(type.name);
}

export function maybeCharacter(type: TypeInfo): boolean {
  return type.kind === 'unknown' || isCharacter(type);
}

export function hasInout(type: TypeInfo): boolean {
  return type.qualifiers.includes('inout') || ('element' in type && hasInout(type.element));
}

/** Whether both are surely the same fundamental type, or slices of it. */
export function isSameType(a: TypeInfo | undefined, b: TypeInfo | undefined): boolean {
  if (!a || !b || a.qualifiers.join() !== b.qualifiers.join()) return false;
  if (a.kind === 'slice' && b.kind === 'slice') return isSameType(a.element, b.element);
  return a.kind === 'fundamental' && b.kind === 'fundamental' && a.name === b.name;
}

/** Whether Phobos treats an array of this as a range of it. It decodes characters, and needs to copy elements. */
export function suitsRetro(element: TypeInfo, names: Names): boolean {
  if (element.qualifiers.includes('shared') || isCharacter(element)) return false;
  if (element.kind !== 'enum') return names.isPlainData(element);
  const base = baseOfEnum(element.definition, names);
  return base === null || (base?.kind === 'fundamental' && !isCharacter(base));
}

function baseOfEnum({ node, file }: Definition, names: Names): TypeInfo | null | undefined {
  if (node.kind !== 'EnumDeclaration') return undefined;
  if (!node.baseType)
    return node.members?.every(({ value }) => !value || value.kind === 'IntegerLiteral') ? null : undefined;
  const base = names.meaningOf(node.baseType, file);
  return base.kind === 'type' ? base.type : undefined;
}
