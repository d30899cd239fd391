import path from 'node:path';
import { definePlugin, type MemberExpression } from 'dmeta';

export default definePlugin({
  name: 'dollar-length',
  description: 'Lowers `items$` to `items.length`',
  page: path.join(__dirname, 'README.md'),
  words: ['$'],
  syntax: {
    postfix: {
      // The node is D's own, with `$` as the spelling of its member, so other plugins treat it as they do `.length`.
      $(parser, object): MemberExpression | undefined {
        // `a[i $]` more likely lacks its `..`, so it stays a syntax error.
        if (parser.start !== object.end) return undefined;
        const { start, end } = parser.expect('$');
        const member = { kind: 'Name', start, text: 'length', end } as const;
        return { kind: 'MemberExpression', start: object.start, object, member, end };
      },
    },
  },
  visitor: {
    MemberExpression({ object, member }, context) {
      const { file } = context;
      if (file.textOf(member) !== '$') return;
      // In `new List.length`, the member would be part of the type.
      const isNew = object?.kind === 'NewExpression';
      const touchesWord = /\w/.test(file.text.charAt(member.end));
      context.rewrite(member, 'replace `$` with `.length`', (edit) => {
        if (isNew) edit.insertBefore(object, '(');
        edit.replace(member, `${isNew ? ')' : ''}.length${touchesWord ? ' ' : ''}`);
      });
    },
  },
});
