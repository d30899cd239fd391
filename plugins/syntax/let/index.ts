import path from 'node:path';
import {
  code,
  definePlugin,
  findAll,
  type Context,
  type Definition,
  type Identifier,
  type Names,
  type Node,
  type SourceFile,
  type VariableDeclaration,
} from 'dmeta';

const WORDS = ['let', 'var'];

export default definePlugin({
  name: 'let',
  description: 'Lowers `let x = e;` and `var x = e;` to `auto x = e;`',
  page: path.join(__dirname, 'README.md'),
  words: WORDS,
  // D's grammar already reads `let x = e;`, as a variable of a type called `let`.
  syntax: {},
  visitor: {
    VariableDeclaration(declaration, context) {
      const { type, declarators } = declaration;
      if (!isWord(type) || !declarators.every(({ initializer }) => initializer)) return;
      if (isInDoubt(type, context)) letCompilerChoose(declaration, type, context);
      else lower(type, context);
    },
    ConditionVariable({ type }, context) {
      if (!isWord(type)) return;
      if (!isInDoubt(type, context)) return lower(type, context);
      context.error(
        type,
        `an import or a mixin that is out of sight could declare a type \`${type.text}\``,
        'write `auto` here, or bring the import into sight with `importPaths`',
      );
    },
  },
});

function isWord(type: Node | null): type is Identifier {
  return type?.kind === 'Identifier' && WORDS.includes(type.text);
}

function lower(type: Identifier, context: Context): void {
  const definitions = context.names.lookup(type.text, type);
  if (!definitions) return context.skip(type, `this file uses \`${type.text}\` as a type, which is out of sight`);
  if (definitions.some((definition) => mayBeType(definition, context.names))) return;
  context.rewrite(type, `replace \`${type.text}\` with \`auto\``, (edit) => edit.replace(type, 'auto'));
}

/** Whether a type of that name could be out of sight, and nothing in the file shows that there is one. */
function isInDoubt(type: Identifier, { file, names }: Context): boolean {
  const isUnknown = (use: Identifier) => use.text === type.text && !names.lookup(use.text, use);
  if (!isUnknown(type)) return false;
  if (!typeUses.has(file))
    typeUses.set(
      file,
      findAll(file.tree, 'Identifier').filter((use) => isWord(use) && isOnlyType(use, file)),
    );
  return !typeUses.get(file)!.some(isUnknown);
}

const typeUses = new WeakMap<SourceFile, Identifier[]>();

/** Whether the word stands where it could not mean `auto`. */
function isOnlyType(use: Node, file: SourceFile): boolean {
  const parent = file.parentOf(use)!;
  if (parent.kind === 'VariableDeclaration') return parent.declarators.some(({ initializer }) => !initializer);
  return (parent.kind === 'Parameter' && parent.type === use) || ('returnType' in parent && parent.returnType === use);
}

/** Only the compiler knows whether there is such a type. */
function letCompilerChoose(declaration: VariableDeclaration, type: Identifier, context: Context): void {
  const { file } = context;
  const test = `static if (is(${type.text})) `;
  const parent = file.parentOf(declaration)!;
  const condition =
    'then' in parent && parent.then === declaration ? { start: parent.start, end: declaration.start } : undefined;
  // The layout may have changed since an earlier run wrote the test.
  if (condition && file.textOf(condition).replace(/\s/g, '').endsWith(test.replace(/\s/g, ''))) return;
  context.rewrite(type, `make \`${type.text}\` mean \`auto\` unless it is a type`, (edit) => {
    const [before, after] = [
      { start: declaration.start, end: type.start },
      { start: type.end, end: declaration.end },
    ];
    edit.insertBefore(declaration, test);
    edit.insertAfter(declaration, code` else ${before}auto${after}`);
  });
}

function mayBeType(definition: Definition, names: Names): boolean {
  const { kind } = names.meaningOfDefinition(definition);
  return kind !== 'value' && kind !== 'module' && definition.node.kind !== 'FunctionDeclaration';
}
