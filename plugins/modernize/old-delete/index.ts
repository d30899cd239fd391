import path from 'node:path';
import {
  definePlugin,
  find,
  type Context,
  type DeleteExpression,
  type Node,
  type Range,
  type SourceFile,
  type SupportModule,
} from 'dmeta';
import { mayHaveDeallocator } from './deallocators';

const SUPPORT: SupportModule = { name: 'freeing', path: path.join(__dirname, 'freeing.d'), version: 1 };

export default definePlugin({
  name: 'old-delete',
  description: 'Replaces the `delete` operator',
  page: path.join(__dirname, 'README.md'),
  words: ['delete'],
  offers: [SUPPORT],
  visitor: {
    DeleteExpression(node, context) {
      replaceOperator(node, node.operand, context);
    },

    // Today `delete` is a plain name, so `delete (p)` reads as a call, and `delete .p` as a member.
    Identifier(node, context) {
      if (node.text !== 'delete') return;
      const { file, names } = context;
      const whole = postfixChainFrom(node, file);
      if (whole === node) return;
      const declared = names.lookup('delete', node)?.filter((definition) => definition.node.kind !== 'Allocator');
      if (declared?.length) return;
      if (!declared && !find(file.tree, isOperator)) {
        return context.skip(node, 'an import or a mixin that cannot be read may declare a function `delete`');
      }
      const isLoneCall = whole.kind === 'CallExpression' && whole.callee === node;
      if (!isLoneCall) replaceOperator(whole, undefined, context);
      else if (whole.arguments.length === 1) replaceOperator(whole, whole.arguments[0], context);
    },

    Allocator({ keyword }, context) {
      if (keyword.text === 'delete')
        context.skip(keyword, 'D has no deallocators now; make this a method, and call it');
    },

    StringLiteral(node, context) {
      if (node.code || !/\bdelete\b\s*[\w(*][^;\n]*;/.test(node.text)) return;
      const isMixedIn = [...context.file.ancestorsOf(node)].some(({ kind }) =>
        /^Mixin(Declaration|Expression)$/.test(kind),
      );
      if (isMixedIn || node.text.startsWith('q{')) context.skip(node, 'code in a string is not rewritten');
    },
  },
});

function isOperator(node: Node): node is DeleteExpression {
  return node.kind === 'DeleteExpression';
}

/** The operator binds less tightly than any postfix: `delete (a).b[0]` is about `(a).b[0]`. */
function postfixChainFrom(node: Node, file: SourceFile): Node {
  const postfixes = ['CallExpression', 'MemberExpression', 'IndexExpression', 'PostfixExpression', 'TemplateInstance'];
  const parent = file.parentOf(node)!;
  return postfixes.includes(parent.kind) && parent.start === node.start ? postfixChainFrom(parent, file) : node;
}

/** `operand` is undefined where the tree has no node for it. */
function replaceOperator(site: Node, operand: Node | undefined, context: Context): void {
  const { file } = context;
  const keyword: Range = { start: site.start, end: site.start + 'delete'.length };
  const head: Range = { start: site.start, end: file.tokenAfter(keyword).start };
  const hasParentheses = operand !== undefined && !isOperator(site);
  if (mayHaveDeallocator(operand, context)) return context.skip(keyword, 'the type may have a deallocator of its own');

  if (operand?.kind === 'IndexExpression' && canOnlyRemoveKey(operand.object, context)) {
    return context.rewrite(keyword, 'replace `delete` with `remove`', (edit) => {
      edit.remove({ start: site.start, end: operand.start });
      edit.replace({ start: operand.object.end, end: file.tokenAfter(operand.object).end }, '.remove(');
      edit.replace({ start: operand.end - 1, end: site.end }, ')');
    });
  }
  context.rewrite(keyword, 'replace `delete` with `destroyAndFree`', (edit) => {
    edit.replace(head, [edit.importSupport(SUPPORT, 'destroyAndFree'), hasParentheses ? '' : '(']);
    if (!hasParentheses) edit.insertAfter(site, ')');
  });
}

/** An element that is no reference could never be freed, so the code is from when `delete` removed the key. */
function canOnlyRemoveKey(container: Node, { names }: Context): boolean {
  const meaning = names.valueOf(container);
  if (meaning.kind !== 'value' || meaning.type.kind !== 'associativeArray') return false;
  const { element } = meaning.type;
  if (element.kind === 'aggregate')
    return ['StructDeclaration', 'UnionDeclaration'].includes(element.definition.node.kind);
  return ['fundamental', 'enum', 'staticArray'].includes(element.kind);
}
