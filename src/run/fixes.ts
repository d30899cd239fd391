import type { FileChange } from '../files/write';
import { spanOf, type Fix } from '../messages/message';
import type { SupportModule } from '../rewrite/plugin';
import type { Finding } from '../rewrite/round';
import { Lines } from '../syntax/lines';
import type { SourceFile } from '../syntax/source-file';

/** One rewrite as replacements that another tool can apply, with the support modules that it needs. */
export function fixOf(
  file: SourceFile,
  changes: NonNullable<Finding['changes']>,
  changeFor: (module: SupportModule) => FileChange | undefined,
): Fix {
  const support = [...new Set(changes.supportModules)]
    .flatMap((module) => changeFor(module) ?? [])
    .map(({ path, before, after }) => {
      const old = before?.toString() ?? '';
      return {
        path,
        replacements: [{ span: spanOf(new Lines(old), { start: 0, end: old.length }), text: after.toString() }],
      };
    });
  return [
    {
      path: file.path,
      replacements: changes.edits.map((edit) => ({ span: spanOf(file.lines, edit), text: edit.text })),
    },
    ...support,
  ];
}
