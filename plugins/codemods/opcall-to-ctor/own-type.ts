import {
  contains,
  findAll,
  holds,
  staysInFunction,
  type Context,
  type FunctionDeclaration,
  type Meaning,
  type Node,
  type StructDeclaration,
  type TemplateInstance,
  type TemplateParameter,
} from 'dmeta';

/** Whether the function is meant to make a value of the struct, or of another instance of its template. */
export function returnsStruct(node: FunctionDeclaration, struct: StructDeclaration, context: Context): boolean {
  const { names } = context;
  const isStruct = (type: Node) => isOwnType(type, struct, context) || isOfStruct(names.meaningOf(type), struct);
  if (node.returnType) return isStruct(node.returnType);
  const values =
    node.body?.kind === 'BlockStatement'
      ? findAll(node.body, 'ReturnStatement', staysInFunction).flatMap(({ value }) => value ?? [])
      : node.body
        ? [node.body]
        : [];
  return values.some((value) => isStruct(value.kind === 'CallExpression' ? value.callee : value));
}

function isOfStruct(meaning: Meaning, struct: StructDeclaration): boolean {
  return 'type' in meaning && meaning.type.kind === 'aggregate' && meaning.type.definition.node === struct;
}

/** Whether `type` is the very struct, with its own template arguments and no qualifier. */
export function isOwnType(type: Node, struct: StructDeclaration, context: Context, depth = 0): boolean {
  const { file, names } = context;
  if (type.kind === 'Typeof')
    return contains(struct, type) && (type.operand === null || type.operand.kind === 'ThisExpression');
  const template = templateOf(struct, context);
  if (type.kind === 'TemplateInstance') {
    const isOwn = names.definitionsOf(type)?.some(({ node }) => node === struct || node === template);
    return Boolean(isOwn) && repeatsParameters(type, template.templateParameters?.items ?? [], context);
  }
  if (type.kind !== 'Identifier') return false;
  const definitions = names.definitionsOf(type) ?? [];
  if (definitions.some(({ node }) => node === struct)) return true;
  const [alias, ...others] = definitions;
  if (!alias || others.length > 0 || alias.file !== file || depth > 8) return false;
  const declaration = alias.node.kind === 'Declarator' ? file.parentOf(alias.node) : alias.node;
  if (declaration?.kind === 'AliasBinding')
    return declaration.attributes.length === 0 && isOwnType(declaration.value, struct, context, depth + 1);
  return (
    declaration?.kind === 'OldAliasDeclaration' &&
    declaration.typeAttributes.length === 0 &&
    isOwnType(declaration.type, struct, context, depth + 1)
  );
}

/** The `template S(T)` that the struct stands for, or else the struct. */
function templateOf(struct: StructDeclaration, { file }: Context) {
  const outer = file.parentOf(file.parentOf(struct)!);
  const isEponymous = outer?.kind === 'TemplateDeclaration' && outer.name.text === struct.name?.text;
  return isEponymous && !struct.templateParameters ? outer : struct;
}

/** Whether the arguments give each parameter the value that it has already. */
function repeatsParameters(
  { arguments: given }: TemplateInstance,
  parameters: readonly TemplateParameter[],
  { file, names }: Context,
): boolean {
  const isUseOf = (parameter: Node) => (node: Node) =>
    node.kind === 'Identifier' && names.definitionsOf(node)?.[0]?.node === parameter;
  const isDeducedBy = ({ specialization }: TemplateParameter, parameter: Node) =>
    specialization !== null && holds(specialization, isUseOf(parameter));
  const spelling = (node: Node) =>
    file
      .tokensIn(node)
      .map((token) => file.textOf(token))
      .join(' ');
  return (
    given.length <= parameters.length &&
    parameters.every((parameter, index) => {
      const argument = given[index];
      if (!argument) return parameters.slice(0, given.length).some((other) => isDeducedBy(other, parameter));
      if (!isDeducedBy(parameter, parameter)) return isUseOf(parameter)(argument);
      // Under `T : T[]`, T is the element, so the argument that leads back here is `T[]`.
      return spelling(argument) === spelling(parameter.specialization!) && holds(argument, isUseOf(parameter));
    })
  );
}
