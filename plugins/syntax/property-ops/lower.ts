// Writes an update in the order that D gives a field: the object, the right side, the read, the write.
import {
  bracesOpenScope,
  code,
  isFunction,
  join,
  type AssignExpression,
  type Code,
  type Context,
  type Editor,
  type Expression,
  type PostfixExpression,
  type UnaryExpression,
} from 'dmeta';
import { isInert, isNumber } from './effects';
import type { Property } from './property';

export interface Update {
  readonly node: AssignExpression | UnaryExpression | PostfixExpression;
  readonly operand?: Expression;
}

export function lower({ node, operand }: Update, property: Property, context: Context, edit: Editor): void {
  const { target, object, type } = property;
  const parent = context.file.parentOf(node)!;
  const isStatement = parent.kind === 'ExpressionStatement';
  const hasEffects = operand !== undefined && !isInert(operand, context);
  const parameters: string[] = [];
  const values: Code[] = [];
  const pass = (value: Code, base: string, storage: string) => {
    const name = edit.freshName(base);
    parameters.push(storage + name);
    values.push(value);
    return name;
  };

  let access: Code = target;
  if (object && !isFixed(object, hasEffects, context)) {
    const self = pass(object.node, 'self', object.isHandle ? '' : 'auto ref ');
    access = [self, { start: object.node.end, end: target.end }];
  }
  if (isStatement && values.length === 0 && !hasEffects && keepsItsType({ node, operand }, property, context)) {
    const operator = operand ? node.operator.slice(0, -1) : node.operator[0]!;
    return edit.replace(node, code`${target} = ${target} ${operator} ${operand ?? '1'}`);
  }

  const steps: Code[] = [];
  const read = property.mayBeQualified ? code`cast() ${access}` : access;
  const value = edit.freshName('value');
  let right: Code | undefined = operand;
  let start = code`auto ${value} = ${read};`;
  if (hasEffects && type.kind === 'slice' && !context.names.isPlainData(type.element)) {
    // A parameter would be copied into the array. A returned local is moved there, as a temporary is.
    const item = edit.freshName('item');
    start = code`typeof(${read}()) ${value};`;
    right = code`() { auto ${item} = ${operand}; ${value} = ${read}; return ${item}; }()`;
  } else if (hasEffects && type.kind === 'slice' && !hasOwnType(operand)) {
    right = edit.freshName('tail');
    steps.push(code`typeof(${read}()) ${right};`, code`${right} ~= ${operand};`);
  } else if (hasEffects) {
    right = pass(
      operand,
      'operand',
      isNumber(operand, context) || operand.kind === 'KeywordLiteral' ? '' : 'auto ref ',
    );
  }

  const result = node.kind === 'PostfixExpression' && !isStatement ? edit.freshName('before') : value;
  const change = right ? code`${value} ${node.operator} ${right};` : `${value}${node.operator};`;
  steps.push(start, result === value ? change : code`auto ${result} = ${change}`);
  steps.push(code`${access} = ${value};`);
  if (!isStatement) steps.push(`return ${result};`);
  const block = code`{ ${join(steps, ' ')} }`;
  if (isStatement && values.length === 0 && bracesOpenScope(context.file.parentOf(parent)!))
    edit.replace(parent, block);
  else edit.replace(node, code`((${parameters.join(', ')}) ${block})(${join(values, ', ')})`);
}

/** Whether the object's spelling means the same one before the getter and after it. */
function isFixed({ node, type, isHandle }: NonNullable<Property['object']>, hasEffects: boolean, context: Context) {
  if (node.kind === 'ThisExpression') return true;
  if (node.kind !== 'Identifier' || !isInert(node, context)) return false;
  if (!isHandle) return type.kind !== 'unknown';
  const [variable] = context.names.definitionsOf(node) ?? [];
  if (hasEffects || !variable || variable.attributes.some((name) => ['ref', 'static', '__gshared'].includes(name)))
    return false;
  const owner = [...variable.file.ancestorsOf(variable.node)].find(
    (outer) => isFunction(outer) || outer.kind === 'DeclarationBlock',
  );
  return owner !== undefined && isFunction(owner);
}

/** Whether `x op e` has the type of `x`, so that `x = x op e` is the same as `x op= e`. */
function keepsItsType({ operand }: Update, { type }: Property, { names }: Context): boolean {
  if (type.kind !== 'fundamental' || !/^(u?int|u?long|size_t|ptrdiff_t|float|double|real)$/.test(type.name))
    return false;
  const right = operand && names.valueOf(operand);
  return !right || (right.kind === 'value' && 'name' in right.type && ['int', type.name].includes(right.type.name));
}

/** `[f()]` fits a `long[]` and `f() & 1` a `ubyte[]` only where they are appended, and not once they are passed on. */
function hasOwnType(operand: Expression): boolean {
  return /^((Call|Member|Index|New|Cast)Expression|Identifier)$/.test(operand.kind);
}
