// Uses of a struct that would mean something else once it has a constructor.
import {
  find,
  holds,
  isAggregate,
  type Context,
  type Names,
  type Node,
  type SourceFile,
  type StructDeclaration,
  type TypeInfo,
  type VariableDeclaration,
} from 'dmeta';

/** The templates of Phobos that take a struct with a `static opCall` for a function. */
const SEE_OPCALL =
  `isCallable isOutputRange ReturnType Parameters ParameterTypeTuple FunctionTypeOf arity functionAttributes hasMember`.split(
    ' ',
  );

/** Looks through the run's files, and describes the first such use. */
export function useThatWouldChange(struct: StructDeclaration, context: Context): string | undefined {
  const name = struct.name!.text;
  for (const { file, names } of context.filesWith(name)) {
    const isStruct = (type: TypeInfo) =>
      type.kind === 'aggregate' &&
      type.definition.name === name &&
      type.definition.file.moduleName === context.file.moduleName;
    let reason: string | undefined;
    find(file.tree, (node) => (reason = whatChanges(node, name, isStruct, file, names)) !== undefined);
    if (reason) return `module ${file.moduleName} ${reason}`;
  }
  return undefined;
}

function whatChanges(
  node: Node,
  structName: string,
  isStruct: (type: TypeInfo) => boolean,
  file: SourceFile,
  names: Names,
): string | undefined {
  const meaningOf = (part: Node | null) => {
    const meaning = part && names.meaningOf(part);
    return meaning && 'type' in meaning ? meaning : undefined;
  };
  const holdsStruct = (part: Node | undefined) => {
    const type = meaningOf(part ?? null)?.type;
    return type !== undefined && isStruct(type);
  };
  switch (node.kind) {
    case 'CallExpression': {
      if (node.callee.kind === 'Identifier' && node.callee.text === 'put' && holdsStruct(node.arguments[0]))
        return 'gives it to `put`, which looks at `opCall`';
      const callee = meaningOf(node.callee);
      if (!callee || !isStruct(callee.type)) return undefined;
      if (callee.kind === 'value') return 'calls it through an instance';
      return callee.type.qualifiers.length > 0
        ? 'calls it with a qualifier, which a constructor would apply'
        : undefined;
    }
    case 'MemberExpression': {
      const object = node.member.text === 'opCall' ? meaningOf(node.object) : undefined;
      return node.member.text === 'opCall' && (!object || object.type.kind === 'unknown' || isStruct(object.type))
        ? 'names `opCall`'
        : undefined;
    }
    case 'Identifier': {
      if (node.text !== 'opCall') return undefined;
      // Inside another aggregate that has an `opCall`, the name means that one.
      const owner = [...file.ancestorsOf(node)].find(isAggregate);
      const isAnother =
        owner !== undefined &&
        owner.name?.text !== structName &&
        names.definitionsOf(node)?.every((found) => found.file === file && file.parentOf(found.node) === owner.body);
      return isAnother ? undefined : 'names `opCall`';
    }
    case 'NewExpression': {
      const type = node.arguments?.length ? meaningOf(node.type)?.type : undefined;
      if (type && isStruct(type)) return 'fills its fields with `new`, which would call the constructor';
      const mayBeStruct =
        node.arguments?.length && (!type || type.kind === 'unknown') && names.definitionsOf(node.type)?.length;
      return mayBeStruct
        ? `may fill its fields with \`new ${file.textOf(node.type)}\`, which would call the constructor`
        : undefined;
    }
    case 'StringLiteral':
      return new RegExp(`\\bnew\\s+[\\w.]*\\b${structName}\\b`).test(node.text)
        ? 'has a string that may be mixed in to fill its fields with `new`'
        : undefined;
    case 'TemplateInstance': {
      const name = node.template.kind === 'Identifier' ? node.template.text : node.template.member.text;
      const isAsked = SEE_OPCALL.includes(name) && holdsStruct(node.arguments[0]);
      return isAsked ? `gives it to \`${name}\`, which looks at \`opCall\`` : undefined;
    }
    case 'VariableDeclaration': {
      if (needsQualifiedResult(node, isStruct, names))
        return 'builds a qualified variable, which a constructor cannot do as the factory does';
      const hasFields = node.declarators.some(
        ({ initializer }) => initializer && find(initializer, ({ kind }) => kind === 'StructInitializer'),
      );
      const isResult = [...file.ancestorsOf(node)].some(
        (outer) =>
          outer.kind === 'FunctionDeclaration' &&
          outer.name.text === 'opCall' &&
          outer.body === file.parentOf(node) &&
          isReturned(node.declarators[0]!.name.text, outer),
      );
      const type = hasFields && !isResult ? meaningOf(node.type)?.type : undefined;
      return type && typeHolds(type, isStruct, names)
        ? 'initializes it with `{ … }`, which a struct with a constructor does not allow'
        : undefined;
    }
    default:
      return undefined;
  }
}

/** `const S s = 3` would need a `const` constructor, and only a function's result converts to `immutable` for being `pure`. */
function needsQualifiedResult(node: VariableDeclaration, isStruct: (type: TypeInfo) => boolean, names: Names): boolean {
  const typeOf = (part: Node | null) => {
    const meaning = part && names.meaningOf(part);
    return meaning && 'type' in meaning ? meaning.type : undefined;
  };
  const declared = typeOf(node.type);
  const qualifiers = [...(declared?.qualifiers ?? []), ...node.attributes.map(({ name }) => name)];
  const isShared = qualifiers.includes('immutable') || qualifiers.includes('shared');
  if (!isShared && !qualifiers.includes('const')) return false;
  return node.declarators.some(({ initializer }) => {
    if (!initializer) return false;
    const called = initializer.kind === 'CallExpression' ? typeOf(initializer.callee) : undefined;
    if (called && isStruct(called)) return isShared && typeHolds(called, mayPoint, names);
    const value = typeOf(initializer);
    return declared !== undefined && isStruct(declared) && !(value && isStruct(value));
  });
}

function mayPoint(type: TypeInfo): boolean {
  if (type.kind === 'aggregate') return type.definition.node.kind !== 'StructDeclaration';
  const isFrozen = 'element' in type && type.element.qualifiers.includes('immutable');
  return !isFrozen && !['fundamental', 'enum', 'staticArray'].includes(type.kind);
}

function isReturned(name: string, factory: Node): boolean {
  return holds(
    factory,
    (node) => node.kind === 'ReturnStatement' && node.value?.kind === 'Identifier' && node.value.text === name,
  );
}

function typeHolds(type: TypeInfo, isStruct: (type: TypeInfo) => boolean, names: Names, depth = 0): boolean {
  if (isStruct(type)) return true;
  if ('element' in type) return typeHolds(type.element, isStruct, names, depth);
  const fields = type.kind === 'aggregate' && depth < 4 ? (names.fieldsOf(type.definition) ?? []) : [];
  return fields
    .map((field) => names.meaningOfDefinition(field))
    .some((meaning) => 'type' in meaning && typeHolds(meaning.type, isStruct, names, depth + 1));
}
