// What a parallel loop may not do.
import { contains, findAll, hasAttribute, staysInFunction, type Context, type Identifier, type Range } from 'dmeta';
import { declares, ownerOf, variablesOf, type Part } from './parts';
import { isParallelLoop, type Continue, type Loop } from './syntax';

export type Fault = readonly [site: Range, message: string, help: string];

export function* faultsOf(loop: Loop, parts: readonly Part[], context: Context): Generator<Fault> {
  yield* faultsOfHeads(loop, context);
  yield* clashingLabels(loop, parts, context);
  const all = variablesOf(loop);
  for (const name of loop.clauses.flatMap(({ names }) => names)) {
    if (declares(all, name.text)) continue;
    const known = all.map((variable) => `\`${variable.name.text}\``).join(', ');
    yield [name, `\`${name.text}\` is not a variable of this loop`, `name any of ${known}`];
  }
  for (const part of parts.slice(1)) {
    const isUnnamed = ({ text }: { text: string }) => declares(all, text) && !declares(part.variables, text);
    const uses = findAll(part.body, 'Identifier').filter(
      (use) => isUnnamed(use) && !mayMeanAnother(use, part, context),
    );
    for (const use of [...uses, ...part.jumps.flatMap(({ names }) => names).filter(isUnnamed)]) {
      yield [
        use,
        `this clause does not name \`${use.text}\``,
        "add it to the clause's names; its aggregate may have run out",
      ];
    }
  }
}

export function* faultsOfContinue(node: Continue, { file }: Context): Generator<Fault> {
  const owners = node.names.map(({ text }) => ownerOf(text, node, file));
  const stray = node.names.find((_, index) => !owners[index] || owners[index] !== owners[0]);
  if (!stray) return;
  const loop = owners[0] ? `the same loop as \`${node.names[0]!.text}\`` : 'a parallel loop around this statement';
  yield [stray, `\`${stray.text}\` is not a variable of ${loop}`, 'name only variables of one parallel `foreach`'];
}

function* faultsOfHeads(loop: Loop, { names }: Context): Generator<Fault> {
  const all = variablesOf(loop);
  for (const [index, variable] of all.entries()) {
    const { name } = variable;
    if (declares(all.slice(0, index), name.text))
      yield [name, `two variables are called \`${name.text}\``, 'rename one'];
    if (hasAttribute(variable, 'alias') || hasAttribute(variable, 'enum')) {
      yield [variable, 'a parallel `foreach` has only run-time variables', 'remove `alias` or `enum`'];
    }
  }
  for (const { aggregate, variables } of loop.heads) {
    if (aggregate.kind === 'Interval') {
      if (variables.length > 1)
        yield [variables[0]!, 'an interval has no index', 'add a second interval, such as `(i; 0 .. n)`'];
    } else if (names.valueOf(aggregate).kind === 'sequence') {
      yield [
        aggregate,
        'a parallel `foreach` cannot visit a compile-time sequence',
        'put its values in an array: `[sequence]`',
      ];
    }
  }
}

function* clashingLabels(loop: Loop, parts: readonly Part[], { file }: Context): Generator<Fault> {
  const ancestors = [...file.ancestorsOf(loop)];
  const around = ancestors.slice(
    0,
    ancestors.findIndex((node) => !staysInFunction(node)),
  );
  for (const node of [...around, ...findAll(loop, 'LabeledStatement', staysInFunction)]) {
    if (node.kind !== 'LabeledStatement' || !declares(variablesOf(loop), node.label.text)) continue;
    const { text } = node.label;
    const use = parts
      .flatMap(({ jumps }) => jumps)
      .flatMap(({ names }) => names)
      .find((name) => name.text === text);
    yield [use ?? node.label, `\`${text}\` is both a label and a variable of the parallel loop`, 'rename the label'];
  }
}

/** Whether the clause's own body may declare what `use` means. */
function mayMeanAnother(use: Identifier, { body }: Part, { file, names }: Context): boolean {
  if (names.definitionsOf(use)?.length) return true;
  return [...file.ancestorsOf(use)].some((outer) => {
    if (!contains(body, outer)) return false;
    return outer.kind === 'WithStatement'
      ? contains(outer.body, use)
      : isParallelLoop(outer) && declares(variablesOf(outer), use.text);
  });
}
