import path from 'node:path';
import { definePlugin, type Context, type Editor, type OldAliasDeclaration } from 'dmeta';
import { columnsOf, keepAligned, wrapList } from './layout';
import { isFunctionType, keywordOf, obstacle, targetOf } from './target';

export default definePlugin({
  name: 'alias-syntax',
  description: 'Turns `alias T N;` into `alias N = T;`',
  page: path.join(__dirname, 'README.md'),
  words: ['alias'],
  visitor: {
    OldAliasDeclaration(node, context) {
      const keyword = keywordOf(node, context.file);
      const reason = obstacle(node, context.file);
      if (reason) return context.skip(keyword, reason);
      context.rewrite(keyword, 'write the alias with `=`', (edit) => convert(node, context, edit));
    },
  },
});

function convert(node: OldAliasDeclaration, { file }: Context, edit: Editor): void {
  const { declarators, type, typeAttributes } = node;
  const first = declarators[0]!;
  const keyword = keywordOf(node, file);
  // `alias F = extern (C) int(int)` does not compile, but the linkage means the same before `alias`.
  const linkage = typeAttributes.find(({ name }) => name === 'extern');
  if (linkage && isFunctionType(first)) edit.insertBefore(keyword, [linkage, ' ']);

  // The names stay and the type moves, so a list keeps its lines and its comments.
  const { start } = file.tokenAfter(keyword);
  const [comment] = file.commentsIn({ start: type.end, end: first.start });
  const next = comment ?? first;
  const keepsLine = declarators.length > 1 && edit.startsLine(next);
  if (!keepsLine) edit.replace({ start, end: next.start }, start > keyword.end ? '' : ' ');
  else
    edit.remove({
      start: file.commentsIn({ start: keyword.end, end: start }).at(-1)?.end ?? keyword.end,
      end: type.end,
    });

  const { nameWidth, commentGap } = columnsOf(node, file);
  for (const declarator of declarators) {
    const head = `${declarator.name.text.padEnd(declarator === first ? nameWidth : 0)} = `;
    const target = targetOf(node, declarator);
    edit.replace(declarator, [head, declarators.length === 1 ? keepAligned(target, start, head.length, file) : target]);
  }
  const hasWrapped = wrapList(node, keepsLine ? first.start : start, file, edit);
  if (commentGap && !hasWrapped) edit.replace(commentGap, ' '.repeat(commentGap.width));
}
