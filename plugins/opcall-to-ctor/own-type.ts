import { contains, type Context, type Node, type StructDeclaration } from 'dmeta';

/** Whether `type` is the very struct, with its own template arguments and no qualifier. */
export function isOwnType(type: Node, struct: StructDeclaration, context: Context, depth = 0): boolean {
  const { file, names } = context;
  if (type.kind === 'Typeof') return type.operand === null || type.operand.kind === 'ThisExpression';
  if (type.kind !== 'Identifier' && type.kind !== 'TemplateInstance') return false;
  const definitions = names.definitionsOf(type) ?? [];
  if (definitions.some(({ node }) => node === struct)) {
    if (type.kind === 'Identifier') return true;
    const parameters = struct.templateParameters?.items ?? [];
    const isParameter = (argument: Node, index: number) =>
      names.definitionsOf(argument)?.[0]?.node === parameters[index] && argument.kind === 'Identifier';
    return type.arguments.length === parameters.length && type.arguments.every(isParameter);
  }
  const [alias, ...others] = definitions;
  if (
    !alias ||
    others.length > 0 ||
    alias.file !== file ||
    !contains(struct, alias.node) ||
    type.kind !== 'Identifier' ||
    depth > 8
  )
    return false;
  const declaration = alias.node.kind === 'Declarator' ? file.parentOf(alias.node) : alias.node;
  if (declaration?.kind === 'AliasBinding')
    return declaration.attributes.length === 0 && isOwnType(declaration.value, struct, context, depth + 1);
  return (
    declaration?.kind === 'OldAliasDeclaration' &&
    declaration.typeAttributes.length === 0 &&
    isOwnType(declaration.type, struct, context, depth + 1)
  );
}
