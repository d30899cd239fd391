// A constructor works on the value where it stays. An `opCall` may move it afterwards, so its address must not be kept.
import {
  find,
  hasAttribute,
  isAggregate,
  isFunction,
  type Definition,
  type Names,
  type Node,
  type SourceFile,
} from 'dmeta';

type Callee = Pick<Definition, 'file' | 'node'>;

/** Whether a function, or one that it calls, may keep an address inside `this`, or else inside its `ref` parameter. */
export function mayKeepAddress(
  { file, node: body }: Callee,
  names: Names,
  parameter?: Node,
  seen = new Set<Node>(),
): boolean {
  if (seen.has(parameter ?? body)) return false;
  seen.add(parameter ?? body);
  const owner = [...file.ancestorsOf(body)].find(isAggregate);
  const kindOf = (part: Node) => {
    const meaning = names.meaningOf(part, file);
    if (meaning.kind !== 'value') return undefined;
    const { type } = meaning;
    return type.kind === 'aggregate' && /^(Class|Interface)/.test(type.definition.node.kind) ? 'pointer' : type.kind;
  };
  const isInside = (part: Node): boolean => {
    if ('object' in part && part.object)
      return !['slice', 'pointer', 'associativeArray'].includes(kindOf(part.object) ?? '') && isInside(part.object);
    if (part.kind !== 'Identifier') return !parameter && part.kind === 'ThisExpression';
    const found = names.definitionsOf(part, file);
    if (parameter) return found?.some(({ node }) => node === parameter) ?? false;
    const members = (owner && names.membersOf({ file, node: owner }, part.text)) ?? [];
    return members.some(
      (member) =>
        /^(Declarator|FunctionDeclaration)$/.test(member.node.kind) &&
        !member.attributes.some((name) => ['static', 'enum', '__gshared'].includes(name)) &&
        (found?.some(({ node }) => node === member.node) ?? true),
    );
  };
  const isKeptAs = (index: number, callee: Callee) =>
    functionsOf(callee, names).some(({ file: home, node }) => {
      const items = isFunction(node) && 'parameters' in node ? (node.parameters?.items ?? []) : [];
      const item = items[index] ?? items.at(-1);
      const isReference = item !== undefined && ['ref', 'out'].some((name) => hasAttribute(item, name));
      return isReference && mayKeepAddress({ file: home, node }, names, item, seen);
    });
  /** Parentheses are optional, so each mention of a function counts as a call. */
  const isKeptByCall = (name: Node): boolean => {
    const object = name.kind === 'MemberExpression' ? name.object : null;
    const given = argumentsOf(name, file);
    const isOnValue = object ? isInside(object) : isInside(name);
    if (!isOnValue && !given.some(isInside)) return false;
    const callees = names.definitionsOf(name, file);
    // What can't be read is suspect only if it gets the whole value.
    if (!callees) {
      const isWhole = (part: Node) => part.kind === (parameter ? 'Identifier' : 'ThisExpression') && isInside(part);
      return given.some(isWhole) || (object !== null && kindOf(object) === 'unknown' && isWhole(object));
    }
    return callees.some((callee) => {
      const isFree = object !== null && ![...callee.file.ancestorsOf(callee.node)].some(isAggregate);
      if ((isFree ? [object, ...given] : given).some((item, index) => isInside(item) && isKeptAs(index, callee)))
        return true;
      const isOwnMethod = !isFree && (object ? isInside(name) : isOnValue) && isFunction(callee.node);
      return isOwnMethod && mayKeepAddress(callee, names, undefined, seen);
    });
  };
  const isSliced = (array: Node) => {
    // Indexing the array or assigning to it keeps no address.
    const use = file.parentOf(array)!;
    const whole = use.kind === 'IndexExpression' ? use : array;
    const outer = file.parentOf(whole)!;
    const isElement = whole !== array && kindOf(whole) !== 'slice';
    const isLength = use.kind === 'MemberExpression' && use.member.text === 'length';
    return !(isElement || isLength || (outer.kind === 'AssignExpression' && outer.left === whole));
  };
  const keeps = (node: Node): boolean => {
    if (node.kind === 'UnaryExpression') return node.operator === '&' && isInside(node.operand);
    // A closure holds the address of what it uses.
    if (node !== body && isFunction(node)) return find(node, isInside) !== undefined;
    if (kindOf(node) === 'staticArray' && isInside(node) && isSliced(node)) return true;
    return (node.kind === 'Identifier' || node.kind === 'MemberExpression') && isKeptByCall(node);
  };
  return find(body, keeps) !== undefined;
}

/** The arguments of the call or the `new` whose callee or type is `name`. */
function argumentsOf(name: Node, file: SourceFile): Node[] {
  const parent = file.parentOf(name)!;
  if (parent.kind === 'TemplateInstance' && parent.template === name) return argumentsOf(parent, file);
  const isCalled =
    (parent.kind === 'CallExpression' && parent.callee === name) ||
    (parent.kind === 'NewExpression' && parent.type === name);
  return isCalled ? (parent.arguments ?? []).map((item) => (item.kind === 'NamedArgument' ? item.value : item)) : [];
}

function functionsOf(callee: Callee, names: Names): readonly Callee[] {
  const { node } = callee;
  if (node.kind === 'TemplateDeclaration') return names.membersOf(callee, node.name.text) ?? [];
  return isAggregate(node) ? (names.membersOf(callee, 'this') ?? []) : [callee];
}
