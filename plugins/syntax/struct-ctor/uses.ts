import { find, hasAttribute, isFunction, type Context, type Node, type SourceFile } from 'dmeta';
import { type Struct } from './struct';

/** A use, anywhere in the run, that works only with real constructors. */
export function useThatNeedsConstructor(struct: Struct, context: Context): string | undefined {
  const hasAliasThis = context.names.membersOf(struct, 'alias this')?.length !== 0;
  for (const { file, names } of context.filesWith(struct.name)) {
    const isStruct = (node: Node) => {
      const meaning = names.meaningOf(node);
      if (!('type' in meaning) || meaning.type.kind !== 'aggregate') return false;
      const { definition } = meaning.type;
      return definition.name === struct.name && definition.file.moduleName === struct.file.moduleName && meaning.type;
    };
    const use = find(file.tree, (node) => {
      if (node.kind === 'MemberExpression')
        return node.member.text === '__ctor' && node.object !== null && isStruct(node.object) !== false;
      // The new `opCall` would take a call that reaches `alias this` now.
      if (
        node.kind === 'CallExpression' &&
        hasAliasThis &&
        node.callee.kind !== 'ThisExpression' &&
        names.meaningOf(node.callee).kind === 'value'
      ) {
        return isStruct(node.callee) !== false;
      }
      // Only `new` can give a static variable a pointer to a struct.
      if (node.kind === 'NewExpression' && isInStaticInitializer(node, file) && isStruct(node.type)) return true;
      const built =
        node.kind === 'CallExpression' ? node.callee : node.kind === 'NewExpression' ? node.type : undefined;
      const type =
        built && built.kind !== 'ThisExpression' && file.textOf(built).includes(struct.name) && isStruct(built);
      return Boolean(type && type.qualifiers.length > 0);
    });
    if (use) return `\`${file.textOf(use).split('\n')[0]}\` in module ${file.moduleName} needs a real constructor`;
  }
  return undefined;
}

function isInStaticInitializer(node: Node, file: SourceFile): boolean {
  const ancestors = [...file.ancestorsOf(node)];
  const isStatic = (outer: Node) =>
    outer.kind === 'VariableDeclaration' && ['static', '__gshared'].some((name) => hasAttribute(outer, name));
  return !ancestors.some(isFunction) || ancestors.some(isStatic);
}
