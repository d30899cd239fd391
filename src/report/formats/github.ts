import type { Message } from '../../messages/message';
import { displayPath } from '../../messages/paths';
import type { Report } from '../report';
import { printable } from '../text';
import { rootOf } from './root';

const LEVELS: Record<Message['kind'], string> = {
  rewrite: 'warning',
  lint: 'warning',
  skip: 'notice',
  dropped: 'error',
  error: 'error',
};

/** The runner ends a command at a line break, and a property at `,` or `:`. It also reads `##[` anywhere as a command. */
function escape(text: string, special: RegExp): string {
  return printable(text.replaceAll('\r', '')).replace(special, encodeURIComponent).replaceAll('##[', '## [');
}

/** Workflow commands, which GitHub Actions shows as annotations. */
export function toGithub(report: Report): string {
  const root = rootOf(report);
  const lines = report.messages.map(({ kind, text, path, place, plugin, help }) => {
    // Columns count only for an annotation within one line.
    const columns = place?.line === place?.endLine ? { col: place?.column, endColumn: place?.endColumn } : {};
    const properties = {
      title: plugin ? `dmeta (${plugin})` : 'dmeta',
      file: path && displayPath(path, root),
      line: place?.line,
      endLine: place?.endLine,
      ...columns,
    };
    const list = Object.entries(properties).flatMap(([key, value]) =>
      value === undefined ? [] : `${key}=${escape(String(value), /[%\n:,]/g)}`,
    );
    return `::${LEVELS[kind]} ${list.join(',')}::${escape(help ? `${text}\n${help}` : text, /[%\n]/g)}\n`;
  });
  return lines.join('');
}
