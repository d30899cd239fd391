// What stands in for an object that lacks a member, and what a `with` therefore brings into scope.
import type { WithStatement } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { membersOf, oneOf, type Query } from './declarations';
import { baseOfEnum } from './declared';
import type { Definition } from './definition';
import type { Evaluator } from './evaluator';
import { meaningThrough } from './fields';
import { NOTHING, orElse, type Found } from './found';
import { asType, typeIn, value, type Meaning } from './meaning';
import { alternativesIn, membersOfScope, dereferenced } from './members';
import { qualify, type TypeInfo } from './type-info';

interface Forwards {
  readonly objects: readonly Meaning[];
  readonly isSure: boolean;
  /** The types that have been passed on the way. */
  readonly path: readonly Definition[];
}

/** What stands in for an object that lacks a member: its `alias this`, or its enum's base type. */
export function forwardsOf(
  e: Evaluator,
  object: Meaning,
  type: TypeInfo,
  before: readonly Definition[],
): Forwards | undefined {
  if (!('definition' in type)) return { objects: [], isSure: false, path: before };
  const path = [...before, type.definition];
  const aliases =
    type.kind === 'enum' ? { definitions: [], isSure: true } : membersOf(e, type.definition, { name: 'alias this' });
  const targetOf = ({ node }: Definition): Meaning => {
    const target = node.kind === 'AliasThis' && node.target.kind === 'Identifier' ? node.target.text : '';
    const members = membersOf(e, type.definition, { name: target })?.definitions;
    return e.evaluated(meaningThrough(e, members, object));
  };
  const targets =
    type.kind === 'enum'
      ? [value(qualify(baseOfEnum(e, type.definition), type.qualifiers))]
      : aliases?.definitions.map(targetOf);
  const objects = targets
    ?.flatMap(alternativesIn)
    .flatMap((target) => withoutCycle(object.kind === 'type' && 'type' in target ? asType(target.type) : target, path));
  return objects && { objects, isSure: aliases!.isSure, path };
}

/** A template that comes up again is taken once more, for any arguments. After that it has nothing new. */
function withoutCycle(target: Meaning, path: readonly Definition[]): Meaning[] {
  const type = dereferenced(typeIn(target));
  if (!('type' in target && 'definition' in type)) return [target];
  const earlier = path.filter(({ node }) => node === type.definition.node);
  if (earlier.length === 0) return [target];
  const generic = { ...type, definition: { ...type.definition, instance: undefined } };
  return earlier.some(({ instance }) => !instance) ? [] : [{ ...target, type: generic }];
}

/** The members that a `with` brings into scope. Each remembers its subject. */
export function membersInWith(e: Evaluator, file: SourceFile, { subject }: WithStatement, query: Query): Found {
  const search = (object: Meaning, path: readonly Definition[]): Found => {
    if (!('type' in object)) return membersOfScope(e, object, query);
    const type = dereferenced(object.type);
    if (!('definition' in type)) return type.kind === 'unknown' ? undefined : NOTHING;
    const own = membersOf(e, type.definition, query);
    // A `with` finds members that the site may not see. What becomes of them depends on their kind.
    if (membersOf(e, type.definition, { name: query.name })?.definitions.length !== own?.definitions.length)
      return undefined;
    return orElse(own && { ...own, definitions: own.definitions.map((each) => ({ ...each, subject: object })) }, () => {
      if (type.kind === 'enum') return NOTHING;
      const targets = forwardsOf(e, object, type, path);
      const found = targets && oneOf(targets.objects.map((target) => search(target, targets.path)));
      // The compiler doesn't always get as far as `alias this` here.
      return found && { ...found, isSure: false };
    });
  };
  const object = e.valueOf(
    file,
    subject.kind === 'ConditionVariable' ? (subject.type ?? subject.initializer) : subject,
  );
  return oneOf(alternativesIn(object).map((each) => search(each, [])));
}
