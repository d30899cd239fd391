import path from 'node:path';
import {
  definePlugin,
  type CallExpression,
  type Context,
  type MemberExpression,
  type Node,
  type SupportModule,
} from 'dmeta';
import { isInCompileCheck } from '../compile-checks';

const MEMBERS = ['size', 'toString', 'opApply'];
const ARRAYS = ['slice', 'staticArray', 'associativeArray'];

const SUPPORT: SupportModule = { name: 'arrays', path: path.join(__dirname, 'arrays.d'), version: 1 };

export default definePlugin({
  name: 'array-members',
  description: 'Gives built-in arrays the members `size`, `toString` and `opApply`',
  page: path.join(__dirname, 'README.md'),
  words: MEMBERS,
  siteWords: MEMBERS,
  offers: [SUPPORT],
  // D's grammar already reads `xs.size`.
  syntax: {},
  visitor: {
    MemberExpression(node, context) {
      const { object, member } = node;
      if (!object || !MEMBERS.includes(member.text) || !isMissingFromArray(node, object, context)) return;
      const parent = context.file.parentOf(node)!;
      if (parent.kind === 'TemplateInstance' && parent.template === node) return;
      if (parent.kind === 'UnaryExpression' && parent.operator === '&') return;
      const call = parent.kind === 'CallExpression' && parent.callee === node ? parent : undefined;
      if ((call?.arguments.length ?? 0) !== (member.text === 'opApply' ? 1 : 0)) return;
      const site = call ?? node;
      if (member.text === 'toString') lowerToString(site, object, context);
      else if (member.text === 'opApply') lowerOpApply(call!, object, context);
      else
        context.rewrite(member, 'replace `size` with `length`', (edit) =>
          edit.replace({ start: member.start, end: site.end }, 'length'),
        );
    },
  },
});

function isMissingFromArray(node: MemberExpression, object: Node, { file, names }: Context): boolean {
  const array = names.valueOf(object);
  if (array.kind !== 'value' || !ARRAYS.includes(array.type.kind)) return false;
  return names.definitionsOf(node)?.length === 0 && !isInCompileCheck(node, file);
}

function lowerToString(site: Node, array: Node, context: Context): void {
  if (!context.mayImportPhobos())
    return context.error(
      site,
      "an array's `toString` needs Phobos",
      'declare a function `toString` that takes the array',
    );
  context.rewrite(site, 'replace `toString` with `format`', (edit) => {
    edit.insertBefore(site, `${edit.importName('std.format', 'format')}("%s", `);
    edit.replace({ start: array.end, end: site.end }, ')');
  });
}

function lowerOpApply(call: CallExpression, array: Node, context: Context): void {
  context.rewrite(call, 'replace `opApply` with `applyTo`', (edit) => {
    edit.insertBefore(call, `${edit.importSupport(SUPPORT, 'applyTo')}(`);
    edit.replace({ start: array.end, end: call.arguments[0]!.start }, ', ');
  });
}
