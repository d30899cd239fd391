// What template instances and `__traits` stand for. Arguments are not bound to parameters, so `Box!int` is
// known only as well as `Box!T`.
import type { Node, TemplateInstance, TraitsExpression } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { meaningWhenInstantiated } from './declared';
import type { Definition } from './definition';
import type { Evaluator } from './evaluator';
import { anyOf, SINGLE, SOME_SEQUENCE, UNKNOWN, value, type Meaning } from './meaning';
import { refersTo } from './references';

export function meaningOfInstance(e: Evaluator, file: SourceFile, node: TemplateInstance): Meaning {
  const template = e.meaningOf(file, node.template);
  const isAliasSeq =
    template.kind === 'symbol'
      ? template.definitions.every((definition) => isIdentityTemplate(e, definition))
      : refersTo(e, file, node.template, 'std.meta', 'AliasSeq');
  if (isAliasSeq) return { kind: 'sequence', length: lengthOfList(e, file, node.arguments) };
  if (template.kind === 'value') return value();
  return template.kind === 'symbol'
    ? anyOf(template.definitions.map((definition) => instantiate(e, definition)))
    : UNKNOWN;
}

export function instantiate(e: Evaluator, definition: Definition): Meaning {
  const { file, node, name } = definition;
  const members = node.kind === 'TemplateDeclaration' ? e.lookup.members(file, node, name) : null;
  if (members?.length === 0) return SINGLE;
  return members === null ? meaningWhenInstantiated(e, definition) : e.meaningOfAll(members);
}

/** Whether a template is `alias Seq(Items...) = Items`, under any name and in either spelling. */
function isIdentityTemplate(e: Evaluator, { file, node, name }: Definition): boolean {
  const parameters = 'templateParameters' in node ? node.templateParameters?.items : undefined;
  if (parameters?.length !== 1 || parameters[0]!.form !== 'sequence') return false;
  const members =
    node.kind === 'TemplateDeclaration' ? e.lookup.members(file, node, name)?.map((member) => member.node) : [node];
  const [member] = members?.length === 1 ? members : [];
  const declaration = member?.kind === 'Declarator' ? file.parentOf(member) : member;
  const target =
    declaration?.kind === 'AliasBinding'
      ? declaration.value
      : declaration?.kind === 'OldAliasDeclaration'
        ? declaration.type
        : null;
  return target?.kind === 'Identifier' && target.text === parameters[0]!.name.text;
}

function lengthOfList(e: Evaluator, file: SourceFile, items: readonly Node[]): number | undefined {
  let total = 0;
  for (const item of items) {
    const meaning = e.meaningOf(file, item);
    const length = meaning.kind === 'sequence' ? meaning.length : meaning.kind === 'unknown' ? undefined : 1;
    if (length === undefined) return undefined;
    total += length;
  }
  return total;
}

const SEQUENCE_TRAITS = new Set([
  'allMembers',
  'derivedMembers',
  'getAliasThis',
  'getAttributes',
  'getCppNamespaces',
  'getFunctionAttributes',
  'getLocation',
  'getOverloads',
  'getParameterStorageClasses',
  'getUnitTests',
  'getVirtualFunctions',
  'getVirtualMethods',
  'parameters',
]);

export function meaningOfTraits({ name }: TraitsExpression): Meaning {
  if (SEQUENCE_TRAITS.has(name.text)) return SOME_SEQUENCE;
  if (name.text === 'getMember' || name.text === 'child') return UNKNOWN;
  return name.text === 'parent' ? SINGLE : value();
}
