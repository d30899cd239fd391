import path from 'node:path';
import {
  definePlugin,
  hasAttribute,
  isAggregate,
  QUALIFIERS,
  type Constructor,
  type Context,
  type FunctionDeclaration,
  type Node,
  type Range,
} from 'dmeta';

const GROUPS = ['DeclarationBlock', 'ConditionalDeclaration', 'StaticForeachDeclaration', 'TemplateDeclaration'];

export default definePlugin({
  name: 'method-qualifiers',
  description: 'Moves a leading `const`, `immutable`, `inout` or `shared` of a method after its parameters',
  page: path.join(__dirname, 'README.md'),
  words: QUALIFIERS,
  visitor: { FunctionDeclaration: moveQualifiers, Constructor: moveQualifiers },
});

function moveQualifiers(node: FunctionDeclaration | Constructor, context: Context): void {
  const qualifiers = node.attributes.filter(({ name }) => QUALIFIERS.includes(name));
  const [first] = qualifiers;
  const attributes = first && attributesAsMember(node, context);
  if (!attributes || attributes.includes('static')) return;

  // A qualifier may be all that marks a function whose return type is inferred.
  const isInferred = node.kind === 'FunctionDeclaration' && !node.returnType;
  const needsAuto = isInferred && !hasAttribute(node, 'auto') && !hasAttribute(node, 'ref');
  if (needsAuto && attributes.includes('ref'))
    return context.skip(first, 'adding `auto` would make the method `auto ref`');
  const moved = qualifiers.filter(({ name }) => !node.memberAttributes.some((attribute) => attribute.name === name));
  context.rewrite(first, `move \`${first.name}\` after the parameters`, (edit) => {
    for (const run of runsOf(qualifiers, context)) edit.removeLine(run);
    if (needsAuto) edit.insertBefore(node.name, 'auto ');
    edit.insertAfter(
      node.parameters,
      moved.map(({ name }) => ` ${name}`),
    );
  });
}

/** Joins neighbours on a line, which share the space between them. */
function runsOf(qualifiers: readonly Range[], { file }: Context): Range[] {
  const runs: Range[] = [];
  for (const { start, end } of qualifiers) {
    const follows = runs.length > 0 && /^[ \t]+$/.test(file.text.slice(runs.at(-1)!.end, start));
    runs.push({ start: follows ? runs.pop()!.start : start, end });
  }
  return runs;
}

/** The attributes that `node` has, also from blocks and labels, or undefined if it cannot be a member. */
function attributesAsMember(node: Node, { file }: Context): string[] | undefined {
  const sources = [node];
  for (const parent of file.ancestorsOf(node)) {
    if (
      isAggregate(parent) ||
      parent.kind === 'AnonymousClass' ||
      (parent.kind === 'TemplateDeclaration' && parent.isMixin)
    ) {
      return sources.flatMap((source) => ('attributes' in source ? source.attributes.map(({ name }) => name) : []));
    }
    if (!GROUPS.includes(parent.kind)) return undefined;
    const siblings = parent.kind === 'DeclarationBlock' ? parent.members : [];
    sources.push(parent, ...siblings.filter(({ kind, start }) => kind === 'AttributeLabel' && start < node.start));
  }
  return undefined;
}
