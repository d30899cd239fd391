// For a new key, `table[key] = value` calls a constructor, and `opAssign` only for an old one. No `opCall` is tried.
import { find, type Context, type Definition, type Meaning, type Node } from 'dmeta';
import { type Obstacle } from './obstacles';
import { mayTakeOneArgument, parametersOf, type Struct } from './struct';

/** Such an assignment, anywhere in the run. */
export function insertionThatConstructs(struct: Struct, context: Context): Obstacle | undefined {
  const isStruct = (meaning: Meaning) =>
    'type' in meaning &&
    meaning.type.kind === 'aggregate' &&
    meaning.type.definition.name === struct.name &&
    meaning.type.definition.file.moduleName === struct.file.moduleName;
  const takesAnotherType = ({ file, node }: Definition) => {
    const type = node.kind === 'FunctionDeclaration' ? parametersOf(node)[0]?.type : undefined;
    return !type || !isStruct(context.names.meaningOf(type, file));
  };
  const converts = context.names.membersOf(struct, 'opAssign')?.some(takesAnotherType) ?? true;
  if (!converts || !struct.constructors.some(mayTakeOneArgument)) return undefined;

  // A file can fill the table without naming the struct.
  for (const { file, names } of context.filesWith('[')) {
    const inserts = (node: Node) => {
      if (node.kind !== 'AssignExpression' || node.operator !== '=' || node.left.kind !== 'IndexExpression')
        return false;
      const table = names.valueOf(node.left.object);
      const isTable = table.kind === 'value' && table.type.kind === 'associativeArray';
      return isTable && isStruct(names.valueOf(node.left)) && !isStruct(names.valueOf(node.right));
    };
    const use = find(file.tree, inserts);
    if (!use) continue;
    return {
      site: file === context.file && file === struct.file ? use : struct.node.name!,
      reason: `for a new key, \`${file.textOf(use).split('\n')[0]}\` in module ${file.moduleName} needs a real constructor`,
      help: `assign a whole value: \`table[key] = ${struct.name}(…)\``,
    };
  }
  return undefined;
}
