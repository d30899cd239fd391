// Code in a constant's token string has the scope of each mixin that compiles it.
import type { Node } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { stringsAround, type Place } from '../syntax/token-strings';
import type { Definitions } from './definition';

/** One way out from a site: for each constant's string on the way, one of its places. */
export type Route = ReadonlyMap<Node, Place>;

const DIRECT: Route = new Map();
const MAX_ROUTES = 64;

/** What `search` finds from `site`, if that is the same wherever the code is mixed in. */
export function agreedAt(file: SourceFile, site: Node, search: (route: Route) => Definitions): Definitions {
  if (file.codeStrings.length === 0) return search(DIRECT);
  const [first, ...others] = routesFrom(file, site)?.map(search) ?? [];
  const isSame = (other: Definitions) =>
    other?.length === first?.length &&
    other?.every(({ node, instance, subject }, index) => {
      const wanted = first![index]!;
      return node === wanted.node && instance === wanted.instance && subject === wanted.subject;
    });
  return others.every(isSame) ? first : undefined;
}

function routesFrom(file: SourceFile, site: Node): Route[] | undefined {
  const constant = stringsAround(file, site).findLast(({ places }) => places);
  if (!constant) return [DIRECT];
  const routes: Route[] = [];
  for (const place of constant.places!) {
    const rest = routesFrom(place.file, place.node);
    if (!rest || routes.length + rest.length > MAX_ROUTES) return undefined;
    for (const route of rest) routes.push(new Map(route).set(constant.literal, place));
  }
  return routes;
}

/** Whether `node` is the block of declarations that a string holds. */
export function isMixedInBlock(file: SourceFile, node: Node): boolean {
  return node.kind === 'DeclarationBlock' && file.parentOf(node)?.kind === 'StringLiteral';
}
