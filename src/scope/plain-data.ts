import type { Node } from '../syntax/nodes';
import { membersOf } from './declarations';
import { baseOfEnum } from './declared';
import type { Definition, Definitions, Owner } from './definition';
import type { Evaluator } from './evaluator';
import { isField } from './fields';
import { typeIn } from './meaning';
import { mayHaveMember } from './members';
import { memberScope } from './scope-of';
import type { TypeInfo } from './type-info';

export function fieldsOf(e: Evaluator, owner: Owner): Definitions {
  const scope = memberScope(owner);
  if (!scope || scope.mixins.length > 0) return undefined;
  return [...scope.names.values()]
    .flat()
    .filter(isField)
    .map((field) => e.of(owner).located(field))
    .sort((a, b) => a.node.start - b.node.start);
}

export function isPlainData(e: Evaluator, type: TypeInfo, open: readonly Node[] = []): boolean {
  if (type.kind === 'unknown' || (type.kind === 'fundamental' && type.name === 'void')) return false;
  if (type.kind === 'staticArray') return isPlainData(e, type.element, open);
  if (!('definition' in type)) return true;

  const { node } = type.definition;
  if (open.includes(node)) return false;
  const isPlain = (inner: TypeInfo) => isPlainData(e, inner, [...open, node]);
  if (node.kind === 'EnumDeclaration') return isPlain(baseOfEnum(e, type.definition));
  if (node.kind === 'ClassDeclaration' || node.kind === 'InterfaceDeclaration') return true;
  if (['this(this)', '~this', 'opAssign', 'alias this'].some((name) => mayHaveMember(e, type, name))) return false;
  if (membersOf(e, type.definition, { name: 'this' })?.definitions.some(maySpoilCopying) ?? true) return false;
  const fieldTypes = fieldsOf(e, type.definition)?.map((field) => typeIn(e.meaningOfAll([field])));
  return fieldTypes?.every((field) => field.qualifiers.length === 0 && isPlain(field)) ?? false;
}

/** A disabled constructor, or what may be a copy constructor. */
function maySpoilCopying({ node, attributes }: Definition): boolean {
  const first = node.kind === 'Constructor' ? node.parameters.items[0] : undefined;
  return attributes.includes('@disable') || (first?.attributes.some(({ name }) => name === 'ref') ?? false);
}
