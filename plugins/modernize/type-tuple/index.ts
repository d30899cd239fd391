import path from 'node:path';
import { definePlugin, type Context } from 'dmeta';
import { convertImports } from './imports';
import { NEW_MODULE, type Use } from './mentions';
import { planFor } from './plan';

export default definePlugin({
  name: 'type-tuple',
  description: 'Turns `TypeTuple` and `std.typetuple` into `AliasSeq` and `std.meta`',
  page: path.join(__dirname, 'README.md'),
  words: ['TypeTuple', 'typetuple'],
  visitor: {
    Module(_, context) {
      const plan = planFor(context);
      const { imports, relays, qualifiers } = plan.mentions;
      const [first] = [...imports, ...relays];
      // The imports wait for a round in which no other use needs them.
      if (!first || plan.reimported.length > 0) return;
      if (plan.obstacle) return context.skip(first, plan.obstacle);
      context.rewrite(first, 'use `std.meta` and `AliasSeq`', (edit) => {
        convertImports(plan, edit);
        for (const { member } of imports.length > 0 ? qualifiers : []) edit.replace(member, 'meta');
        for (const site of plan.renamed) {
          const { text, start } = site.kind === 'MemberExpression' ? site.member : site;
          for (const { index, 0: word } of text.matchAll(/\bTypeTuple\b/g)) {
            edit.replace({ start: start + index, end: start + index + word.length }, 'AliasSeq');
          }
        }
      });
    },
    Identifier(node, context) {
      if (node.text === 'TypeTuple') reimport(node, context);
    },
    MemberExpression(node, context) {
      if (node.member.text === 'TypeTuple') reimport(node, context);
    },
  },
});

function reimport(use: Use, context: Context): void {
  const { doubtful, reimported } = planFor(context);
  if (doubtful.includes(use)) context.skip(use, 'this may not be the `TypeTuple` of `std.typetuple`');
  if (!reimported.includes(use)) return;
  context.rewrite(use, 'use `AliasSeq`', (edit) => edit.replace(use, edit.importName(NEW_MODULE, 'AliasSeq')));
}
