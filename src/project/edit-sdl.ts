// Adds a plan's lines to the text of a dub.sdl, in its own layout.
import type { Edit } from '../rewrite/edit';
import type { Additions, LoweringPlan } from './lowering-plan';
import { parseSdl, type Tag } from './sdl';

export function sdlEdits(text: string, plan: LoweringPlan): Edit[] {
  const tags = parseSdl(text);
  const sections = tags.filter(({ name }) => name === 'configuration');
  const sectionNamed = (name?: string) => sections.find(({ values }) => values[0] === name);
  const eol = /\r?\n/.exec(text)?.[0] ?? '\n';
  const indentAt = (offset: number) => /(?<=\n)[ \t]*$/.exec(text.slice(0, offset))?.[0];
  const unit = tags.flatMap(({ children }) => children.map(({ start }) => indentAt(start))).find(Boolean) ?? '    ';
  const block = (lines: readonly string[], indent: string) => lines.map((line) => indent + line + eol).join('');
  const insert = (start: number, added: string): Edit => ({ start, end: start, text: added });
  const importsFor = ({ name, values }: Tag) =>
    name === 'importPaths'
      ? plan
          .loweredImports(values)
          .map((folder) => ` ${quoted(folder)}`)
          .join('')
      : '';
  const isReplaced = ({ name }: Tag, additions: Additions) => typeof additions[name] === 'string';

  const edits = [...tags, ...sections.flatMap(({ children }) => children)]
    .filter(importsFor)
    .map((tag) => insert(tag.start + tag.name.length, importsFor(tag)));
  const appended = linesOf(plan.top);
  for (const { name, additions, copyOf } of plan.configurations) {
    const section = sectionNamed(name);
    if (!section) {
      const copied = (sectionNamed(copyOf)?.children ?? [])
        .filter((tag) => !isReplaced(tag, additions))
        .map((tag) => tag.name + importsFor(tag) + text.slice(tag.start + tag.name.length, tag.end));
      appended.push(`configuration "${name}" {`, ...[...copied, ...linesOf(additions)].map((line) => unit + line), '}');
      continue;
    }
    const replaced = section.children.filter((tag) => isReplaced(tag, additions));
    for (const { name: key, start, end, values } of replaced)
      if (values[0] !== additions[key]) edits.push({ start, end, text: linesOf({ [key]: additions[key]! })[0]! });
    const rest = Object.entries(additions).filter(([key]) => !replaced.some((tag) => tag.name === key));
    const outer = indentAt(section.start) ?? '';
    const inner = (section.children[0] && indentAt(section.children[0].start)) ?? outer + unit;
    const lines = block(linesOf(Object.fromEntries(rest)), inner);
    const brace = section.end - 1;
    const beforeBrace = indentAt(brace);
    if (text[brace] !== '}') edits.push(insert(section.end, ` {${eol}${lines}${outer}}`));
    else if (beforeBrace === undefined) edits.push(insert(brace, eol + lines + outer));
    else edits.push(insert(brace - beforeBrace.length, lines));
  }
  if (appended.length > 0) edits.push(insert(text.length, (/[^\n]$/.test(text) ? eol : '') + block(appended, '')));
  return edits;
}

function linesOf(additions: Additions): string[] {
  return Object.entries(additions).map(([key, values]) => [key, ...[values].flat().map(quoted)].join(' '));
}

function quoted(value: string): string {
  return value.includes('"') && !value.includes('`') ? `\`${value}\`` : JSON.stringify(value);
}
