import path from 'node:path';
import { definePlugin, type Context, type Definition, type Names, type Type } from 'dmeta';

const WORDS = ['let', 'var'];

export default definePlugin({
  name: 'let',
  description: 'Lowers `let x = e;` and `var x = e;` to `auto x = e;`',
  page: path.join(__dirname, 'README.md'),
  words: WORDS,
  // D's grammar already reads `let x = e;`, as a variable of a type called `let`.
  syntax: {},
  visitor: {
    VariableDeclaration({ type, declarators }, context) {
      if (declarators.every(({ initializer }) => initializer)) lower(type, context);
    },
    ConditionVariable: ({ type }, context) => lower(type, context),
  },
});

function lower(type: Type | null, context: Context): void {
  if (type?.kind !== 'Identifier' || !WORDS.includes(type.text)) return;
  const definitions = context.names.lookup(type.text, type);
  if (!definitions)
    return context.skip(type, `an import or a mixin that is out of sight could declare a type \`${type.text}\``);
  if (definitions.some((definition) => mayBeType(definition, context.names))) return;
  context.rewrite(type, `replace \`${type.text}\` with \`auto\``, (edit) => edit.replace(type, 'auto'));
}

function mayBeType(definition: Definition, names: Names): boolean {
  const { kind } = names.meaningOfDefinition(definition);
  return kind !== 'value' && kind !== 'module' && definition.node.kind !== 'FunctionDeclaration';
}
