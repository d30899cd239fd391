// Finds the declarations that a callee may mean.
import { contains, findAll, type Context, type Definition, type Node, type SourceFile } from 'dmeta';

export interface Declarations {
  readonly definitions: readonly Definition[];
  /** Whether they only have the right name, since lookup can't tell what the callee means. */
  readonly areGuessed: boolean;
}

export function declarationsOf(callee: Node, context: Context): Declarations {
  const name = callee.kind === 'TemplateInstance' ? callee.template : callee;
  const found = context.names.definitionsOf(name);
  return { definitions: found ?? (isDispatched(name, context) ? [] : namesakesOf(name, context)), areGuessed: !found };
}

/** What `opDispatch` takes has nothing to do with other declarations of the name. */
function isDispatched(name: Node, { names }: Context): boolean {
  const object = name.kind === 'MemberExpression' && name.object ? names.valueOf(name.object) : undefined;
  const type = object && 'type' in object ? object.type : undefined;
  return type?.kind === 'aggregate' && Boolean(names.membersOf(type.definition, 'opDispatch')?.length);
}

/** What has that name in this file or at its module's level, or else in the files of the run that it imports. */
function namesakesOf(name: Node, context: Context): Definition[] {
  const { file, names } = context;
  const text = name.kind === 'MemberExpression' ? name.member.text : name.kind === 'Identifier' ? name.text : undefined;
  if (text === undefined) return [];
  const visible = names.lookup(text, name) ?? names.lookup(text, file.tree.members[0]!) ?? [];
  const near = [...visible, ...declaredIn(file, text, name)];
  if (near.length > 0) return near;
  const imported = findAll(file.tree, 'Import').map(({ module }) => module.text);
  return [...context.filesWith(text)].flatMap((other) =>
    imported.includes(other.file.moduleName) ? declaredIn(other.file, text) : [],
  );
}

/** Functions, methods and templates. A nested function counts only for a `site` in its block. */
function declaredIn(file: SourceFile, name: string, site?: Node): Definition[] {
  const isNamesake = (node: Node) => node.kind === 'TemplateDeclaration' && node.name.text === name;
  return [...findAll(file.tree, 'FunctionDeclaration'), ...findAll(file.tree, 'TemplateDeclaration')]
    .filter((node) => {
      if (node.name.text !== name || [...file.ancestorsOf(node)].some(isNamesake)) return false;
      const parent = file.parentOf(node)!;
      return parent.kind !== 'BlockStatement' || (site !== undefined && contains(parent, site));
    })
    .map((node) => ({ name, node, file, attributes: [], isConditional: false }));
}
