// A constructor's first assignment to a field constructs it. In a method, the same code would assign.
import {
  childrenOf,
  contains,
  isLoop,
  staysInFunction,
  type AssignExpression,
  type Constructor,
  type Definition,
  type Names,
  type Node,
  type TypeInfo,
} from 'dmeta';
import { visibleFields } from './mixins';
import { delegationsIn, isReadOnly, typeOfField, type Struct } from './struct';

export interface FirstAssignment {
  readonly node: AssignExpression;
  /** Whether the field is plain data, so that only its being `const` is in the way. */
  readonly isPlain: boolean;
}

export interface FirstAssignments {
  readonly sure: FirstAssignment[];
  /** What may construct a field, but doesn't name it, sets only a part, or is not always the first. */
  readonly unclear: Node[];
}

/** The fields that are set so far: for sure, or only under some `static if` or `version`. */
type Flow = Map<Node, 'set' | 'maybe'>;

const LABELS = ['LabeledStatement', 'CaseStatement', 'DefaultStatement'];

/** The first assignments that differ from plain ones. As in the compiler, none in a loop or after a label is first. */
export function firstAssignments(ctor: Constructor, struct: Struct, names: Names): FirstAssignments {
  const fields = visibleFields(struct, names);
  const delegations = delegationsIn(ctor);
  const found: FirstAssignments = { sure: [], unclear: [] };

  const fieldIn = (target: Node): Definition | undefined => {
    const isOnThis = target.kind === 'MemberExpression' && target.object?.kind === 'ThisExpression';
    const name = isOnThis ? target.member.text : target.kind === 'Identifier' ? target.text : undefined;
    // Name lookup doesn't enter mixins, so a name that it can't find may be a field of one.
    const definitions = name === undefined ? [] : names.definitionsOf(target, struct.file);
    return fields.find((field) =>
      definitions
        ? definitions.some(({ node }) => node === field.node)
        : field.name === name && (field.file !== struct.file || !contains(struct.node, field.node)),
    );
  };
  const isPending = (field: Definition, flow: Flow) => {
    const type = typeOfField(field, names);
    return flow.get(field.node) !== 'set' && (isReadOnly(type) || !names.isPlainData(type));
  };
  /** Past a slice, a pointer or a class reference, what is assigned is no part of the struct. */
  const fieldHolding = (target: Node): Definition | undefined => {
    const field = fieldIn(target);
    if (field || (target.kind !== 'MemberExpression' && target.kind !== 'IndexExpression') || !target.object)
      return field;
    const object = names.meaningOf(target.object, struct.file);
    const type = object.kind === 'value' ? object.type : undefined;
    const isClass = type?.kind === 'aggregate' && /^(Class|Interface)/.test(type.definition.node.kind);
    return isClass || (type && 'element' in type && type.kind !== 'staticArray')
      ? undefined
      : fieldHolding(target.object);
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
    if (
      node.kind === 'ForeachStatement' &&
      (node.isStatic || names.meaningOf(node.aggregate, struct.file).kind === 'sequence')
    ) {
      // An unrolled loop is no loop to the compiler, and only its first copy constructs.
      const { length } = found.sure;
      branch(flow, [node.body, null], true);
      return void found.unclear.push(...found.sure.splice(length).map((assignment) => assignment.node));
    }
    if (!staysInFunction(node) || isLoop(node)) return;
    if (LABELS.includes(node.kind) || delegations.includes(node))
      for (const field of fields) flow.set(field.node, 'set');
    if (mayAssignUnnamedField(node, struct) && fields.some((field) => isPending(field, flow))) found.unclear.push(node);
    if (node.kind === 'IfStatement' || node.kind === 'ConditionalStatement')
      return branch(flow, armsOf(node), node.kind !== 'IfStatement');
    if (node.kind === 'BinaryExpression') return;
    for (const child of childrenOf(node)) visit(child, flow);
    const field = node.kind === 'AssignExpression' ? fieldHolding(node.left) : undefined;
    if (node.kind !== 'AssignExpression' || !field) return;
    const isWhole = fieldIn(node.left) === field;
    const meaning = names.meaningOf(node.left, struct.file);
    const target = isWhole && meaning.kind === 'unknown' ? names.meaningOfDefinition(field) : meaning;
    const type = target.kind === 'value' ? target.type : undefined;
    const isPlain =
      type !== undefined && names.isPlainData(type) && !mayConvertByConstructor(node, type, struct, names);
    const isSpecial = target.kind !== 'symbol' && (!isPlain || isReadOnly(type));
    if (node.operator === '=' && flow.get(field.node) !== 'set' && isSpecial) {
      // An unknown type could be a sequence. Then the output doesn't compile, which only valid input must avoid.
      const isSingle = target.kind === 'value' || (target.kind === 'unknown' && struct.isRejected);
      const isSure = isWhole && isSingle && !flow.has(field.node) && chainAround(node, struct) !== undefined;
      if (isSure) found.sure.push({ node, isPlain });
      else found.unclear.push(node);
    }
    flow.set(field.node, 'set');
  };
  if (ctor.body) visit(ctor.body, new Map());
  return found;
}

/** For the `y = 0` of a statement `x = y = 0;`, both assignments, from the inside out. Undefined in any other place. */
export function chainAround(node: AssignExpression, struct: Struct): AssignExpression[] | undefined {
  const parent = struct.file.parentOf(node)!;
  if (parent.kind === 'ExpressionStatement') return [node];
  if (parent.kind !== 'AssignExpression' || parent.operator !== '=' || parent.right !== node) return undefined;
  // The chain is taken apart, so a target must not care when it is evaluated.
  const { left } = parent;
  const isName =
    left.kind === 'Identifier' || (left.kind === 'MemberExpression' && left.object?.kind === 'ThisExpression');
  const outer = isName ? chainAround(parent, struct) : undefined;
  return outer && [node, ...outer];
}

function mayAssignUnnamedField(node: Node, { file }: Struct): boolean {
  if (node.kind === 'MixinDeclaration')
    return node.arguments.some((part) => part.kind !== 'StringLiteral' || part.text.includes('='));
  if (node.kind !== 'AssignExpression' || node.operator !== '=') return false;
  return /^(mixin\b|(this\s*\.\s*)?tupleof\b|__traits\s*\(\s*getMember\s*,\s*this\b)/.test(file.textOf(node.left));
}

/** The branches of a whole `else if` chain, which can be too long to recurse into. A missing `else` is null. */
function armsOf(first: Extract<Node, { kind: 'IfStatement' | 'ConditionalStatement' }>): (Node | null)[] {
  const arms: Node[] = [];
  let node: Node | null = first;
  for (; node?.kind === first.kind; node = node.else) arms.push(node.then);
  return [...arms, node];
}

function leaves(arm: Node | null): boolean {
  const last = arm?.kind === 'BlockStatement' ? arm.statements.at(-1) : arm;
  return (
    last?.kind === 'ReturnStatement' ||
    (last?.kind === 'ExpressionStatement' && last.expression.kind === 'ThrowExpression')
  );
}

/** `field = 5` calls the constructor of a struct that has one. */
function mayConvertByConstructor({ right }: AssignExpression, type: TypeInfo, { file }: Struct, names: Names): boolean {
  if (type.kind !== 'aggregate' || type.definition.node.kind !== 'StructDeclaration') return false;
  if (['this', 'opCall'].every((name) => names.membersOf(type.definition, name)?.length === 0)) return false;
  const value = names.valueOf(right, file);
  return !(
    value.kind === 'value' &&
    value.type.kind === 'aggregate' &&
    value.type.definition.node === type.definition.node
  );
}
