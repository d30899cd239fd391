// The result of searching one place for a name, and how the results of several places combine.
import type { Definition, Definitions } from './definition';
import type { Evaluator } from './evaluator';
import { surelyDeclared } from './reach';
import type { Reach, Site } from './scope';

/** Undefined is "unknown". */
export type Found =
  | {
      readonly definitions: readonly Definition[];
      /** Whether one of them is there under every condition, so that the search ends here. */
      readonly isSure: boolean;
    }
  | undefined;

export const NOTHING: NonNullable<Found> = { definitions: [], isSure: false };

/** `first`, and for the conditions under which that is empty, what `next` finds. */
export function orElse(first: Found, next: () => Found): Found {
  if (!first || first.isSure) return first;
  const rest = next();
  if (!rest || first.definitions.length === 0) return rest;
  return { definitions: [...first.definitions, ...rest.definitions], isSure: rest.isSure };
}

export function definitionsIn(found: Found): Definitions {
  return found && distinct(found.definitions);
}

export function distinct(definitions: readonly Definition[]): readonly Definition[] {
  if (definitions.length < 2) return definitions;
  const instances = new Map<Definition['node'], Definition['instance'][]>();
  return definitions.filter(({ node, instance }) => {
    const seen = instances.get(node) ?? [];
    instances.set(node, [...seen, instance]);
    return !seen.includes(instance);
  });
}

/**
 * What the imports, or the mixins, of one scope have together. They cannot hide each other: a second variable or
 * type would be an error, so one that can't be read spoils nothing. But it could add an overload to a function or a
 * template. `beside` are the scope's own declarations, which may cover the conditions that these leave open.
 */
export function together<Source extends Reach>(
  e: Evaluator,
  sources: readonly Source[],
  search: (source: Source) => Found,
  site: Site,
  beside: readonly Reach[] = [],
): Found {
  const definitions: Definition[] = [];
  const providers = [...beside];
  let hasUnknown = false;
  for (const source of sources) {
    const found = search(source);
    hasUnknown ||= !found;
    if (found) definitions.push(...found.definitions);
    if (found?.isSure) providers.push(source);
  }
  const isSure = surelyDeclared(providers, site);
  return hasUnknown && (!isSure || definitions.some((definition) => mayOverload(e, definition)))
    ? undefined
    : { definitions, isSure };
}

export function mayOverload(e: Evaluator, definition: Definition): boolean {
  const { node, file } = definition;
  const isAlias =
    node.kind === 'AliasBinding' || (node.kind === 'Declarator' && file.parentOf(node)?.kind === 'OldAliasDeclaration');
  if (isAlias) return !['type', 'value', 'sequence', 'module'].includes(e.meaningOfAll([definition]).kind);
  return (
    node.kind === 'FunctionDeclaration' ||
    node.kind === 'ImportBinding' ||
    ('templateParameters' in node && node.templateParameters !== null)
  );
}
