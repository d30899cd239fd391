import path from 'node:path';
import { definePlugin, type CustomNode } from 'dmeta';

/** The `in` of `foreach (x in xs)`. A node's kind starts with its plugin's name. */
type Separator = CustomNode<'foreach-in/Separator'>;

export default definePlugin<object, Separator>({
  name: 'foreach-in',
  description: 'Lowers `foreach (x in xs)` to `foreach (x; xs)`',
  page: path.join(__dirname, 'README.md'),
  // A file without this word is not visited.
  words: ['foreach'],

  // The parser calls this when it finds `in` where a loop's `;` is due. Valid D never has one there.
  syntax: {
    foreachSeparator: {
      in: (parser): Separator => ({ kind: 'foreach-in/Separator', start: parser.start, end: parser.expect('in').end }),
    },
  },

  // The edit is as small as it can be, so other plugins can rewrite the rest of the loop in the same round.
  visitor: {
    'foreach-in/Separator'(separator, context) {
      const lastVariable = context.file.tokenBefore(separator)!;
      context.rewrite(separator, 'replace `in` with `;`', (edit) => {
        if (edit.startsLine(separator)) edit.replace(separator, ';');
        else edit.replace({ start: lastVariable.end, end: separator.end }, ';');
      });
    },
  },
});
