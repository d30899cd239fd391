// What a struct gets from its mixins, as far as that can be read.
import {
  findAll,
  holds,
  staysInFunction,
  type Definition,
  type Names,
  type Node,
  type NodeKind,
  type NodeOf,
  type TemplateMixin,
} from 'dmeta';

type Owner = Pick<Definition, 'file' | 'node'>;

const staysAmongMembers = (node: Node) => staysInFunction(node) && node.kind !== 'TemplateDeclaration';

/** The declarations of one kind that stand directly in a struct or a template. */
export function declaredIn<Kind extends NodeKind>({ node }: Owner, kind: Kind): NodeOf<Kind>[] {
  return 'body' in node && node.body ? findAll(node.body, kind, staysAmongMembers) : [];
}

/** The templates that are mixed into a struct, each with its `mixin`. */
export function mixedInto(struct: Owner, names: Names): { site: TemplateMixin; template: Definition }[] {
  return declaredIn(struct, 'TemplateMixin').flatMap((site) =>
    (names.definitionsOf(site.template, struct.file) ?? []).map((template) => ({ site, template })),
  );
}

/** The fields that can be seen. A string mixin may add more. */
export function visibleFields(struct: Owner, names: Names): Definition[] {
  return [struct, ...mixedInto(struct, names).map(({ template }) => template)].flatMap((owner) => {
    const declarators = declaredIn(owner, 'VariableDeclaration').flatMap((declaration) => declaration.declarators);
    const members = declarators.flatMap(
      (declarator) => names.membersOf(owner, declarator.name.text)?.filter(({ node }) => node === declarator) ?? [],
    );
    return members.filter(
      ({ attributes }) => !attributes.some((name) => ['static', 'enum', '__gshared'].includes(name)),
    );
  });
}

/** The members called `name` that mixin templates bring under every condition, each with its `mixin`. */
export function mixedInMembers(struct: Owner, name: string, names: Names): { site: Node; member: Definition }[] {
  return mixedInto(struct, names).flatMap(({ site, template }) => {
    const isSure = names.definitionsOf(site.template, struct.file)?.length === 1;
    const members = isSure ? (names.membersOf(template, name) ?? []) : [];
    return members.filter(({ isConditional }) => !isConditional).map((member) => ({ site, member }));
  });
}

export function holdsMixin(node: Node): boolean {
  return holds(node, ({ kind }) => kind.includes('Mixin'));
}
