import path from 'node:path';
import { definePlugin, type Context, type FunctionParts } from 'dmeta';

export default definePlugin({
  name: 'body-to-do',
  description: 'Replaces the `body` keyword with `do`',
  page: path.join(__dirname, 'README.md'),
  words: ['body'],
  visitor: {
    FunctionDeclaration: replaceKeyword,
    FunctionLiteral: replaceKeyword,
    Constructor: replaceKeyword,
    Postblit: replaceKeyword,
    Destructor: replaceKeyword,
    Allocator: replaceKeyword,
  },
});

function replaceKeyword({ bodyKeyword }: Pick<FunctionParts, 'bodyKeyword'>, context: Context): void {
  if (bodyKeyword?.text !== 'body') return;
  context.rewrite(bodyKeyword, 'replace `body` with `do`', (edit) => edit.replace(bodyKeyword, 'do'));
}
