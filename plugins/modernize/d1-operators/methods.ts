// The D1 operator methods that a type has: its own, mixed in and inherited.
import { contains, findAll, isAggregate, staysInFunction, type Definition, type Names, type Node } from 'dmeta';
import { OLD_NAME, OPERATORS, type Operator } from './operators';

export type Owner = Pick<Definition, 'file' | 'node'>;

export interface Method extends Operator {
  /** The overloads that the name finds. */
  readonly definitions: readonly Definition[];
  readonly isConditional: boolean;
  /** The base class or interface that it comes through, unless the type declares it or mixes it in. */
  readonly base?: Node;
}

/** A name can occur more than once. The first hides the others. */
export function methodsOf(owner: Owner, names: Names, outer: readonly Node[] = []): Method[] {
  const { file, node } = owner;
  if (outer.includes(node)) return [];
  const within = (other: Owner) => methodsOf(other, names, [...outer, node]);

  const own = (OLD_NAME.test(file.textOf(node)) ? OPERATORS : []).flatMap((operator) => {
    const definitions =
      names.membersOf(owner, operator.name)?.filter((definition) => isDeclaredIn(definition, owner)) ?? [];
    const isConditional = definitions.every((definition) => definition.isConditional);
    return definitions.length > 0 ? [{ ...operator, definitions, isConditional }] : [];
  });
  const isTransparent = (inner: Node) => staysInFunction(inner) && inner.kind !== 'TemplateDeclaration';
  const mixedIn = findAll(node, 'TemplateMixin', isTransparent).flatMap((mixin) => {
    const name = mixin.template.kind === 'TemplateInstance' ? mixin.template.template : mixin.template;
    const templates = names.definitionsOf(name, file) ?? [];
    const isSure = templates.length === 1 && file.parentOf(file.parentOf(mixin)!) === node;
    return templates.flatMap(within).map((method) => ({ ...method, isConditional: method.isConditional || !isSure }));
  });
  const inherited = (isAggregate(node) ? node.bases : []).flatMap((base) => {
    const meaning = names.meaningOf(base, file);
    const methods = meaning.kind === 'type' && meaning.type.kind === 'aggregate' ? within(meaning.type.definition) : [];
    return methods.map((method) => ({ ...method, base }));
  });
  return [...own, ...mixedIn, ...inherited];
}

export function isDeclaredIn(definition: Definition, { file, node }: Owner): boolean {
  return definition.file.path === file.path && contains(node, definition.node);
}

/** What an overload takes: a type that can have no operators, the method's own type, or anything else. */
export function operandOf({ file, node }: Definition, names: Names): 'built-in' | 'own' | 'other' {
  const [parameter] = node.kind === 'FunctionDeclaration' ? node.parameters.items : [];
  const meaning = parameter?.kind === 'Parameter' && parameter.type ? names.meaningOf(parameter.type, file) : undefined;
  if (meaning?.kind !== 'type' || meaning.type.kind === 'unknown') return 'other';
  if (meaning.type.kind !== 'aggregate') return 'built-in';
  return meaning.type.definition.node === [...file.ancestorsOf(node)].find(isAggregate) ? 'own' : 'other';
}
