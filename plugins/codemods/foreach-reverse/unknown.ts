// Loops over something that the declarations don't show to be either a value or a compile-time sequence.
import { code, hasAttribute, holds, isCustom, type Names, type Node } from 'dmeta';
import { plainBreaks } from './body';
import { helper, type Loop, type Plan } from './loop';
import { planValue, UNKNOWN_VALUE } from './values';

export function planUnknown(loop: Loop): Plan {
  const { aggregate } = loop.node;
  const { names } = loop.context;
  if (isSliceOfArrayHolder(aggregate, names)) return planValue(loop, UNKNOWN_VALUE);
  if (compilerCanChoose(loop)) {
    const asValue = planValue(loop, UNKNOWN_VALUE);
    if ('skip' in asValue) return asValue;
    return (edit) => edit.replace(aggregate, code`mixin(${helper(edit, 'reversedEither')}!q{${aggregate}})`);
  }
  if (isShortLoopInMixin(loop)) return planBothWays(loop);
  const named = aggregate.kind === 'IndexExpression' ? aggregate.object : aggregate;
  const cause = names.definitionsOf(named)?.length
    ? 'its declaration does not show its type'
    : 'its declaration is out of sight, or a mixin or an unseen base could hide it';
  return { skip: `${cause}, so this could be a compile-time sequence, which needs a different rewrite` };
}

/** `holder[]` is a sequence only if `alias this` leads to one. */
function isSliceOfArrayHolder(node: Node, names: Names): boolean {
  const holder = node.kind === 'IndexExpression' ? names.valueOf(node.object) : undefined;
  if (holder?.kind !== 'value' || holder.type.kind !== 'aggregate') return false;
  const aliases = names.membersOf(holder.type.definition, 'alias this') ?? [];
  return (
    aliases.length > 0 &&
    aliases.every(({ node: alias, file }) => {
      const target = alias.kind === 'AliasThis' ? names.valueOf(alias.target, file) : undefined;
      return target?.kind === 'value' && (target.type.kind === 'slice' || target.type.kind === 'staticArray');
    })
  );
}

/** A template can reverse an instance's result, which belongs to no object. An index or decoding needs more. */
function compilerCanChoose({ node: { aggregate }, variables, value }: Loop): boolean {
  const isInstance = aggregate.kind === 'TemplateInstance' && aggregate.template.kind === 'Identifier';
  return (
    isInstance && variables.length === 1 && !value.type && !hasAttribute(value, 'enum') && !holds(aggregate, isCustom)
  );
}

/** A mixin template's names belong to whatever mixes it in, so no import path could bring them into sight. */
function isShortLoopInMixin(loop: Loop): boolean {
  const { node, context, index, variables } = loop;
  const { file } = context;
  const { aggregate, body } = node;
  return (
    aggregate.kind === 'Identifier' &&
    [...file.ancestorsOf(node)].some((outer) => outer.kind === 'TemplateDeclaration' && outer.isMixin) &&
    !loop.isStatic &&
    variables.length <= 2 &&
    !variables.some(({ name }) => name.text === aggregate.text) &&
    (!index || (!index.type && index.attributes.length === 0)) &&
    file.parentOf(node)?.kind !== 'LabeledStatement' &&
    plainBreaks(loop)?.length === 0 &&
    !file.textOf(body).includes('\n')
  );
}

/** Writes the loop once for a sequence and once for a value, and lets `static if` keep one. */
function planBothWays(loop: Loop): Plan {
  const asValue = planValue(loop, UNKNOWN_VALUE);
  if ('skip' in asValue) return asValue;
  const { aggregate, body, keyword } = loop.node;
  return (edit) => {
    const i = loop.index?.name.text ?? edit.freshName('i');
    const test = code`mixin(${helper(edit, 'isSequence')}!q{${aggregate}})`;
    const outer = code`foreach (${i}; ${helper(edit, 'ReversedIndices')}!(${aggregate}.length))`;
    const inner = code`foreach (${loop.value}; ${aggregate}[${i} .. ${i} + 1]) ${body}`;
    edit.insertBefore(keyword, code`static if (${test})\n{\n\t${outer} ${inner}\n}\nelse `);
    asValue(edit);
  };
}
