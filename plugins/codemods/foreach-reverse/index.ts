import path from 'node:path';
import { definePlugin, type Context } from 'dmeta';
import { planInterval } from './intervals';
import { SUPPORT, withoutEnum, type Loop, type Options, type Plan } from './loop';
import { isPhobosTuple, planSequence, planTuple } from './sequences';
import { planUnknown } from './unknown';
import { planValue, UNKNOWN_VALUE } from './values';

export default definePlugin<Options>({
  name: 'foreach-reverse',
  description: 'Replaces the foreach_reverse keyword with foreach and a library call',
  page: path.join(__dirname, 'README.md'),
  options: {
    phobos: {
      type: 'boolean',
      default: true,
      description: 'Use Phobos where it is right; if false, only the support module',
    },
  },
  words: ['foreach_reverse'],
  siteWords: ['foreach_reverse'],
  offers: [SUPPORT],
  visitor: { ForeachStatement: visit, StaticForeachDeclaration: visit },
});

function visit(node: Loop['node'], context: Context<Options>): void {
  const { keyword } = node;
  if (keyword.text !== 'foreach_reverse') return;
  const plan = planFor(node, context);
  if ('skip' in plan) return context.skip(keyword, plan.skip);
  context.rewrite(keyword, 'replace `foreach_reverse` with `foreach`', (edit) => {
    edit.replace(keyword, 'foreach');
    plan(edit);
  });
}

function planFor(node: Loop['node'], context: Context<Options>): Plan {
  const { aggregate, variables } = node;
  if (!variables.every((variable) => variable.kind === 'ForeachVariable'))
    return { skip: 'the loop unpacks its elements' };
  const isStatic = node.kind === 'StaticForeachDeclaration' || node.isStatic;
  const loop = {
    node,
    context,
    isStatic,
    variables,
    value: variables.at(-1)!,
    index: variables.length === 2 ? variables[0] : undefined,
  };
  if (aggregate.kind === 'Interval') return withoutEnum(loop, planInterval(loop, aggregate));

  const meaning = context.names.valueOf(aggregate);
  switch (meaning.kind) {
    case 'sequence':
      return planSequence(loop);
    case 'value':
      return isPhobosTuple(meaning.type) ? planTuple(loop) : withoutEnum(loop, planValue(loop, meaning));
    case 'single':
      return withoutEnum(loop, planValue(loop, UNKNOWN_VALUE));
    case 'unknown':
      return planUnknown(loop);
    default:
      return { skip: 'the loop is over a type, which a function cannot take' };
  }
}
