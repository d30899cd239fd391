// What a block may not do. Each check reports its errors, and returns whether there were none.
import { findAll, isCustom, isFunction, isLoop, staysInFunction, walk, type Context, type Node } from 'dmeta';
import type { TrailingCall } from './syntax';

export function checkJumps({ block }: TrailingCall, context: Context): boolean {
  const labels = findAll(block, 'LabeledStatement', staysInFunction).map(({ label }) => label.text);
  const isInside = (jump: Node, targets: (node: Node) => boolean) => {
    const ancestors = [...context.file.ancestorsOf(jump)];
    return ancestors.slice(0, ancestors.indexOf(block)).some(targets);
  };
  // Another plugin's statement may be a loop.
  const maybeLoop = (node: Node) => isCustom(node) || isLoop(node);
  const isSwitch = (node: Node) => node.kind === 'SwitchStatement';

  let isFine = true;
  walk(block.body, (node) => {
    if (node.kind !== 'BreakStatement' && node.kind !== 'ContinueStatement' && node.kind !== 'GotoStatement')
      return staysInFunction(node);
    const label = node.kind === 'GotoStatement' ? (node.target.kind === 'Name' ? node.target : null) : node.label;
    const targets = {
      BreakStatement: (outer: Node) => maybeLoop(outer) || isSwitch(outer),
      ContinueStatement: maybeLoop,
      GotoStatement: isSwitch,
    };
    if (label ? labels.includes(label.text) || isInside(node, isCustom) : isInside(node, targets[node.kind]))
      return false;
    const keyword = context.file.textOf(context.file.tokensIn(node)[0]!);
    context.error(
      node,
      `\`${keyword}\` cannot leave a trailing block`,
      'the block becomes a function; use `return` to leave it',
    );
    return (isFine = false);
  });
  return isFine;
}

/** In `r.f(x) { … }`, a reader could take `x` for the local variable that it hides. */
export function checkParameters(call: TrailingCall, context: Context): boolean {
  const { file, names } = context;
  const items = call.guessesParameters ? (call.block.parameters?.items ?? []) : [];
  const hiding = items.find((item) => {
    if (item.kind !== 'Parameter' || item.type || item.attributes.length > 0 || !item.name) return false;
    return names.lookup(item.name.text, call)?.some((found) => {
      const owner = found.file === file && [...file.ancestorsOf(found.node)].find((outer) => !staysInFunction(outer));
      return owner && isFunction(owner) && /^(Declarator|Parameter|Catch|\w+Variable)$/.test(found.node.kind);
    });
  });
  if (!hiding) return true;
  const method = call.callee.kind === 'TemplateInstance' ? call.callee.template : call.callee;
  const [name, list] = [
    method.kind === 'MemberExpression' ? method.member.text : '',
    items.map((item) => file.textOf(item)).join(', '),
  ];
  context.error(
    hiding,
    `\`${file.textOf(hiding)}\` declares a parameter of the block here, and hides a local variable`,
    `write \`.${name}(; ${list}) { … }\` to pass the variable, or \`.${name}(${list};) { … }\` to declare the parameter`,
  );
  return false;
}
