// What the plugin needs to know of a struct and its constructors.
import {
  find,
  findAll,
  hasAttribute,
  isAggregate,
  isFunction,
  type Constructor,
  type Definition,
  type Names,
  type Node,
  type Parameter,
  type SourceFile,
  type StructDeclaration,
  type TypeInfo,
  type UnionDeclaration,
} from 'dmeta';
import { declaredIn, mixedInto } from './mixins';

export interface Options {
  readonly all: boolean;
}

export type Member<Declaration> = Definition & { readonly node: Declaration };

export interface Struct {
  readonly file: SourceFile;
  readonly node: StructDeclaration | UnionDeclaration;
  readonly name: string;
  readonly constructors: readonly Member<Constructor>[];
  /** Whether D would reject it, because a constructor needs no arguments. */
  readonly isRejected: boolean;
}

export function structAt(file: SourceFile, node: Node, names: Names): Struct | undefined {
  if ((node.kind !== 'StructDeclaration' && node.kind !== 'UnionDeclaration') || !node.name) return undefined;
  const constructors = (names.membersOf({ file, node }, 'this') ?? []).filter(isConstructor);
  const isRejected = constructors.some(isDefaultConstructor);
  return constructors.length > 0 ? { file, node, name: node.name.text, constructors, isRejected } : undefined;
}

/** `static this()` is a module constructor, but a `static:` label doesn't make one. */
export function isConstructor(member: Definition): member is Member<Constructor> {
  return member.node.kind === 'Constructor' && !hasAttribute(member.node, 'static');
}

export function isDefaultConstructor(member: Definition): boolean {
  if (!isConstructor(member)) return false;
  const { node, attributes } = member;
  const needsNothing = parametersOf(node).every((parameter) => parameter.default);
  return needsNothing && node.body !== null && !node.templateParameters && !attributes.includes('@disable');
}

export function parametersOf({ parameters }: Pick<Constructor, 'parameters'>): Parameter[] {
  return parameters.items.filter((item) => item.kind === 'Parameter');
}

export function mayTakeOneArgument({ node }: Member<Constructor>): boolean {
  const [first, ...others] = parametersOf(node);
  // A template's parameter may be an empty sequence.
  return (
    first !== undefined && (node.templateParameters !== null || others.every((item) => item.default || item.isVariadic))
  );
}

/** The `this(…)` calls in a constructor. */
export function delegationsIn(ctor: Constructor): Node[] {
  const calls = findAll(ctor, 'CallExpression', (node) => !isAggregate(node) && node.kind !== 'AnonymousClass');
  return calls.map(({ callee }) => callee).filter((callee) => callee.kind === 'ThisExpression');
}

/** Whether a constructor makes another value of the struct. */
export function buildsItself({ file, node, constructors }: Struct, names: Names): boolean {
  const builds = (part: Node) => {
    const built = part.kind === 'CallExpression' ? part.callee : part.kind === 'NewExpression' ? part.type : undefined;
    const meaning = built && names.meaningOf(built, file);
    const isOwnType =
      meaning?.kind === 'type' && meaning.type.kind === 'aggregate' && meaning.type.definition.node === node;
    return isOwnType || Boolean(built && names.definitionsOf(built, file)?.some((found) => found.node === node));
  };
  return constructors.some((member) => find(member.node, builds));
}

export function typeOfField(field: Definition, names: Names): TypeInfo {
  const meaning = names.meaningOfDefinition(field);
  return meaning.kind === 'value' ? meaning.type : { kind: 'unknown', qualifiers: [] };
}

export function isReadOnly({ qualifiers }: TypeInfo): boolean {
  return qualifiers.includes('const') || qualifiers.includes('immutable');
}

export function hasPlainFields(struct: Struct, names: Names): boolean {
  return names.fieldsOf(struct)?.every((field) => names.isPlainData(typeOfField(field, names))) ?? false;
}

export function hasInvariant(struct: Struct, names: Names): boolean {
  return [struct, ...mixedInto(struct, names).map(({ template }) => template)].some(
    (owner) => declaredIn(owner, 'Invariant').length > 0,
  );
}

/** The function whose frame the struct has a pointer to. A static function can't supply that pointer. */
export function enclosingFunction({ file, node }: Struct): Node | undefined {
  const owner = [...file.ancestorsOf(node)].find((outer) => isFunction(outer) || isAggregate(outer));
  return owner && isFunction(owner) && !hasAttribute(node, 'static') ? owner : undefined;
}

/** Outside templates, a nested struct's constructor is `pure` if the function around it is. A static member is not. */
export function inheritsPurity(struct: Struct): boolean {
  const outer = enclosingFunction(struct);
  const isTemplate = (node: Node) => 'templateParameters' in node && node.templateParameters !== null;
  return (
    outer !== undefined &&
    hasAttribute(outer, 'pure') &&
    ![struct.node, ...struct.file.ancestorsOf(struct.node)].some(isTemplate)
  );
}
