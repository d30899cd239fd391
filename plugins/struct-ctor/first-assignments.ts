// A constructor's first assignment to a field constructs it. In a method, the same code would assign.
import {
  childrenOf, isAggregate, isFunction, type AssignExpression, type Constructor, type Definition, type Names, type Node,
  type TypeInfo,
} from 'dmeta';
import { delegationsIn, isReadOnly, type Struct } from './struct';

export interface FirstAssignment {
  readonly node: AssignExpression;
  /** Whether the field is plain data, so that only its being `const` is in the way. */
  readonly isPlain: boolean;
  /** False if it sets only a part of the field, or is the first only under some `static if`. */
  readonly isSure: boolean;
}

/** The fields that are set so far: for sure, or only under some `static if` or `version`. */
type Flow = Map<Node, 'set' | 'maybe'>;

const LOOPS = ['ForStatement', 'ForeachStatement', 'WhileStatement', 'DoStatement'];

/** The first assignments that differ from plain ones. As in the compiler, none in a loop or after a label is first. */
export function firstAssignments(ctor: Constructor, struct: Struct, names: Names): FirstAssignment[] {
  const fields = new Map((names.fieldsOf(struct) ?? []).map((field) => [field.node, field]));
  const delegations = delegationsIn(ctor);
  const found: FirstAssignment[] = [];

  const fieldIn = (target: Node): Definition | undefined => {
    const isOwn = target.kind === 'Identifier' || (target.kind === 'MemberExpression' && target.object?.kind === 'ThisExpression');
    return isOwn ? names.definitionsOf(target, struct.file)?.flatMap(({ node }) => fields.get(node) ?? [])[0] : undefined;
  };
  /** Past a slice, a pointer or a class reference, what is assigned is no part of the struct. */
  const fieldHolding = (target: Node): Definition | undefined => {
    const field = fieldIn(target);
    if (field || (target.kind !== 'MemberExpression' && target.kind !== 'IndexExpression') || !target.object) return field;
    const object = names.meaningOf(target.object, struct.file);
    const type = object.kind === 'value' ? object.type : undefined;
    const isClass = type?.kind === 'aggregate' && /^(Class|Interface)/.test(type.definition.node.kind);
    return isClass || (type && 'element' in type && type.kind !== 'staticArray') ? undefined : fieldHolding(target.object);
  };
  const branch = (flow: Flow, arms: (Node | null)[], isStatic: boolean) => {
    const results = arms.map((arm) => {
      const copy = new Map(flow);
      if (arm) visit(arm, copy);
      return leaves(arm) && !isStatic ? flow : copy;
    });
    for (const field of new Set(results.flatMap((result) => [...result.keys()]))) {
      const states = results.map((result) => result.get(field));
      flow.set(field, (isStatic ? states.every((state) => state === 'set') : states.includes('set')) ? 'set' : 'maybe');
    }
  };
  const visit = (node: Node, flow: Flow): void => {
    if (isFunction(node) || isAggregate(node) || LOOPS.includes(node.kind)) return;
    if (node.kind === 'LabeledStatement' || delegations.includes(node)) for (const field of fields.keys()) flow.set(field, 'set');
    if (node.kind === 'IfStatement' || node.kind === 'ConditionalStatement') return branch(flow, [node.then, node.else], node.kind !== 'IfStatement');
    if (node.kind === 'BinaryExpression') return;
    for (const child of childrenOf(node)) visit(child, flow);
    const field = node.kind === 'AssignExpression' ? fieldHolding(node.left) : undefined;
    if (node.kind !== 'AssignExpression' || !field) return;
    const isWhole = fieldIn(node.left) === field;
    const target = names.meaningOf(node.left, struct.file);
    const type = target.kind === 'value' ? target.type : undefined;
    const isPlain = type !== undefined && names.isPlainData(type) && !mayConvertByConstructor(node, type, struct, names);
    const isSpecial = target.kind !== 'symbol' && (!isPlain || isReadOnly(type));
    if (node.operator === '=' && flow.get(field.node) !== 'set' && isSpecial) {
      found.push({ node, isPlain, isSure: isWhole && target.kind === 'value' && !flow.has(field.node) });
    }
    flow.set(field.node, 'set');
  };
  if (ctor.body) visit(ctor.body, new Map());
  return found;
}

function leaves(arm: Node | null): boolean {
  const last = arm?.kind === 'BlockStatement' ? arm.statements.at(-1) : arm;
  return last?.kind === 'ReturnStatement' || (last?.kind === 'ExpressionStatement' && last.expression.kind === 'ThrowExpression');
}

/** `field = 5` calls the constructor of a struct that has one. */
function mayConvertByConstructor({ right }: AssignExpression, type: TypeInfo, { file }: Struct, names: Names): boolean {
  if (type.kind !== 'aggregate' || type.definition.node.kind !== 'StructDeclaration') return false;
  if (['this', 'opCall'].every((name) => names.membersOf(type.definition, name)?.length === 0)) return false;
  const value = names.valueOf(right, file);
  return !(value.kind === 'value' && value.type.kind === 'aggregate' && value.type.definition.node === type.definition.node);
}
