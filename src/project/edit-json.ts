// Adds a plan's settings to the text of a dub.json, in its own layout.
import type { Node } from 'jsonc-parser';
import type { Edit } from '../rewrite/edit';
import { asObject, asStrings } from './json';
import type { Additions, ConfigurationPlan, LoweringPlan } from './lowering-plan';

const IMPORT_PATHS = /^importPaths(-|$)/;

export function jsonEdits(text: string, plan: LoweringPlan): Edit[] {
  const { parseTree, getNodeValue, findNodeAtLocation } = require('jsonc-parser') as typeof import('jsonc-parser');
  const root = parseTree(text, [], { allowTrailingComma: true })!;
  const valueAt = (object: Node, key: string) => findNodeAtLocation(object, [key]);
  const list = valueAt(root, 'configurations');
  const sections = list?.children ?? [];
  const sectionNamed = (name?: string) => sections.find((node) => valueAt(node, 'name')?.value === name);
  const editor = new JsonEditor(text, root);

  for (const property of [root, ...sections].flatMap(({ children = [] }) => children)) {
    const [key, value] = property.children ?? [];
    if (value && IMPORT_PATHS.test(String(key!.value)))
      editor.prepend(value, plan.loweredImports(asStrings(getNodeValue(value))));
  }
  const addTo = (object: Node, additions: Readonly<Record<string, unknown>>) => {
    const members = Object.entries(additions).flatMap(([key, value]) => {
      const present = valueAt(object, key);
      if (!present) return `"${key}": ${editor.print(value)}`;
      if (Array.isArray(value)) editor.append(present, value.map(editor.print));
      else editor.replace(present, value);
      return [];
    });
    editor.append(object, members);
  };
  const create = ({ name, additions, copyOf }: ConfigurationPlan) => {
    const source = copyOf === undefined ? undefined : sectionNamed(copyOf);
    const settings: Record<string, unknown> = { ...asObject(source && getNodeValue(source)), name };
    for (const key of Object.keys(settings).filter((one) => IMPORT_PATHS.test(one)))
      settings[key] = [...plan.loweredImports(asStrings(settings[key])), ...asStrings(settings[key])];
    return merged(settings, additions);
  };

  const created = plan.configurations.flatMap((each) => {
    const section = sectionNamed(each.name);
    if (section) addTo(section, each.additions);
    return section ? [] : create(each);
  });
  addTo(root, { ...plan.top, configurations: created });
  return editor.edits;
}

function merged(settings: Record<string, unknown>, additions: Additions): Record<string, unknown> {
  for (const [key, value] of Object.entries(additions))
    settings[key] = typeof value === 'string' ? value : [...asStrings(settings[key]), ...value];
  return settings;
}

class JsonEditor {
  readonly edits: Edit[] = [];
  private readonly eol: string;
  private readonly unit: string;

  constructor(
    private readonly text: string,
    root: Node,
  ) {
    this.eol = /\r?\n/.exec(text)?.[0] ?? '\n';
    this.unit = (root.children?.[0] && this.indentOf(root.children[0])) || '    ';
  }

  /** A list of strings stays on one line. */
  readonly print = (value: unknown): string => {
    if (typeof value !== 'object' || value === null) return JSON.stringify(value);
    const lines = (items: string[]) => `\n${items.join(',\n').replace(/^/gm, this.unit)}\n`;
    if (!Array.isArray(value))
      return `{${lines(Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${this.print(item)}`))}}`;
    const items = value.map(this.print);
    return `[${value.every((item) => typeof item === 'string') ? items.join(', ') : lines(items)}]`;
  };

  replace({ offset, length }: Node, value: unknown): void {
    this.edits.push({ start: offset, end: offset + length, text: this.print(value) });
  }

  prepend(list: Node, values: readonly string[]): void {
    const first = list.children?.[0];
    if (first) this.insert(first.offset, values.map((value) => this.print(value) + this.commaBefore(first)).join(''));
  }

  /** Adds items to a list or members to an object, on lines of their own if the last one has its own. */
  append(parent: Node, items: readonly string[]): void {
    const last = parent.children?.at(-1);
    const indent = last && this.indentOf(last);
    const laidOut = items.map((item) =>
      indent === undefined ? item.replace(/\n[ \t]*/g, ' ') : item.replaceAll('\n', this.eol + indent),
    );
    if (last) this.insert(last.offset + last.length, laidOut.map((item) => this.commaBefore(last) + item).join(''));
    else this.insert(parent.offset + 1, laidOut.join(', '));
  }

  private insert(start: number, text: string): void {
    if (text) this.edits.push({ start, end: start, text });
  }

  private commaBefore(node: Node): string {
    const indent = this.indentOf(node);
    return indent === undefined ? ', ' : `,${this.eol}${indent}`;
  }

  private indentOf({ offset }: Node): string | undefined {
    return /(?<=\n)[ \t]*$/.exec(this.text.slice(0, offset))?.[0];
  }
}
