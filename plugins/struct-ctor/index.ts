import path from 'node:path';
import {
  code,
  definePlugin,
  find,
  findAll,
  hasAttribute,
  type Context,
  type Names,
  type NewExpression,
  type Node,
} from 'dmeta';
import { Desugaring, METHOD, SUPPORT } from './desugar';
import { mixedInMembers } from './mixins';
import { obstacleForAny, obstacleForValid, useThatNeedsConstructor, type Obstacle } from './obstacles';
import { isDefaultConstructor, parametersOf, structAt, type Struct } from './struct';

interface Options {
  readonly all: boolean;
}

const KEEP_POINTER = [
  'Declarator',
  'AssignExpression',
  'ReturnStatement',
  'ExpressionStatement',
  'CallExpression',
  'NewExpression',
  'ArrayLiteral',
];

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
  const mixedIn = mixedInMembers({ file, node }, 'this', names.withoutStandardLibrary).find(({ member }) => isDefaultConstructor(member));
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
    context.error(obstacle.site, `a struct with \`this()\` needs its constructors desugared, but ${obstacle.reason}`);
  else context.skip(obstacle.site, obstacle.reason);
}

/** Nearly every struct can be passed over on its syntax alone, which is far cheaper than resolving its members. */
function mayHaveDefaultConstructor(struct: Node): boolean {
  const isSuspect = (node: Node) =>
    node.kind === 'TemplateMixin' ||
    node.kind === 'MixinDeclaration' ||
    (node.kind === 'Constructor' && parametersOf(node).every((item) => item.default));
  return (
    find(
      struct,
      isSuspect,
      ({ kind }) =>
        kind === 'DeclarationBlock' || kind === 'ConditionalDeclaration' || kind === 'StaticForeachDeclaration',
    ) !== undefined
  );
}

/** What is thrown is a class. Ruling these out spares loading the file's imports. */
function isSurelyNoStruct(node: NewExpression, { file }: Context): boolean {
  return (
    node.type.kind === 'AnonymousClass' ||
    (node.type.kind === 'ArrayType' && !node.arguments) ||
    file.tokenBefore(node)?.kind === 'throw'
  );
}

const verdicts = new WeakMap<Context, boolean>();

/**
 * Whether the file can name a desugared struct at all. One of its own shows by `@disable new()` once it has been
 * desugared, a round later. Any other comes from a module of the user's, since Phobos is valid D.
 */
function maySeeDesugared(context: Context<Options>): boolean {
  if (!verdicts.has(context)) {
    const { file } = context;
    // The text is searched, since a walk would have every function parsed. Most of its hits are in comments.
    const isToken = ({ index }: RegExpExecArray) => file.tokenAfter({ start: index, end: index }).start === index;
    const modules = [...file.text.matchAll(/\bimport\b(?=([^;:(]*))/g)].filter(isToken).flatMap(([, list]) => list!.split(','));
    verdicts.set(
      context,
      context.options.all ||
        /@disable\s+new\b/.test(file.text) ||
        modules.some((name) => !/^\s*(std|core|etc|ldc|gcc)\.[\w.]+\s*$/.test(name)),
    );
  }
  return verdicts.get(context)!;
}

function obstacleTo(struct: Struct, context: Context): Obstacle | undefined {
  const { names } = context;
  const obstacle = obstacleForAny(struct, names);
  if (obstacle || struct.isRejected) return obstacle;
  const inStruct = obstacleForValid(struct, names);
  const reason = inStruct ? undefined : useThatNeedsConstructor(struct, context);
  return reason ? { site: struct.node.name!, reason } : inStruct;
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

/** `new S(x)` doesn't call `opCall`. A one-element array puts the value on the heap, also in `@safe` code. */
function visitNew(node: NewExpression, context: Context<Options>): void {
  if (!maySeeDesugared(context) || isSurelyNoStruct(node, context)) return;
  const meaning = (context.options.all ? context.names : context.names.withoutStandardLibrary).meaningOf(node.type);
  const definition = meaning.kind === 'type' && meaning.type.kind === 'aggregate' ? meaning.type.definition : undefined;
  if (!definition || node.placement || !isDesugared(definition, context)) return;
  context.rewrite(node, 'allocate the result of `opCall`', (edit) => {
    const parent = context.file.parentOf(node)!;
    // Where the pointer is dereferenced at once, the compiler folds `*&[value][0]` to a temporary. A call prevents that.
    const isCallee = 'callee' in parent && parent.callee === node;
    const mayFold = isCallee || !KEEP_POINTER.includes(parent.kind);
    const isStatement = parent.kind === 'ExpressionStatement';
    edit.replace(
      { start: node.start, end: node.type.start },
      `${isStatement ? 'cast(void) ' : mayFold ? '(pointer => pointer)(' : ''}&[`,
    );
    edit.insertAfter(node, code`${node.arguments ? '' : '.init'}][0]${mayFold ? ')' : ''}`);
  });
}

/** Whether the struct is desugared in this run, or was in an earlier one. */
function isDesugared({ file, node }: Pick<Struct, 'file'> & { node: Node }, context: Context<Options>): boolean {
  if (node.kind !== 'StructDeclaration' && node.kind !== 'UnionDeclaration') return false;
  const struct = structAt(file, node, context.names);
  if (struct)
    return struct.isRejected || (context.options.all && isInRun(struct, context) && !obstacleTo(struct, context));
  const hasMethod = findAll(node, 'FunctionDeclaration').some(({ name }) =>
    new RegExp(`^${METHOD}\\d*$`).test(name.text),
  );
  return hasMethod && findAll(node, 'Allocator').some((allocator) => hasAttribute(allocator, '@disable'));
}

function isInRun(struct: Struct, context: Context): boolean {
  return [...context.filesWith(struct.name)].some(({ file }) => file.moduleName === struct.file.moduleName);
}
