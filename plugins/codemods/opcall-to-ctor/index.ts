import path from 'node:path';
import {
  code,
  definePlugin,
  find,
  join,
  type Code,
  type Context,
  type Editor,
  type Node,
  type StructDeclaration,
} from 'dmeta';
import { initializedFields } from './assignments';
import { readFactory, type Factory } from './factory';
import { returnsStruct } from './own-type';
import { useThatWouldChange } from './uses';

export default definePlugin({
  name: 'opcall-to-ctor',
  description: 'Turns `static opCall` factories into constructors',
  page: path.join(__dirname, 'README.md'),
  words: ['opCall'],
  siteWords: ['opCall'],
  visitor: {
    StructDeclaration(struct, context) {
      const members = struct.name
        ? (context.names.membersOf({ file: context.file, node: struct }, 'opCall') ?? [])
        : [];
      const statics = members.filter(({ attributes }) => attributes.includes('static')).map(({ node }) => node);
      const first = statics.find((node) => node.kind === 'FunctionDeclaration' && returnsStruct(node, struct, context));
      if (first?.kind !== 'FunctionDeclaration') return;

      const factories: Factory[] = [];
      for (const { node } of members) {
        const isStatic = node.kind === 'FunctionDeclaration' && statics.includes(node);
        const factory = isStatic ? readFactory(node, struct, context) : 'the struct has another kind of `opCall` too';
        if (typeof factory === 'string') return context.skip(isStatic ? node.name : first.name, factory);
        factories.push(factory);
      }
      const reason = faultInStruct(struct, factories, context) ?? useThatWouldChange(struct, context);
      if (reason) return context.skip(first.name, reason);
      context.rewrite(first.name, 'make the factories constructors', (edit) => {
        for (const factory of factories) convert(factory, struct, context, edit);
      });
    },
  },
});

function faultInStruct(
  struct: StructDeclaration,
  factories: readonly Factory[],
  { file, names }: Context,
): string | undefined {
  const has = (name: string) => names.membersOf({ file, node: struct }, name)?.length !== 0;
  if (has('this')) return 'the struct has, or may get, constructors that hide its `opCall`';
  if (find(struct, ({ kind }) => kind === 'Invariant'))
    return 'a constructor would check the invariant, and the factory does not';
  const asksCompiler = ({ kind }: Node) => kind === 'TraitsExpression' || kind === 'IsExpression';
  const isCall = ({ kind }: Node) => kind === 'CallExpression';
  if (factories.some(({ body }) => find(body, (node) => asksCompiler(node) && find(node, isCall) !== undefined)))
    return 'a factory asks whether a call compiles, and a constructor has a `this` to make more calls with';
  const mayThrow = factories.some(({ body }) =>
    find(body, ({ kind }) => kind === 'CallExpression' || kind === 'ThrowExpression'),
  );
  return has('~this') && mayThrow
    ? 'if the factory throws it destroys its result, and a constructor would not'
    : undefined;
}

function convert(
  { node, body, returns, delegation, result }: Factory,
  struct: StructDeclaration,
  context: Context,
  edit: Editor,
): void {
  for (const attribute of node.attributes.filter(({ name }) => name === 'static' || name === 'auto'))
    edit.removeLine(attribute);
  edit.replace({ start: (node.returnType ?? node.name).start, end: node.name.end }, 'this');
  if (delegation)
    edit.replace({ start: (result?.declaration ?? returns[0]!).start, end: delegation.callee.end }, 'this');
  if (!result) return;

  const { declaration, declarator, uses } = result;
  if (!delegation) {
    const assignments = initializedFields(declarator, struct, context)!.map(
      ([{ name }, value]) => code`${spellField(name, value, struct, context)} = ${value};`,
    );
    if (assignments.length > 0) edit.replace(declaration, join(assignments, edit.startsLine(declaration) ? '\n' : ' '));
    else edit.removeLine(declaration);
  }
  for (const statement of returns) {
    if (statement === body.statements.at(-1)) edit.removeLine(statement);
    else edit.replace(statement, 'return;');
  }
  for (const use of uses) {
    const parent = context.file.parentOf(use)!;
    if (parent.kind === 'MemberExpression') edit.replace(parent, spellField(parent.member.text, use, struct, context));
    else if (parent.kind !== 'ReturnStatement') edit.replace(use, 'this');
  }
}

/** `name`, or `this.name` if that is hidden at `site` or is no member. */
function spellField(name: string, site: Node, struct: StructDeclaration, { file, names }: Context): Code {
  const [member] = names.membersOf({ file, node: struct }, name) ?? [];
  return member && names.lookup(name, site)?.[0]?.node === member.node ? name : `this.${name}`;
}
