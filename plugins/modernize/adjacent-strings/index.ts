import path from 'node:path';
import { BINARY_PRECEDENCE, definePlugin, Precedence, type AdjacentStrings, type Context, type Node } from 'dmeta';

export default definePlugin({
  name: 'adjacent-strings',
  description: 'Joins adjacent string literals with `~`',
  page: path.join(__dirname, 'README.md'),
  visitor: {
    AdjacentStrings(node, context) {
      const reason = obstacle(node);
      if (reason) return context.skip(node, reason);
      context.rewrite(node, 'join the strings with `~`', (edit) => {
        // The operator ends the line, so literals that are stacked in a column stay there.
        for (const part of node.parts.slice(0, -1)) {
          edit.insertAfter(part, /\s/.test(context.file.text.charAt(part.end)) ? ' ~' : ' ~ ');
        }
        if (!needsParentheses(node, context)) return;
        edit.insertBefore(node, '(');
        edit.insertAfter(node, ')');
      });
    },
  },
});

function obstacle({ parts }: AdjacentStrings): string | undefined {
  if (parts.some(({ text }) => text.startsWith('i'))) return 'an interpolated string cannot be joined with `~`';
  const suffixes = new Set(parts.flatMap(({ text }) => /[cwd]$/.exec(text) ?? []));
  if (suffixes.size > 1) return 'the literals have different suffixes';
  // Old D joins the bytes and then decodes them, but `~` decodes each literal by itself.
  const hasRawBytes = parts.some(({ text }) => /^x|^".*\\(x[89a-fA-F]|[23][0-7]{2})/s.test(text));
  return hasRawBytes && (suffixes.has('w') || suffixes.has('d'))
    ? 'a character may be split between the literals'
    : undefined;
}

function needsParentheses(node: AdjacentStrings, context: Context): boolean {
  const parent = context.file.parentOf(node)!;
  switch (parent.kind) {
    case 'BinaryExpression': {
      const level = BINARY_PRECEDENCE.get(parent.operator)!;
      if (level !== Precedence.Add) return level > Precedence.Add;
      // Only a string takes the parts one by one as it takes them together; a `string[]` would get two elements.
      return node === parent.right && !(parent.operator === '~' && isString(parent.left, context));
    }
    case 'CallExpression':
    case 'IndexExpression':
    case 'MemberExpression':
    case 'PostfixExpression':
      return parent.start === node.start;
    case 'UnaryExpression':
    case 'CastExpression':
      return true;
    default:
      return false;
  }
}

function isString(node: Node, { names }: Context): boolean {
  const meaning = names.valueOf(node);
  if (meaning.kind !== 'value' || meaning.type.kind !== 'slice') return false;
  return meaning.type.element.kind === 'fundamental' && meaning.type.element.name === 'char';
}
