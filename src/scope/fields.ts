// Fields, and the object through which a member is reached.
import { isAggregate, isFunction, QUALIFIERS } from '../syntax/categories';
import type { Node } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { isMixedInElsewhere, placesOf } from '../syntax/token-strings';
import type { Definition, Definitions } from './definition';
import type { Evaluator } from './evaluator';
import { isMixedIn } from './lookup';
import { anyOf, typeIn, UNKNOWN, type Meaning } from './meaning';
import { scopeOf } from './scope-of';
import { qualify, typeFrom, UNKNOWN_TYPE, type TypeInfo } from './type-info';

/** The nodes around a site, which for a mixin go on where it is mixed in. */
export function* enclosing(
  e: Evaluator | undefined,
  file: SourceFile,
  site: Node,
): Generator<{ e?: Evaluator; file: SourceFile; node: Node }, void, void> {
  for (const node of file.ancestorsOf(site)) {
    const host = node.kind === 'TemplateDeclaration' ? e?.hostOf(node) : undefined;
    if (host) return yield* enclosing(host.e, host.file, host.node);
    if (isMixedInElsewhere(file, node)) {
      const [place, other] = placesOf(file, site)!;
      if (!other && place!.file === file) yield* enclosing(e, file, place!.node);
      return;
    }
    yield { e, file, node };
  }
}

export function isField({ file, node, attributes, instance }: Definition): boolean {
  if (node.kind !== 'Declarator' || attributes.some((name) => ['static', 'enum', '__gshared'].includes(name)))
    return false;
  if (file.parentOf(node)?.kind === 'OldAliasDeclaration') return false;
  for (const outer of enclosing(instance, file, node)) {
    if (isAggregate(outer.node) || (outer.node.kind === 'TemplateDeclaration' && outer.node.isMixin)) return true;
    if (isFunction(outer.node)) break;
  }
  return false;
}

/** A field has the qualifiers of the object that it is reached through, and a temporary's field is no variable. */
export function meaningThrough(e: Evaluator, members: Definitions, object: Meaning): Meaning {
  const type = typeIn(object);
  const { qualifiers } = type.kind === 'pointer' ? type.element : type;
  const isTemporary = object.kind === 'value' && object.storage !== 'variable' && type.kind !== 'pointer';
  const through = (member: Definition): Meaning => {
    const meaning = e.meaningOfAll([member]);
    if (meaning.kind !== 'value' || !isField(member)) return meaning;
    return { kind: 'value', type: qualify(meaning.type, qualifiers), storage: isTemporary ? 'other' : meaning.storage };
  };
  return members ? anyOf(members.map(through)) : UNKNOWN;
}

/** The enclosing aggregate, with the qualifiers of the member function that `site` is in. */
export function typeOfThis(start: Evaluator, home: SourceFile, site: Node): TypeInfo {
  let qualifiers: readonly string[] = [];
  for (const { e = start, file, node } of enclosing(start, home, site)) {
    if (isFunction(node)) qualifiers = attributesOfMethod(file, node);
    if (node.kind === 'AnonymousClass') break;
    // It may be mixed in under `shared`.
    if (node.kind === 'TemplateDeclaration' && isMixedIn(file, node))
      return qualify(UNKNOWN_TYPE, [...qualifiers, 'shared']);
    if (!isAggregate(node) || !node.name || !node.body) continue;
    const declared = declarationOf(file, node, node.name.text);
    if (!declared) break;
    const definition = { ...declared, instance: e.instanceOf(node) ?? e.located(declared).instance };
    return qualify(typeFrom({ kind: 'aggregate', definition }), [...declared.attributes, ...qualifiers]);
  }
  return qualify(UNKNOWN_TYPE, qualifiers);
}

function attributesOfMethod(file: SourceFile, method: Node): readonly string[] {
  const declared = declarationOf(file, method, method.kind === 'FunctionDeclaration' ? method.name.text : 'this');
  const written = 'memberAttributes' in method ? method.memberAttributes.map(({ name }) => name) : [];
  const parameters = 'templateParameters' in method ? method.templateParameters?.items : undefined;
  // A `this` parameter takes on whatever qualifiers the object has.
  if (parameters?.some(({ form }) => form === 'this')) return QUALIFIERS;
  return declared?.attributes ?? (method.kind === 'Invariant' ? ['const'] : written);
}

/** The entry that a declaration makes in the scope around it. */
function declarationOf(file: SourceFile, node: Node, name: string): Definition | undefined {
  for (const outer of file.ancestorsOf(node)) {
    const found = scopeOf(file, outer)
      ?.names.get(name)
      ?.find((entry) => entry.node === node);
    if (found) return found;
  }
  return undefined;
}
