import type { Report } from '../report';
import { displayPath } from '../../messages/paths';

/** docs/ci.md describes this shape. Keys may be added to it, but none changes. */
export function toJson({ messages, changedPaths, fileCount, cwd }: Report): string {
  const body = {
    version: 1,
    fileCount,
    changedFiles: changedPaths.map((file) => displayPath(file, cwd)),
    messages: messages.map(({ kind, text, path, place, plugin, help, output }) => ({
      kind,
      plugin,
      path: path && displayPath(path, cwd),
      line: place?.line,
      column: place?.column,
      endLine: place?.endLine,
      endColumn: place?.endColumn,
      message: text.toWellFormed(),
      help,
      output,
    })),
  };
  return `${JSON.stringify(body, null, 2)}\n`;
}
