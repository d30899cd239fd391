// Rewrites `new S(…)` for a struct whose constructors are desugared.
import { code, findAll, hasAttribute, type Context, type NewExpression, type Node, type SourceFile } from 'dmeta';
import { METHOD } from './desugar';
import { obstacleTo } from './obstacles';
import { structAt, type Options, type Struct } from './struct';

const KEEP_POINTER = [
  'Declarator',
  'AssignExpression',
  'ReturnStatement',
  'ExpressionStatement',
  'CallExpression',
  'NewExpression',
  'ArrayLiteral',
];

/** `new S(x)` doesn't call `opCall`. A one-element array puts the value on the heap, also in `@safe` code. */
export function visitNew(node: NewExpression, context: Context<Options>): void {
  if (!maySeeDesugared(context) || isSurelyNoStruct(node, context)) return;
  const meaning = (context.options.all ? context.names : context.names.withoutStandardLibrary).meaningOf(node.type);
  const definition = meaning.kind === 'type' && meaning.type.kind === 'aggregate' ? meaning.type.definition : undefined;
  if (!definition || node.placement || !isDesugared(definition, context)) return;
  context.rewrite(node, 'allocate the result of `opCall`', (edit) => {
    const parent = context.file.parentOf(node)!;
    // Where the pointer is dereferenced at once, the compiler folds `*&[value][0]` to a temporary. A call prevents that.
    const isCallee = 'callee' in parent && parent.callee === node;
    const mayFold = isCallee || !KEEP_POINTER.includes(parent.kind);
    const isStatement = parent.kind === 'ExpressionStatement';
    edit.replace(
      { start: node.start, end: node.type.start },
      `${isStatement ? 'cast(void) ' : mayFold ? '(pointer => pointer)(' : ''}&[`,
    );
    edit.insertAfter(node, code`${node.arguments ? '' : '()'}][0]${mayFold ? ')' : ''}`);
  });
}

/** Whether the struct is desugared in this run, or was in an earlier one. */
function isDesugared({ file, node }: Pick<Struct, 'file'> & { node: Node }, context: Context<Options>): boolean {
  if (node.kind !== 'StructDeclaration' && node.kind !== 'UnionDeclaration') return false;
  const struct = structAt(file, node, context.names);
  if (struct)
    return struct.isRejected || (context.options.all && isInRun(struct, context) && !obstacleTo(struct, context));
  const hasMethod = findAll(node, 'FunctionDeclaration').some(({ name }) =>
    new RegExp(`^${METHOD}\\d*$`).test(name.text),
  );
  return hasMethod && findAll(node, 'Allocator').some((allocator) => hasAttribute(allocator, '@disable'));
}

function isInRun(struct: Struct, context: Context): boolean {
  return [...context.filesWith(struct.name)].some(({ file }) => file.moduleName === struct.file.moduleName);
}

/** What is thrown is a class. Ruling these out spares loading the file's imports. */
function isSurelyNoStruct(node: NewExpression, { file }: Context): boolean {
  return (
    node.type.kind === 'AnonymousClass' ||
    (node.type.kind === 'ArrayType' && !node.arguments) ||
    file.tokenBefore(node)?.kind === 'throw'
  );
}

const verdicts = new WeakMap<Context, boolean>();

/**
 * Whether the file can name a desugared struct at all. One of its own shows by `@disable new()` once it has been
 * desugared, a round later. Any other comes from a module of the user's, since Phobos is valid D.
 */
function maySeeDesugared(context: Context<Options>): boolean {
  const { file, options } = context;
  if (!verdicts.has(context)) {
    const isOwn = (module: string) => !/^(std|core|etc|ldc|gcc)\./.test(module);
    verdicts.set(context, options.all || importedModules(file).some(isOwn) || /@disable\s+new\b/.test(file.text));
  }
  return verdicts.get(context)!;
}

/** Read from the tokens, since a walk would have every function's body parsed again. */
function importedModules(file: SourceFile): string[] {
  return [...file.text.matchAll(/\bimport\b/g)].flatMap(({ index }) => {
    let token = file.tokenAfter({ start: index, end: index });
    if (token.start !== index || token.kind !== 'import') return [];
    let list = '';
    while (['Identifier', '.', ',', '='].includes((token = file.tokenAfter(token)).kind)) list += file.textOf(token);
    return list === '' ? [] : list.split(',').map((item) => item.replace(/^.*=/, ''));
  });
}
