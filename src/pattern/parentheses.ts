// Whether code needs parentheses or braces to keep its meaning in a new place.
import { isCustom } from '../syntax/categories';
import type { Node } from '../syntax/nodes';
import { BINARY_PRECEDENCE, Precedence } from '../syntax/precedence';

function precedenceOf(node: Node): Precedence {
  switch (node.kind) {
    case 'BinaryExpression':
      return BINARY_PRECEDENCE.get(node.operator)!;
    case 'AssignExpression':
    case 'ThrowExpression':
      return Precedence.Assign;
    case 'FunctionLiteral':
      return node.body.kind === 'BlockStatement' ? Precedence.Postfix : Precedence.Assign;
    case 'ConditionalExpression':
      return Precedence.Conditional;
    case 'NewExpression':
      return node.arguments ? Precedence.Postfix : Precedence.Unary;
    case 'UnaryExpression':
    case 'CastExpression':
    case 'DeleteExpression':
    case 'PointerType':
    case 'FunctionType':
      return Precedence.Unary;
    default:
      return Precedence.Postfix;
  }
}

/** The loosest expression that can stand where `slot` does in `parent`. */
function precedenceAt(parent: Node, slot: Node): Precedence {
  switch (parent.kind) {
    case 'BinaryExpression': {
      const own = BINARY_PRECEDENCE.get(parent.operator)!;
      if (own === Precedence.Power) return slot === parent.left ? Precedence.Postfix : Precedence.Unary;
      return slot === parent.left && own !== Precedence.Comparison ? own : own + 1;
    }
    case 'AssignExpression':
      return slot === parent.left ? Precedence.OrOr : Precedence.Assign;
    case 'ConditionalExpression':
      return slot === parent.condition
        ? Precedence.OrOr
        : slot === parent.then
          ? Precedence.Assign
          : Precedence.Conditional;
    case 'UnaryExpression':
    case 'DeleteExpression':
      return Precedence.Unary;
    case 'CastExpression':
      return slot === parent.operand ? Precedence.Unary : Precedence.Comma;
    case 'MemberExpression':
    case 'PostfixExpression':
      return Precedence.Postfix;
    case 'CallExpression':
    case 'IndexExpression':
      return slot.start === parent.start ? Precedence.Postfix : Precedence.Assign;
    case 'ExpressionStatement':
    case 'ForStatement':
    case 'ParenthesizedExpression':
      return Precedence.Comma;
    default:
      return isCustom(parent) ? Precedence.Unary : Precedence.Assign;
  }
}

const ONE_TOKEN = /^(Identifier|FundamentalType|ThisExpression|(Keyword|Integer|Float|Character|String)Literal)$/;

/** Whether `node` needs parentheses to take the place of `slot` in `parent`. */
export function needsParentheses(node: Node, parent: Node | undefined, slot: Node): boolean {
  if (!parent) return false;
  if (parent.kind === 'TemplateInstance' && slot !== parent.template && slot.end === parent.end)
    return !ONE_TOKEN.test(node.kind);
  // `- -x` must not become `--x`, and D forbids a bare comparison beside `&`, `|` or `^`.
  if (parent.kind === 'UnaryExpression' && node.kind === 'UnaryExpression' && /[-+&]/.test(parent.operator))
    return node.operator.startsWith(parent.operator[0]!);
  const own = precedenceOf(node);
  if (parent.kind === 'BinaryExpression' && ['&', '|', '^'].includes(parent.operator) && own === Precedence.Comparison)
    return true;
  return own < precedenceAt(parent, slot);
}

/** Whether a following `else` would attach to the end of this statement. */
function takesElse(node: Node): boolean {
  if (node.kind === 'IfStatement' || node.kind === 'ConditionalStatement') return !node.else || takesElse(node.else);
  const last =
    node.kind === 'LabeledStatement'
      ? node.statement
      : node.kind.endsWith('Statement') && 'body' in node
        ? node.body
        : null;
  return last !== null && node.kind !== 'DoStatement' && takesElse(last);
}

/** Whether these statements or declarations need braces to take the place of the one `slot` in `parent`. */
export function needsBraces(nodes: readonly Node[], parent: Node | undefined, slot: Node): boolean {
  if (
    !parent ||
    !/Statement$|^Catch$|^(Conditional|StaticForeach)Declaration$/.test(parent.kind) ||
    'statements' in parent
  )
    return false;
  const isBranch = Object.entries(parent).some(
    ([key, value]) => value === slot && /^(then|else|body|finally|statement)$/.test(key),
  );
  const isBeforeElse = 'then' in parent && parent.then === slot && parent.else !== null;
  return isBranch && (nodes.length !== 1 || (isBeforeElse && takesElse(nodes[0]!)));
}
