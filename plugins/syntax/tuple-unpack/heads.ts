// Patterns among a loop's variables and a function literal's parameters. Each becomes one name, which the body unpacks.
import {
  code,
  contains,
  isCustom,
  type Node,
  type SourceFile,
  join,
  QUALIFIERS,
  type Code,
  type Context,
  type ForeachStatement,
  type FunctionLiteral,
  type ParameterList,
  type StaticForeachDeclaration,
  type UnpackPattern,
} from 'dmeta';
import { startBodyWith, wrapBody } from './bodies';
import { faultsIn, refuses, type Place } from './checks';
import { flatten, isPattern, isReference, nameFor } from './patterns';
import { bind, referencesIn } from './references';
import { copies, countCheck, wordsOf } from './statements';

const MESSAGE = 'unpack by indexing';

type Loop = ForeachStatement | StaticForeachDeclaration;

export function lowerLoop(loop: Loop, context: Context): void {
  const patterns = loop.variables.filter(isPattern);
  if (!patterns[0]) return;
  if (loop.aggregate.kind === 'Interval')
    return context.error(patterns[0], 'the values of an interval cannot be unpacked');
  if (loop.kind === 'StaticForeachDeclaration' || loop.isStatic) return lowerStaticLoop(loop, patterns, context);
  lowerHead(patterns, 'loop', loop, context);
}

export function lowerParameters(list: ParameterList, context: Context): void {
  const patterns = list.items.filter(isPattern);
  if (!patterns[0]) return;
  const owner = context.file.parentOf(list)!;
  // Another plugin's form may yet become a function literal.
  if (isCustom(owner)) return;
  if (owner.kind !== 'FunctionLiteral') {
    const help = 'name the parameter, and unpack it in the body';
    return context.error(patterns[0], 'only the parameters of a function literal can be unpacked', help);
  }
  lowerHead(patterns, 'parameter', owner, context);
}

function lowerHead(
  patterns: readonly UnpackPattern[],
  place: Place,
  owner: ForeachStatement | FunctionLiteral,
  context: Context,
): void {
  const { file } = context;
  const { body } = owner;
  if (awaitsLayout(owner, file)) return;
  const plans = patterns.map((pattern) => {
    const unpacking = flatten(pattern, [], context);
    return { ...unpacking, references: referencesIn(unpacking, body, body.start, context) };
  });
  const faults = plans.flatMap((plan) => [
    ...faultsIn(plan, place, context),
    ...plan.references.flatMap((each) => each.faults),
  ]);
  if (refuses(faults, context)) return;
  context.rewrite(patterns[0]!, MESSAGE, (edit) => {
    const statements = plans.flatMap(({ pattern, variables, counts, references }) => {
      const name = edit.freshName(nameFor(pattern), owner);
      const own = pattern.attributes.filter((each) => each.name !== 'auto').map((each) => file.textOf(each));
      const outward = ['return', 'ref'].filter((word) =>
        variables.some(({ attributes }) => attributes.some((each) => each.name === word)),
      );
      edit.replace(pattern, [...new Set([...own, ...outward]), name].join(' '));
      return [
        ...counts.map((count) => countCheck(count, name)),
        ...bind(references, name, own, edit, file),
        ...copies(
          variables.filter((variable) => !isReference(variable)),
          name,
          file,
        ),
      ];
    });
    startBodyWith(statements, owner, edit, file);
  });
}

/** Whether a head earlier on the same line is about to move `owner` to a new one, which decides its indentation. */
function awaitsLayout(owner: Node, file: SourceFile): boolean {
  return [...file.ancestorsOf(owner)].some((outer) => {
    if (outer.kind !== 'ForeachStatement' && outer.kind !== 'FunctionLiteral') return false;
    const head: readonly Node[] = outer.kind === 'ForeachStatement' ? outer.variables : (outer.parameters?.items ?? []);
    return (
      head.some(isPattern) && contains(outer.body, owner) && !file.text.slice(outer.start, owner.start).includes('\n')
    );
  });
}

/** The rounds of a static loop share one scope, so a declaration would clash with itself. A loop's variable does not. */
function lowerStaticLoop(loop: Loop, patterns: readonly UnpackPattern[], context: Context): void {
  const { file } = context;
  const plans = patterns.map((pattern) => flatten(pattern, [], context));
  const faults = plans.flatMap((plan) => [
    ...faultsIn(plan, 'loop', context),
    ...plan.variables
      .filter(isReference)
      .map(({ node }) => ({ site: node, message: 'a variable of `static foreach` cannot be `ref`' })),
  ]);
  if (refuses(faults, context)) return;
  context.rewrite(patterns[0]!, MESSAGE, (edit) => {
    const checks: Code[] = [];
    const headers: Code[] = [];
    for (const { pattern, variables, counts } of plans) {
      const name = edit.freshName(nameFor(pattern));
      edit.replace(pattern, name);
      checks.push(...counts.map((count) => countCheck(count, name)));
      for (const variable of variables) {
        const { type, name: own } = variable.node;
        const qualifiers = wordsOf(variable, file).filter((word) => QUALIFIERS.includes(word));
        const declared = join([...qualifiers, ...(type ? [type] : []), own], ' ');
        headers.push(code`static foreach (${declared}; [${name}${variable.path}])`);
      }
    }
    wrapBody(headers.length > 0 ? [...checks, join(headers, ' ')] : checks, loop, edit, file);
  });
}
