import { code, type Node, type TypeInfo } from 'dmeta';
import { mentions } from './body';
import { helper, mayImport, wrap, type Loop, type Plan } from './loop';
import { planSequenceByIndex } from './one-at-a-time';
import { planValue, UNKNOWN_VALUE } from './values';

export function planSequence(loop: Loop): Plan {
  const {
    node: { aggregate, body },
    index,
    value,
  } = loop;
  if (loop.variables.length > 2) return { skip: 'a sequence has no third loop variable' };
  if (index && mentions(aggregate, index.name.text))
    return { skip: 'the index hides a name that the sequence is spelled with' };
  if (loop.context.names.meaningOf(aggregate).kind !== 'sequence' || !isTemplateArgument(loop, aggregate)) {
    return isRepeatable(loop, aggregate)
      ? planSequenceByIndex(loop)
      : { skip: 'the sequence would have to be evaluated more than once' };
  }
  // `static foreach` opens no scope, so its body can't declare the index.
  if (index && (loop.isStatic || mentions(aggregate, value.name.text))) return planSequenceByIndex(loop);

  return (edit) => {
    const reverse = mayImport(loop, 'std.meta') ? edit.importName('std.meta', 'Reverse') : helper(edit, 'Reversed');
    if (aggregate.kind === 'Identifier') edit.insertBefore(aggregate, `${reverse}!`);
    else wrap(edit, aggregate, `${reverse}!(`, ')');
    if (!index) return;
    const fromEnd = edit.freshName('fromEnd');
    edit.replace(index, fromEnd);
    edit.prependTo(
      body,
      code`enum ${index.type ? [index.type, ' '] : ''}${index.name} = ${aggregate}.length - 1 - ${fromEnd};`,
    );
  };
}

export function isPhobosTuple(type: TypeInfo): boolean {
  return (
    type.kind === 'aggregate' && type.definition.name === 'Tuple' && type.definition.file.moduleName === 'std.typecons'
  );
}

/** A `Tuple` is a value that stands for the sequence of its fields. */
export function planTuple(loop: Loop): Plan {
  const {
    node: { aggregate },
    index,
  } = loop;
  if (isRepeatable(loop, aggregate)) return planSequence(loop);
  return index || loop.isStatic
    ? { skip: 'the tuple would have to be evaluated more than once' }
    : planValue(loop, UNKNOWN_VALUE);
}

/** A template takes types, constants and symbols, but not the members of a run-time object. */
function isTemplateArgument(loop: Loop, node: Node): boolean {
  const isValue = (part: Node) => !['type', 'module', 'sequence'].includes(loop.context.names.meaningOf(part).kind);
  switch (node.kind) {
    case 'Identifier':
      return !isAliasOfFields(loop, node);
    case 'Typeof':
      return true;
    case 'TemplateInstance':
      return node.template.kind === 'Identifier' || isTemplateArgument(loop, node.template);
    case 'MemberExpression':
      return !node.object || (node.member.text !== 'tupleof' && !isValue(node.object));
    case 'IndexExpression':
      return isTemplateArgument(loop, node.object);
    case 'TraitsExpression':
      return /^(allMembers|derivedMembers)$/.test(node.name.text);
    default:
      return false;
  }
}

/** `alias fields = value.tupleof` remembers the object, which a template would lose. */
function isAliasOfFields({ context: { names } }: Loop, node: Node): boolean {
  const isFields = (target: Node) => target.kind === 'MemberExpression' && target.member.text === 'tupleof';
  return (
    names.definitionsOf(node)?.some(({ node: alias }) => alias.kind === 'AliasBinding' && isFields(alias.value)) ??
    false
  );
}

/** Whether evaluating it runs no code. */
function isRepeatable(loop: Loop, node: Node): boolean {
  const { names } = loop.context;
  const meaning = names.meaningOf(node);
  const isData =
    meaning.kind === 'value' ? meaning.storage !== 'other' : ['type', 'sequence', 'module'].includes(meaning.kind);
  switch (node.kind) {
    case 'Identifier':
    case 'ThisExpression':
    case 'Typeof':
    case 'TemplateInstance':
      return isData;
    case 'MemberExpression':
      return isData && (!node.object || isRepeatable(loop, node.object));
    case 'IndexExpression':
      return meaning.kind === 'sequence' && isRepeatable(loop, node.object);
    case 'TraitsExpression':
      return node.arguments.every(({ kind }) => kind !== 'CallExpression');
    default:
      return false;
  }
}
