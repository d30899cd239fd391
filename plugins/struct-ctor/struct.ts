// What the plugin needs to know of a struct and its constructors.
import {
  find, findAll, hasAttribute, isAggregate, isFunction, type Constructor, type Definition, type Names, type Node,
  type Parameter, type SourceFile, type StructDeclaration, type TypeInfo, type UnionDeclaration,
} from 'dmeta';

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
  const constructors = (names.membersOf({ file, node }, 'this') ?? []).filter(
    (member): member is Member<Constructor> => member.node.kind === 'Constructor' && !isModuleConstructor(member),
  );
  const isRejected = constructors.some(({ node: ctor, attributes }) => {
    const needsNothing = parametersOf(ctor).every((parameter) => parameter.default);
    return needsNothing && ctor.body && !ctor.templateParameters && !attributes.includes('@disable');
  });
  return constructors.length > 0 ? { file, node, name: node.name.text, constructors, isRejected } : undefined;
}

/** A `static:` label has no effect on a constructor. */
function isModuleConstructor({ node }: Definition): boolean {
  return hasAttribute(node, 'static');
}

export function parametersOf({ parameters }: Pick<Constructor, 'parameters'>): Parameter[] {
  return parameters.items.filter((item) => item.kind === 'Parameter');
}

/** The `this(…)` calls in a constructor. */
export function delegationsIn(ctor: Constructor): Node[] {
  const calls = findAll(ctor, 'CallExpression', (node) => !isAggregate(node) && node.kind !== 'AnonymousClass');
  return calls.map(({ callee }) => callee).filter((callee) => callee.kind === 'ThisExpression');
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

export function hasInvariant({ node }: Struct): boolean {
  return find(node, ({ kind }) => kind === 'Invariant', (inner) => !isAggregate(inner) && !isFunction(inner)) !== undefined;
}

/** The function whose frame the struct has a pointer to. A static function can't supply that pointer. */
export function enclosingFunction({ file, node }: Struct): Node | undefined {
  const owner = [...file.ancestorsOf(node)].find((outer) => isFunction(outer) || isAggregate(outer));
  return owner && isFunction(owner) && !hasAttribute(node, 'static') ? owner : undefined;
}
