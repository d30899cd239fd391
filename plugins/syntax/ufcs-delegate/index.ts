import path from 'node:path';
import {
  code,
  definePlugin,
  isFunction,
  type Argument,
  type Context,
  type CustomNode,
  type Definition,
  type Expression,
  type MemberExpression,
  type Node,
  type Parser,
  type Range,
  type SupportModule,
} from 'dmeta';
import { isInCompileCheck } from '../compile-checks';

/** `receiver.function (…) { … }(arguments)`. */
interface LiteralCall extends CustomNode<'ufcs-delegate/LiteralCall'> {
  readonly receiver: Expression;
  readonly literal: Expression;
  readonly arguments: readonly Argument[];
}

const SUPPORT: SupportModule = { name: 'binding', path: path.join(__dirname, 'binding.d'), version: 1 };

export default definePlugin<object, LiteralCall>({
  name: 'ufcs-delegate',
  description: 'Lowers `&xs.f` for a free function, and `xs.f()` for a local function pointer or a literal',
  page: path.join(__dirname, 'README.md'),
  offers: [SUPPORT],
  syntax: { postfix: { '.': parseLiteralCall } },
  visitor: {
    'ufcs-delegate/LiteralCall'(call, context) {
      passReceiver(call, call.receiver, call.literal, context);
    },
    CallExpression(call, context) {
      const { callee } = call;
      if (callee.kind === 'MemberExpression' && callee.object && namesOnlyALocal(callee, context))
        passReceiver(call, callee.object, callee.member, context);
    },
    UnaryExpression(node, context) {
      if (node.operator === '&' && node.operand.kind === 'MemberExpression') bind(node, node.operand, context);
    },
  },
});

function parseLiteralCall(parser: Parser, receiver: Expression): LiteralCall | undefined {
  if (parser.peek(1) !== 'function' && parser.peek(1) !== 'delegate') return undefined;
  parser.expect('.');
  const literal = parser.primaryExpression();
  if (parser.peek() !== '(') parser.fail('a function literal after a dot must be called', 'add `()` after its body');
  const list = parser.list('(', ')', () => parser.argument());
  return {
    kind: 'ufcs-delegate/LiteralCall',
    standsFor: 'value',
    start: receiver.start,
    receiver,
    literal,
    arguments: list,
    end: parser.end,
  };
}

function passReceiver(
  call: Range & Pick<LiteralCall, 'arguments'>,
  receiver: Range,
  callee: Range,
  context: Context,
): void {
  context.rewrite(call, 'pass what is before the dot as the first argument', (edit) => {
    edit.remove({ start: call.start, end: callee.start });
    edit.insertAfter(context.file.tokenAfter(callee), code`${receiver}${call.arguments.length > 0 ? ', ' : ''}`);
  });
}

/** D looks for a member and then for a free function, and passes over the variables of a function. */
function namesOnlyALocal(callee: MemberExpression, { file, names }: Context): boolean {
  const isLocal = (definition: Definition) => {
    const meaning = names.meaningOfDefinition(definition);
    const isCallable =
      meaning.kind === 'value' && ['function', 'delegate', 'pointer', 'unknown'].includes(meaning.type.kind);
    return isCallable && [...definition.file.ancestorsOf(definition.node)].some(isFunction);
  };
  const locals = names.withoutStandardLibrary.lookup(callee.member.text, callee);
  if (!locals?.length || !locals.every(isLocal) || names.valueOf(callee.object!).kind !== 'value') return false;
  return names.definitionsOf(callee)?.length === 0 && !isInCompileCheck(callee, file);
}

function bind(site: Node, operand: MemberExpression, context: Context): void {
  const { file, names } = context;
  const { object, member } = operand;
  const functions = object && names.valueOf(object).kind === 'value' ? names.definitionsOf(operand) : undefined;
  if (!object || !functions?.length || !functions.every(isPlainFreeFunction)) return;
  if (functions.some(mayGiveAddress) || isInCompileCheck(site, file)) return;
  const isHidden = !names.lookup(member.text, site)?.every(({ node }) => functions.some((each) => each.node === node));
  context.rewrite(site, `bind the first argument of \`${member.text}\``, (edit) => {
    const name = isHidden ? `(.${member.text})` : member.text;
    edit.replace({ start: site.start, end: object.start }, `${edit.importSupport(SUPPORT, 'bindFirst')}!${name}(`);
    edit.replace({ start: object.end, end: site.end }, ')');
  });
}

function isPlainFreeFunction({ node, file }: Definition): boolean {
  if (node.kind !== 'FunctionDeclaration' || node.templateParameters) return false;
  return [...file.ancestorsOf(node)].every(({ kind }) =>
    ['Module', 'DeclarationBlock', 'ConditionalDeclaration'].includes(kind),
  );
}

/** D reads `&xs.f` as `&f(xs)`, which is valid where that call returns by `ref`. */
function mayGiveAddress({ node, attributes }: Definition): boolean {
  if (node.kind !== 'FunctionDeclaration' || !attributes.includes('ref')) return false;
  return node.parameters.items.slice(1).every((item) => item.kind !== 'Parameter' || item.default || item.isVariadic);
}
