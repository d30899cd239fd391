// What `object.member` stands for: a member, a built-in property or a UFCS call.
import { isAggregate, isFunction } from '../syntax/categories';
import type { MemberExpression, Node } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Definition, Definitions } from './definition';
import type { Evaluator } from './evaluator';
import { SOME_SEQUENCE, typeIn, UNKNOWN, value, type Meaning } from './meaning';
import { qualify, scalar, typeFrom, UNKNOWN_TYPE, type TypeInfo } from './type-info';

export function isField({ file, node, attributes }: Definition): boolean {
  if (node.kind !== 'Declarator' || attributes.some((name) => ['static', 'enum', '__gshared'].includes(name)))
    return false;
  if (file.parentOf(node)?.kind === 'OldAliasDeclaration') return false;
  for (const outer of file.ancestorsOf(node)) {
    if (isAggregate(outer)) return true;
    if (isFunction(outer)) break;
  }
  return false;
}

/** A field has the qualifiers of the object it is reached through. */
export function throughObject(field: Meaning, object: TypeInfo): Meaning {
  return field.kind === 'value' ? { ...field, type: qualify(field.type, object.qualifiers) } : field;
}

export function mayHaveMember(e: Evaluator, type: TypeInfo, name: string): boolean {
  return type.kind === 'aggregate' && e.lookup.members(type.definition.file, type.definition.node, name)?.length !== 0;
}

/** The declarations that `object.member` names: members if there are any, else free functions. */
export function definitionsOfMember(e: Evaluator, file: SourceFile, node: MemberExpression): Definitions {
  const name = node.member.text;
  if (!node.object) return e.lookup.findInModule(file, name);
  const object = e.valueOf(file, node.object);
  if (object.kind === 'module') return e.lookup.exported(object.name, name);
  if (object.kind !== 'type' && object.kind !== 'value') return membersOfTemplate(e, file, node.object, name);
  const type = object.type.kind === 'pointer' ? object.type.element : object.type;
  if (type.kind === 'unknown') return undefined;
  if ('definition' in type) {
    const members = e.lookup.members(type.definition.file, type.definition.node, name);
    if (members?.length !== 0) return members;
    if (type.kind === 'enum' || mayHaveMember(e, type, 'alias this') || mayHaveMember(e, type, 'opDispatch'))
      return undefined;
  }
  return object.kind === 'value' ? freeFunctions(e, file, node) : undefined;
}

/** UFCS passes over the members and locals around the call. */
function freeFunctions(e: Evaluator, file: SourceFile, node: MemberExpression): Definitions {
  const nearest = e.lookup.find(file, node, node.member.text);
  const isFree = ({ file: home, node: declaration }: Definition) =>
    declaration.kind === 'ImportBinding' ||
    ![...home.ancestorsOf(declaration)].some((outer) => isAggregate(outer) || isFunction(outer));
  return nearest?.every(isFree) ? nearest : nearest && e.lookup.findInModule(file, node.member.text);
}

function membersOfTemplate(e: Evaluator, file: SourceFile, object: Node, name: string): Definitions {
  const template = object.kind === 'TemplateInstance' ? e.meaningOf(file, object.template) : UNKNOWN;
  if (template.kind !== 'symbol') return undefined;
  const found: Definition[] = [];
  for (const { file: home, node, name: templateName } of template.definitions) {
    const isEponymous = node.kind !== 'TemplateDeclaration' || e.lookup.members(home, node, templateName)?.length !== 0;
    const members = isEponymous ? undefined : e.lookup.members(home, node, name);
    if (!members) return undefined;
    found.push(...members);
  }
  return found;
}

export function meaningOfMember(e: Evaluator, file: SourceFile, node: MemberExpression): Meaning {
  const name = node.member.text;
  const object = node.object ? e.valueOf(file, node.object) : UNKNOWN;
  if (object.kind === 'module' && isPackagePath(e, `${object.name}.${name}`, object.name)) {
    return { kind: 'module', name: `${object.name}.${name}` };
  }
  if (name === 'init' && 'type' in object && !mayHaveMember(e, object.type, name)) return value(object.type);
  const property = node.object && builtInProperty(object, name);
  if (property) return property;
  const definitions = definitionsOfMember(e, file, node);
  const member = e.meaningOfAll(definitions);
  if (definitions?.some(isField)) {
    const type = typeIn(object);
    const field = throughObject(member, type.kind === 'pointer' ? type.element : type);
    const isPartOfTemporary = object.kind === 'value' && object.storage !== 'variable' && type.kind !== 'pointer';
    return field.kind === 'value' && isPartOfTemporary ? { ...field, storage: 'other' } : field;
  }
  return member.kind === 'unknown' && continuesCallChain(e, file, node) ? value() : member;
}

function isPackagePath(e: Evaluator, path: string, parent: string): boolean {
  return e.load(path, true) !== undefined || e.load(parent, true) === undefined;
}

/** In `xs.map!f.array` the type before the last dot is unknown, but a function of that name is in sight. */
function continuesCallChain(e: Evaluator, file: SourceFile, node: MemberExpression): boolean {
  const { object } = node;
  if (
    !object ||
    (object.kind !== 'CallExpression' && e.meaningOf(file, object).kind !== 'symbol' && !isChained(e, file, object))
  )
    return false;
  const visible = freeFunctions(e, file, node);
  return (
    e.meaningOfAll(visible).kind === 'symbol' && visible!.every((definition) => definition.file.moduleName !== 'object')
  );
}

function isChained(e: Evaluator, file: SourceFile, node: Node): boolean {
  const member = node.kind === 'TemplateInstance' ? node.template : node;
  return member.kind === 'MemberExpression' && e.meaningOfAll(freeFunctions(e, file, member)).kind === 'symbol';
}

function builtInProperty(object: Meaning, name: string): Meaning | undefined {
  const type = typeIn(object);
  const isArray = object.kind === 'value' && (type.kind === 'slice' || type.kind === 'staticArray');
  switch (name) {
    case 'tupleof':
      return SOME_SEQUENCE;
    case 'expand':
      // Its declaration in Phobos goes through templates that are not followed.
      return type.kind === 'aggregate' &&
        type.definition.name === 'Tuple' &&
        type.definition.file.moduleName === 'std.typecons'
        ? SOME_SEQUENCE
        : undefined;
    case 'sizeof':
    case 'alignof':
    case 'offsetof':
      return value(scalar('size_t'), 'constant');
    case 'stringof':
    case 'mangleof':
      return value(typeFrom({ kind: 'slice', element: qualify(scalar('char'), ['immutable']) }), 'constant');
    case 'length':
      if (object.kind === 'sequence' || type.kind === 'staticArray') return value(scalar('size_t'), 'constant');
      return type.kind === 'slice' || type.kind === 'associativeArray' ? value(scalar('size_t')) : undefined;
    case 'ptr':
      return isArray ? value(typeFrom({ kind: 'pointer', element: type.element })) : undefined;
    case 'dup':
    case 'idup':
      if (!isArray) return undefined;
      return value(
        typeFrom({ kind: 'slice', element: { ...type.element, qualifiers: name === 'dup' ? [] : ['immutable'] } }),
      );
    case 'keys':
    case 'values':
      if (type.kind !== 'associativeArray') return undefined;
      return value(typeFrom({ kind: 'slice', element: name === 'keys' ? UNKNOWN_TYPE : type.element }));
    case 'min':
    case 'max':
      return object.kind === 'type' && type.kind === 'fundamental' ? value(type, 'constant') : undefined;
    default:
      return undefined;
  }
}
