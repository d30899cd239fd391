import path from 'node:path';
import {
  contains,
  definePlugin,
  find,
  hasAttribute,
  isAggregate,
  type AggregateDeclaration,
  type Context,
  type DeclarationBlock,
  type Node,
  type Range,
  type SourceFile,
} from 'dmeta';
import { methodsOf } from './methods';
import { OLD_NAME, OPERATORS, STEPS } from './operators';
import { planFor, stepperOf } from './plan';

export default definePlugin({
  name: 'd1-operators',
  description: 'Adds `opBinary` and its kin to types that have `opAdd` and its kin',
  page: path.join(__dirname, 'README.md'),
  // A type can get the methods from another file, through a mixin or its bases, and `a++` can call one.
  // The search ends at the first word that is found, so the common ones lead. `opAdd` also finds `opAddAssign`.
  words: [
    '++',
    '--',
    'class',
    'interface',
    'mixin',
    ...OPERATORS.filter(({ family }) => family === 'opUnary' || family === 'opBinary').map(({ name }) => name),
  ],
  visitor: {
    StructDeclaration: addBridges,
    UnionDeclaration: addBridges,
    ClassDeclaration: addBridges,
    InterfaceDeclaration: addBridges,

    AnonymousClass({ body }, context) {
      const isNew = (node: Node) => {
        return node.kind === 'FunctionDeclaration' && OLD_NAME.test(node.name.text) && !hasAttribute(node, 'override');
      };
      const method = find(body, isNew, (node) => !isAggregate(node));
      if (method) context.skip(method, 'an anonymous class gets only the operators of its bases');
    },

    // D now copies the operand and calls the prefix operator, so no template can return what the old method does.
    PostfixExpression(node, context) {
      const { file, names } = context;
      const operand = names.valueOf(node.operand);
      if (operand.kind !== 'value' || operand.type.kind !== 'aggregate') return;
      const { definition } = operand.type;
      const { postfix } = STEPS[node.operator]!;
      const methods = methodsOf(definition, names);
      const method = methods.find(({ name }) => name === postfix);
      if (!method || names.membersOf(definition, 'opUnary')?.length !== 0) return;
      if (names.membersOf(definition, 'alias this')?.length)
        return context.skip(
          node,
          `\`${node.operator}\` may go through \`alias this\` now; to keep \`${postfix}\`, call it by name`,
        );
      const isPlainCopy = definition.node.kind === 'ClassDeclaration' || names.isPlainData(operand.type);
      const isAliased = !stepperOf(node.operator, methods, definition, names);
      if (file.parentOf(node)?.kind === 'ExpressionStatement' && isPlainCopy && isAliased) return;
      if (method.isConditional) return context.skip(node, `the type has \`${postfix}\` only under a condition`);
      context.rewrite(node, `call \`${postfix}\` by name`, (edit) => {
        edit.replace({ start: node.operand.end, end: node.end }, `.${postfix}()`);
      });
    },
  },
});

function addBridges(node: AggregateDeclaration, context: Context): void {
  const { file, names } = context;
  const { name, body } = node;
  const methods = name && body ? methodsOf({ file, node }, names) : [];
  if (!name || !body || methods.length === 0) return;
  const { bridges, skips } = planFor({ file, node }, methods, names);
  const ownOf = ({ definitions }: (typeof methods)[number]) => {
    return definitions.filter((other) => other.file === file && contains(body, other.node)).map((other) => other.node);
  };
  for (const { method, reason } of skips) context.skip(ownOf(method)[0] ?? name, reason);
  if (bridges.length === 0) return;

  context.rewrite(name, 'add operator templates for the D1 operators', (edit) => {
    const written = bridges.map(({ write }) => write(edit));
    const aliases = written.filter((text) => !text.includes('\n'));
    const forwarders = written.filter((text) => text.includes('\n'));
    const anchor = anchorIn(body, methods.flatMap(ownOf), file);
    if (
      anchor &&
      edit.startsLine(anchor) &&
      /^\s*\n/.test(file.text.slice(anchor.end, file.tokenAfter(anchor).start))
    ) {
      edit.insertAfter(
        anchor,
        [aliases.join('\n'), ...forwarders].filter(Boolean).map((text) => `\n\n${text}`),
      );
    } else edit.prependTo(body, ...aliases, ...forwarders.map((text) => text.replace(/\n\t?/g, ' ')));
  });
}

/** The member that holds the last old method, with a comment on its line, unless a label would apply after it. */
function anchorIn({ members }: DeclarationBlock, methods: readonly Node[], file: SourceFile): Range | undefined {
  const index = members.findLastIndex((member) => methods.some((method) => contains(member, method)));
  const last = members[index];
  const labels = members.slice(0, index).filter((member) => member.kind === 'AttributeLabel');
  const isPlain = labels.every(({ attributes }) =>
    attributes.every(({ name }) => /^(public|private|protected)$/.test(name)),
  );
  const isPublic = labels.length === 0 || hasAttribute(labels.at(-1)!, 'public');
  if (!last || !isPlain || !isPublic) return undefined;
  // `version (X):` takes in all that follows it.
  if (last.kind === 'ConditionalDeclaration' && last === members.at(-1)) return undefined;
  const lineEnd = file.text.indexOf('\n', last.end);
  const comment = file.commentsIn({ start: last.end, end: Math.min(lineEnd, file.tokenAfter(last).start) }).at(-1);
  return { start: last.start, end: (comment ?? last).end };
}
