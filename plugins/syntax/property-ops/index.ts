import path from 'node:path';
import { definePlugin, type Context, type Expression } from 'dmeta';
import { isInCompileCheck } from '../compile-checks';
import { lower, type Update } from './lower';
import { propertyIn } from './property';

export default definePlugin({
  name: 'property-ops',
  description: 'Lowers `obj.x += e` and `obj.x++` on a getter and a setter to calls of the two',
  page: path.join(__dirname, 'README.md'),
  words: ['++', '--', '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '~=', '<<=', '>>='],
  // These forms parse as plain D, and only the compiler's later checks reject them.
  syntax: {},
  visitor: {
    AssignExpression(node, context) {
      if (node.operator !== '=') visit({ node, operand: node.right }, node.left, context);
    },
    UnaryExpression(node, context) {
      if (node.operator === '++' || node.operator === '--') visit({ node }, node.operand, context);
    },
    PostfixExpression: (node, context) => visit({ node }, node.operand, context),
  },
});

function visit(update: Update, target: Expression, context: Context): void {
  const property = propertyIn(target, context);
  if (!property || isInCompileCheck(update.node, context.file)) return;
  context.rewrite(update.node, `call the getter and the setter for \`${update.node.operator}\``, (edit) =>
    lower(update, property, context, edit),
  );
}
