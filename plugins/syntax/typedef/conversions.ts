// A struct can't take literals and refuse variables, nor be the target of every cast, so these sites are spelled out.
import {
  code,
  isAggregate,
  type CastExpression,
  type Context,
  type DeclarationBlock,
  type Definition,
  type Meaning,
  type MemberExpression,
  type Names,
  type SourceFile,
  type Node,
  type TypeInfo,
} from 'dmeta';
import { isInCompileCheck } from '../compile-checks';
import { typeWantedOf, type Resolver } from '../declared-types';

export const FIELD = '_base';

export function convertLiteral(literal: Node, context: Context): void {
  const { file } = context;
  const names = context.names.withoutStandardLibrary;
  if (!maySeeTypedef(names)) return;
  const parent = file.parentOf(literal)!;
  const site = parent.kind === 'UnaryExpression' && '-+~'.includes(parent.operator) ? parent : literal;
  const wanted = typeWantedOf(site, file, seeingThrough(names));
  // One value fills a static array.
  const types = typedefsUnder(
    wanted?.kind === 'staticArray' && literal.kind !== 'ArrayLiteral' ? wanted.element : wanted,
    names,
  );
  if (types.length === 0 || (!isTypedef(types[0]!) && isInCompileCheck(site, file))) return;
  context.rewrite(site, `convert the literal to \`${types[0]!.name}\``, (edit) => {
    const spell = ({ name, node, file: home }: Definition) => {
      const found = names.lookup(name, site);
      if (found?.some((each) => each.node === node)) return name;
      if (home.moduleName !== file.moduleName) return edit.importName(home.moduleName, name);
      const outer = [...home.ancestorsOf(node)]
        .filter((each) => isAggregate(each))
        .flatMap((each) => each.name?.text ?? []);
      const path = [...outer.reverse(), name].join('.');
      return found?.length && outer.length === 0 ? `.${path}` : path;
    };
    edit.insertBefore(site, types.map((type) => `${spell(type)}(`).join(''));
    edit.insertAfter(site, ')'.repeat(types.length));
  });
}

/** As it is written, or as it is lowered. Most code has none, and is spared a look at each literal. */
function maySeeTypedef(names: Names): boolean {
  return names.reachesWord('typedef') || names.reachesWord('Typedef');
}

/** Name resolution knows no members of a typedef. They are those of its base, and after them come free functions. */
function seeingThrough(names: Names): Resolver {
  const meaningOfMember = (node: MemberExpression): Meaning | undefined => {
    const object = node.object && resolver.valueOf(node.object);
    const last = object?.kind === 'value' ? typedefsUnder(object.type, names).at(-1) : undefined;
    const base = last ? baseOf(last, names) : object;
    if (!base || !('type' in base) || base.type.kind === 'unknown') return undefined;
    const owner = structIn('element' in base.type && base.type.kind === 'pointer' ? base.type.element : base.type);
    let definitions = owner ? names.membersOf(owner, node.member.text) : [];
    if (last && definitions?.length === 0) definitions = names.lookup(node.member.text, node);
    if (!definitions?.length) return undefined;
    const first = names.meaningOfDefinition(definitions[0]!);
    return first.kind === 'symbol' ? { kind: 'symbol', definitions } : first;
  };
  const orMember = (meaning: Meaning, node: Node, file?: SourceFile) =>
    (!file && node.kind === 'MemberExpression' && !isKnown(meaning) && meaningOfMember(node)) || meaning;
  const resolver: Resolver = {
    meaningOf: (node, file) => orMember(names.meaningOf(node, file), node, file),
    valueOf: (node, file) => orMember(names.valueOf(node, file), node, file),
    meaningOfDefinition: (definition) => names.meaningOfDefinition(definition),
    membersOf: (owner, name) => names.membersOf(owner, name),
    fieldsOf: (owner) => names.fieldsOf(owner),
  };
  return resolver;
}

function isKnown(meaning: Meaning): boolean {
  return ('type' in meaning ? meaning.type : meaning).kind !== 'unknown';
}

/** The typedef that `type` is, then the one that its base is, and so on. */
function typedefsUnder(type: TypeInfo | undefined, names: Names): Definition[] {
  const chain: Definition[] = [];
  for (let next = structIn(type); next && !chain.some(({ node }) => node === next!.node);) {
    const base = baseOf(next, names);
    if (!base) break;
    chain.push(next);
    next = structIn(base.kind === 'type' ? base.type : undefined);
  }
  return chain;
}

/** A cast to a struct takes only what converts to its field. */
export function convertCast(cast: CastExpression, context: Context): void {
  if (!maySeeTypedef(context.names.withoutStandardLibrary)) return;
  const { type, operand } = cast;
  const names = context.names.withoutStandardLibrary;
  if (!type || context.file.textOf(operand).includes(`.${FIELD})`)) return;
  const target = names.meaningOf(type);
  const definition = structIn(target.kind === 'type' ? target.type : undefined);
  if (!definition || !isTypedef(definition)) return;
  const [from, to] = [names.valueOf(operand), baseOf(definition, names)!].map((meaning) =>
    'type' in meaning && meaning.type.kind === 'fundamental' ? meaning.type.name : undefined,
  );
  if (from && from === to) return;
  context.rewrite(cast, `cast to the base of \`${definition.name}\` first`, (edit) =>
    edit.insertBefore(operand, code`cast(typeof(${type}.${FIELD})) `),
  );
}

function structIn(type: TypeInfo | undefined): Definition | undefined {
  return type?.kind === 'aggregate' ? type.definition : undefined;
}

function isTypedef({ node }: Definition): boolean {
  return node.kind === 'StructDeclaration' && node.constraint?.kind === 'typedef/Item';
}

/** The base of a typedef, or of the struct that an earlier round or run made of one. Undefined for any other type. */
function baseOf(definition: Definition, names: Names): Meaning | undefined {
  const { node, file } = definition;
  if (isTypedef(definition))
    return names.meaningOf((file.parentOf(node) as DeclarationBlock).attributes[0]!.arguments.at(-1)!, file);
  const [field, mixin] = (node.kind === 'StructDeclaration' && node.body?.members) || [];
  if (field?.kind !== 'VariableDeclaration' || field.declarators[0]!.name.text !== FIELD || !field.type)
    return undefined;
  return mixin?.kind === 'TemplateMixin' && /typedef/i.test(file.textOf(mixin))
    ? names.meaningOf(field.type, file)
    : undefined;
}
