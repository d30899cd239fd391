import type { Node } from '../syntax/nodes';
import type { Definition, Definitions } from './definition';
import type { Evaluator } from './evaluator';
import { memberScope } from './lookup';
import { typeIn } from './meaning';
import { isField, mayHaveMember } from './members';
import type { TypeInfo } from './type-info';

export function fieldsOf({ file, node }: Pick<Definition, 'file' | 'node'>): Definitions {
  const scope = memberScope(file, node);
  if (!scope || scope.mixins.length > 0) return undefined;
  return [...scope.names.values()]
    .flat()
    .filter(isField)
    .sort((a, b) => a.node.start - b.node.start);
}

export function isPlainData(e: Evaluator, type: TypeInfo, open: readonly Node[] = []): boolean {
  if (type.kind === 'unknown' || (type.kind === 'fundamental' && type.name === 'void')) return false;
  if (type.kind === 'staticArray') return isPlainData(e, type.element, open);
  if (!('definition' in type)) return true;

  const { file, node } = type.definition;
  if (open.includes(node)) return false;
  const isPlain = (inner: TypeInfo) => isPlainData(e, inner, [...open, node]);
  if (node.kind === 'EnumDeclaration') {
    const first = node.members?.[0]?.value;
    return node.baseType ? isPlain(typeIn(e.meaningOf(file, node.baseType))) : !first || isPlain(e.typeOf(file, first));
  }
  if (node.kind === 'ClassDeclaration' || node.kind === 'InterfaceDeclaration') return true;
  if (['this(this)', '~this', 'opAssign', 'alias this'].some((name) => mayHaveMember(e, type, name))) return false;
  if (e.lookup.members(file, node, 'this')?.some(maySpoilCopying) ?? true) return false;
  const fieldTypes = fieldsOf(type.definition)?.map((field) => typeIn(e.meaningOfAll([field])));
  return fieldTypes?.every((field) => field.qualifiers.length === 0 && isPlain(field)) ?? false;
}

/** A disabled constructor, or what may be a copy constructor. */
function maySpoilCopying({ node, attributes }: Definition): boolean {
  const first = node.kind === 'Constructor' ? node.parameters.items[0] : undefined;
  return attributes.includes('@disable') || (first?.attributes.some(({ name }) => name === 'ref') ?? false);
}
