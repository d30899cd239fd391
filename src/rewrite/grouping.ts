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

/** Whether an operator beside this expression could take a part of it. */
export function isLoose(node: Node): boolean {
  return precedenceOf(node) < Precedence.Postfix;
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
    case 'NewExpression':
      return slot === parent.outer ? Precedence.Postfix : Precedence.Assign;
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

/** The statement that `node` ends with, if it has no braces of its own around that. */
function lastBranchOf(node: Node): Node | null {
  if ('then' in node && node.kind !== 'ConditionalExpression') return node.else ?? node.then;
  if (node.kind === 'TryStatement') return node.finally ?? node.catches.at(-1)!;
  if (node.kind === 'LabeledStatement') return node.statement;
  return 'body' in node && /(?<!Do)Statement$|^Catch$|^StaticForeach/.test(node.kind) ? node.body : null;
}

/** Whether this keyword, written after the statement, would become part of it. */
function takes(node: Node, keyword: 'else' | 'catch'): boolean {
  for (let last: Node | null = node; last; last = lastBranchOf(last)) {
    if (keyword === 'else' ? 'then' in last && !last.else : last.kind === 'TryStatement' && !last.finally) return true;
  }
  return false;
}

type ParentOf = (node: Node) => Node | undefined;

/** The keyword after `slot` that belongs to a statement around it. `catch` stands for `finally` too. */
function keywordAfter(slot: Node, parentOf: ParentOf): 'else' | 'catch' | undefined {
  for (let parent = parentOf(slot); parent; slot = parent, parent = parentOf(slot)) {
    if (lastBranchOf(parent) !== slot)
      return 'then' in parent ? 'else' : parent.kind === 'TryStatement' ? 'catch' : undefined;
  }
  return undefined;
}

/** Whether `slot` is the one statement or declaration that `parent` governs there. */
export function isBranch(parent: Node | undefined, slot: Node): boolean {
  if (!parent || !/Statement$|^Catch$|^(Conditional|StaticForeach)Declaration$/.test(parent.kind)) return false;
  return Object.entries(parent).some(
    ([key, value]) => value === slot && /^(then|else|body|finally|statement)$/.test(key),
  );
}

/** Whether these statements or declarations need braces to take the place of `slot`. */
export function needsBraces(nodes: readonly Node[], slot: Node, parentOf: ParentOf): boolean {
  if (!isBranch(parentOf(slot), slot)) return false;
  if (nodes.length !== 1) return true;
  const open = (['else', 'catch'] as const).filter((keyword) => takes(nodes[0]!, keyword) && !takes(slot, keyword));
  return open.length > 0 && open.includes(keywordAfter(slot, parentOf)!);
}
