import { childrenOf, type Context, type Node } from 'dmeta';

/** Whether evaluating `node` surely runs no code and changes nothing. With `isPath`, it may also name a type or a scope. */
export function isInert(node: Node, context: Context, isPath = false): boolean {
  const isBuiltIn = (operand: Node) => isNumber(operand, context) && isInert(operand, context);
  switch (node.kind) {
    case 'KeywordLiteral':
      return node.text !== '$';
    case 'ParenthesizedExpression':
    case 'ArrayLiteral':
      return childrenOf(node).every((part) => isInert(part, context));
    case 'UnaryExpression':
      return node.operator !== '++' && node.operator !== '--' && isBuiltIn(node.operand);
    case 'BinaryExpression':
      return isBuiltIn(node.left) && isBuiltIn(node.right);
    case 'ConditionalExpression':
      return isBuiltIn(node.condition) && isInert(node.then, context) && isInert(node.else, context);
    case 'Identifier':
    case 'TemplateInstance':
    case 'MemberExpression': {
      const named = node.kind === 'TemplateInstance' ? node.template : node;
      if (named.kind === 'MemberExpression' && named.object && !isInert(named.object, context, true)) return false;
      const meaning = context.names.meaningOf(node);
      if (meaning.kind !== 'value') return isPath && ['type', 'module', 'single'].includes(meaning.kind);
      const isLazy = context.names.definitionsOf(node)?.some(({ attributes }) => attributes.includes('lazy'));
      return meaning.storage !== 'other' && !isLazy;
    }
    default:
      return node.kind.endsWith('Literal') || ['ThisExpression', 'FundamentalType', 'Typeof'].includes(node.kind);
  }
}

export function isNumber(node: Node, { names }: Context): boolean {
  const meaning = names.valueOf(node);
  return meaning.kind === 'value' && meaning.type.kind === 'fundamental';
}
