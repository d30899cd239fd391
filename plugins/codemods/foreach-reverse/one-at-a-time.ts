// The fallback for what no library call can hold: an outer loop counts down, and the original loop runs over a
// slice of one element. That keeps the variable exactly as it was, and `continue` needs no change.
import { code, type Code, type Editor, type Node } from 'dmeta';
import { plainBreaks } from './body';
import { helper, isPostfix, type Loop, type Plan } from './loop';

function withOuterLoop(loop: Loop, build: (edit: Editor) => { header: Code; slice: Code }): Plan {
  const {
    node,
    index,
    value,
    context: { file },
  } = loop;
  const breaks = loop.isStatic ? [] : plainBreaks(loop);
  if (!breaks)
    return { skip: 'this needs a second loop, and a `break` in the string mixin would leave only the inner one' };
  return (edit) => {
    const parent = file.parentOf(node);
    const ownLabel = parent?.kind === 'LabeledStatement' ? parent.label.text : undefined;
    const label = breaks.length > 0 ? (ownLabel ?? edit.freshName('backwards', outermost(loop))) : undefined;
    for (const { start } of breaks) edit.insertAfter({ start, end: start + 'break'.length }, ` ${label}`);

    const { header, slice } = build(edit);
    edit.insertBefore(node.keyword, [label && !ownLabel ? `${label}: ` : '', header, loop.isStatic ? ' static ' : ' ']);
    if (index) edit.remove({ start: index.start, end: value.start });
    edit.replace(node.aggregate, slice);
  };
}

/** Labels belong to the whole function. */
function outermost({ node, context: { file } }: Loop): Node {
  return [...file.ancestorsOf(node)].findLast(({ kind }) => kind === 'BlockStatement') ?? node;
}

function goesThroughField(loop: Loop, node: Node): boolean {
  if (node.kind !== 'MemberExpression' || !node.object) return false;
  return loop.context.names.meaningOf(node).kind === 'value' || goesThroughField(loop, node.object);
}

/** For a sequence that a template can't take, such as `value.tupleof`. The aggregate is written twice. */
export function planSequenceByIndex(loop: Loop): Plan {
  const {
    node: { aggregate },
    index,
  } = loop;
  if (index?.type && loop.context.file.textOf(index.type) !== 'size_t')
    return { skip: 'the index has a type other than `size_t`' };
  return withOuterLoop(loop, (edit) => {
    const i = index?.name.text ?? edit.freshName('i');
    // A template argument can't go through a field of an object, even for a length.
    const counted = goesThroughField(loop, aggregate) ? code`typeof(${aggregate})` : aggregate;
    return {
      header: code`foreach (${i}; ${helper(edit, 'ReversedIndices')}!(${counted}.length))`,
      slice: code`${aggregate}[${i} .. ${i} + 1]`,
    };
  });
}

/** For an array whose loop no helper can stand in for, such as one of `inout` data, which no range can hold. */
export function planArrayBySlices(loop: Loop): Plan {
  const {
    node: { aggregate, body },
    index,
  } = loop;
  return withOuterLoop(loop, (edit) => {
    const rest = edit.freshName('rest');
    const array = isPostfix(aggregate) ? aggregate : code`(${aggregate})`;
    if (index) {
      const last = `${rest}.length - 1`;
      const type = index.type || index.attributes.length > 0 ? '' : 'size_t ';
      edit.prependTo(body, code`${type}${index} = ${index.type ? code`cast(${index.type}) (${last})` : last};`);
    }
    return {
      header: code`for (auto ${rest} = ${array}[]; ${rest}.length > 0; ${rest} = ${rest}[0 .. $ - 1])`,
      slice: `${rest}[$ - 1 .. $]`,
    };
  });
}
