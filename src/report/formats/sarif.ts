import { pathToFileURL } from 'node:url';
import type { Fix, Message, Span } from '../../messages/message';
import { displayPath, isInside } from '../../messages/paths';
import type { Report } from '../report';
import { rootOf } from './root';
import { textsOf } from './sarif-rules';

const LEVELS: Record<Message['kind'], string> = {
  rewrite: 'warning',
  lint: 'warning',
  skip: 'note',
  dropped: 'error',
  error: 'error',
};

/** SARIF reads braces as placeholders, and `[text](target)` as a link. */
function plain(text: string): { text: string } {
  const braced = text.toWellFormed().replace(/\{(?=\d+\})|(?<=\{\d+)\}/g, '$&$&');
  return { text: /\]\(/.test(braced) ? braced.replace(/[\\[\]]/g, '\\$&') : braced };
}

function regionOf({ line, column, endLine, endColumn }: Span) {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function descriptorOf(id: string, { plugins }: Report) {
  const { short, full, help, page } = textsOf(id, plugins);
  return { id, shortDescription: plain(short), fullDescription: plain(full), help: { ...plain(help), markdown: page } };
}

export function toSarif(report: Report): string {
  const { messages, version } = report;
  const root = rootOf(report);
  const artifact = (file: string) =>
    isInside(root, file)
      ? {
          uri: displayPath(file, root).toWellFormed().split('/').map(encodeURIComponent).join('/'),
          uriBaseId: 'SRCROOT',
        }
      : { uri: pathToFileURL(file).href };
  const locations = ({ path, place }: Message) =>
    path && [{ physicalLocation: { artifactLocation: artifact(path), region: place && regionOf(place) } }];
  const changes = (fix: Fix) =>
    fix.map(({ path, replacements }) => ({
      artifactLocation: artifact(path),
      replacements: replacements.map(({ span, text }) => ({
        deletedRegion: regionOf(span),
        insertedContent: { text: text.toWellFormed() },
      })),
    }));

  const findings = messages.filter(({ kind, place }) => kind !== 'error' || place);
  const faults = messages.filter(({ kind, place }) => kind === 'error' && !place);
  const ruleOf = ({ plugin }: Message) => plugin ?? 'dmeta';
  const rules = [...new Set(findings.map(ruleOf))];
  const run = {
    tool: { driver: { name: 'dmeta', version, rules: rules.map((id) => descriptorOf(id, report)) } },
    originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(`${root}/`).href } },
    columnKind: 'unicodeCodePoints',
    invocations: [
      {
        executionSuccessful: !messages.some(({ kind }) => kind === 'error'),
        toolExecutionNotifications: faults.map((message) => ({
          level: 'error',
          message: plain(message.text),
          locations: locations(message),
        })),
      },
    ],
    results: findings.map((message) => ({
      ruleId: ruleOf(message),
      ruleIndex: rules.indexOf(ruleOf(message)),
      level: LEVELS[message.kind],
      message: plain(message.help ? `${message.text}\n${message.help}` : message.text),
      locations: locations(message),
      fixes: message.fix && [{ description: plain(message.text), artifactChanges: changes(message.fix) }],
    })),
  };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, null, 2)}\n`;
}
