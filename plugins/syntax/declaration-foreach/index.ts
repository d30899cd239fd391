import path from 'node:path';
import { definePlugin, type ForeachHead, type Parser, type StaticForeachDeclaration } from 'dmeta';

export default definePlugin({
  name: 'declaration-foreach',
  description: 'Lowers a `foreach` among declarations to `static foreach`',
  page: path.join(__dirname, 'README.md'),
  words: ['foreach'],
  syntax: {
    declaration: { foreach: parseLoop, foreach_reverse: parseLoop },
  },
  visitor: {
    StaticForeachDeclaration({ start, keyword, variables }, context) {
      if (start !== keyword.start) return;
      const { file } = context;
      const last = variables.at(-1)!;
      const next = file.tokenAfter(last);
      context.rewrite(keyword, 'make it a `static foreach`', (edit) => {
        edit.insertBefore(keyword, 'static ');
        if (next.kind === ')') edit.replace({ start: next.start, end: file.tokenAfter(next).end }, '; ');
      });
    },
  },
});

/** The node is D's own, so that names resolve through it and other plugins know it. It only lacks its `static`. */
function parseLoop(parser: Parser): StaticForeachDeclaration {
  const keyword = parser.keyword<'foreach' | 'foreach_reverse'>();
  const header = parser.holdsForeachHeader(0) === 'no' ? parseSplitHeader(parser) : parser.foreachHeader();
  const body = parser.declaration();
  return {
    kind: 'StaticForeachDeclaration',
    start: keyword.start,
    attributes: [],
    keyword,
    ...header,
    body,
    end: parser.end,
  };
}

/** `(variables)(aggregate)` */
function parseSplitHeader(parser: Parser): Omit<ForeachHead, 'keyword'> {
  parser.expect('(');
  const variables = parser.separated(() => parser.foreachVariable());
  parser.expect(')');
  parser.expect('(');
  const aggregate = parser.foreachAggregate();
  parser.expect(')');
  return { variables, separator: null, aggregate };
}
