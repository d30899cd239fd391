// What conditional compilation means for a name.
import { contains, type Range } from '../syntax/range';
import type { Guard, Reach } from './scope';

/** Whether something can be seen from `site`. A site in another file, or outside the scope, is undefined. */
export function isInReach({ from, to, guard }: Reach, site: Range | undefined): boolean {
  if (!site) return true;
  if (site.start < from || site.end > to) return false;
  for (; guard; guard = guard.outer) if (guard.other && contains(guard.other, site)) return false;
  return true;
}

/** Whether one of these declarations is compiled whenever `site` is, so that it surely hides outer ones. */
export function surelyDeclared(declarations: readonly Reach[], site: Range | undefined): boolean {
  const covered = new Set<Range>();
  const holds = (guard: Guard | null): boolean => !guard || (site !== undefined && contains(guard.branch, site));
  return declarations.some(({ guard }) => {
    // Two opposite branches that both declare the name count as the code around them.
    for (; !holds(guard); guard = guard!.outer) {
      covered.add(guard!.branch);
      if (!guard!.other || !covered.has(guard!.other)) return false;
    }
    return true;
  });
}
