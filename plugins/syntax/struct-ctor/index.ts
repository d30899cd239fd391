import path from 'node:path';
import { definePlugin, find, hasAttribute, type Context, type Names, type Node } from 'dmeta';
import { visitNew } from './allocations';
import { Desugaring, SUPPORT } from './desugar';
import { mixedInMembers } from './mixins';
import { obstacleTo } from './obstacles';
import { isDefaultConstructor, parametersOf, structAt, type Options, type Struct } from './struct';

export default definePlugin<Options>({
  name: 'struct-ctor',
  description: 'Makes `this()` work in a struct, by desugaring its constructors to `static opCall`',
  page: path.join(__dirname, 'README.md'),
  options: {
    all: {
      type: 'boolean',
      default: false,
      description: "Desugar every struct's constructors, not only those that D would reject",
    },
  },
  notice: ({ all }) =>
    all
      ? '`all: true` can change what a program does, since generic code sees the new `opCall`. ' +
        "Check the result with `dmeta fix --verify 'dub test'`."
      : undefined,
  words: ['struct', 'union', 'new'],
  siteWords: ['struct', 'union', 'new'],
  // D's grammar already has `this()`. It is the compiler that refuses it in a struct.
  syntax: {},
  offers: [SUPPORT],
  visitor: { StructDeclaration: visitStruct, UnionDeclaration: visitStruct, NewExpression: visitNew },
});

function visitStruct(node: Node, context: Context<Options>): void {
  const { file, names, options } = context;
  if (!options.all && !mayHaveDefaultConstructor(node)) return;
  // A template of Phobos's is valid D, so reading one would show nothing.
  const mixedIn = mixedInMembers({ file, node }, 'this', names.withoutStandardLibrary).find(({ member }) =>
    isDefaultConstructor(member),
  );
  if (mixedIn)
    return context.error(
      mixedIn.site,
      'a `this()` that comes from a mixin cannot be desugared',
      'write the constructor in the struct itself',
    );
  const struct = structAt(file, node, names);
  if (!struct || !(struct.isRejected || options.all)) return;
  const clash = clashingOpCall(struct, names);
  if (clash)
    return context.error(clash, 'this `opCall` has the same parameters as a constructor', 'remove one of the two');

  const obstacle = obstacleTo(struct, context);
  if (!obstacle)
    return context.rewrite(struct.node.name!, 'desugar the constructors to `static opCall`', (edit) =>
      new Desugaring(struct, context, edit).run(),
    );
  if (struct.isRejected)
    context.error(
      obstacle.site,
      `a struct with \`this()\` needs its constructors desugared, but ${obstacle.reason}`,
      obstacle.help,
    );
  else context.skip(obstacle.site, obstacle.reason);
}

/** Nearly every struct can be passed over on its syntax alone, which is far cheaper than resolving its members. */
function mayHaveDefaultConstructor(struct: Node): boolean {
  const isSuspect = (node: Node) =>
    node.kind === 'TemplateMixin' ||
    (node.kind === 'Constructor' && node.body !== null && parametersOf(node).every((item) => item.default));
  return (
    find(
      struct,
      isSuspect,
      ({ kind }) =>
        kind === 'DeclarationBlock' || kind === 'ConditionalDeclaration' || kind === 'StaticForeachDeclaration',
    ) !== undefined
  );
}

function clashingOpCall(struct: Struct, names: Names): Node | undefined {
  const { file } = struct;
  const signatureOf = (
    node: Struct['constructors'][number]['node'] | Extract<Node, { kind: 'FunctionDeclaration' }>,
  ) => {
    const types = parametersOf(node).map(
      (item) => `${hasAttribute(item, 'ref')} ${item.type ? file.textOf(item.type) : ''}`,
    );
    return [node.templateParameters?.items.length, node.constraint && file.textOf(node.constraint), ...types]
      .join()
      .replace(/\s/g, '');
  };
  const taken = struct.constructors.map(({ node }) => signatureOf(node));
  // Beside a real constructor, an `opCall` that is not static is valid.
  const opCalls = (names.membersOf(struct, 'opCall') ?? []).filter(
    ({ attributes }) => struct.isRejected || attributes.includes('static'),
  );
  return opCalls.flatMap(({ node }) =>
    node.kind === 'FunctionDeclaration' && taken.includes(signatureOf(node)) ? node.name : [],
  )[0];
}
