// What declarations show about the right side of an unpacking.
import type { Context, Node, UnpackPattern } from 'dmeta';
import type { Fault } from './checks';
import { isPattern, outline, type Unpacking } from './patterns';

/** Whether `node` can be written once for each element, since it only names a variable or a part of one. */
export function isRepeatable(node: Node, context: Context): boolean {
  const { names } = context;
  if (node.kind === 'IndexExpression') {
    const [index, other] = node.arguments;
    if (!index || other || !['slice', 'staticArray'].includes(typeOf(node.object, context)?.kind ?? '')) return false;
    const isPlain = index.kind === 'IntegerLiteral' || typeOf(index, context)?.kind === 'fundamental';
    return (
      isPlain && isRepeatable(node.object, context) && (index.kind === 'IntegerLiteral' || isRepeatable(index, context))
    );
  }
  if (node.kind === 'UnaryExpression' && node.operator === '*')
    return typeOf(node.operand, context)?.kind === 'pointer' && isRepeatable(node.operand, context);
  if (node.kind === 'ThisExpression') return true;
  if (node.kind === 'MemberExpression') {
    if (node.object && !isRepeatable(node.object, context)) return false;
    if (node.member.text === 'tupleof') return true;
  } else if (node.kind !== 'Identifier') return false;
  const meaning = names.valueOf(node);
  return meaning.kind === 'sequence' || isVariable(node, context);
}

const VARIABLES = ['Declarator', 'Parameter', 'ForeachVariable', 'ConditionVariable', 'UnpackVariable'];

/** A `lazy` parameter is none, and neither is a function that returns by `ref`. */
export function isVariable(node: Node, { names }: Context): boolean {
  const meaning = names.meaningOf(node);
  if (meaning.kind !== 'value' || meaning.storage !== 'variable') return false;
  return names.definitionsOf(node)?.every((definition) => VARIABLES.includes(definition.node.kind)) ?? false;
}

/** Whether `node` is a sequence that may hold functions, which each use calls anew. */
export function mayHoldCalls(node: Node, context: Context): boolean {
  const { names } = context;
  if (names.valueOf(node).kind !== 'sequence') return false;
  if (node.kind === 'MemberExpression' && node.member.text === 'tupleof') return false;
  if (node.kind === 'TemplateInstance' && names.refersTo(node, 'std.meta', 'AliasSeq'))
    return !node.arguments.every((argument) => isVariable(argument, context));
  return !names
    .definitionsOf(node)
    ?.every((each) => VARIABLES.includes(each.node.kind) && !each.attributes.includes('lazy'));
}

/** Whether `node` also stays the same place, whatever is assigned later. */
export function isFixed(node: Node, context: Context): boolean {
  if (!isRepeatable(node, context)) return false;
  if (node.kind !== 'MemberExpression' || !node.object)
    return node.kind !== 'IndexExpression' && node.kind !== 'UnaryExpression';
  const type = typeOf(node.object, context);
  const isInline =
    type?.kind === 'staticArray' || (type?.kind === 'aggregate' && type.definition.node.kind === 'StructDeclaration');
  return isInline && isFixed(node.object, context);
}

function typeOf(node: Node, { names }: Context) {
  const meaning = names.valueOf(node);
  return meaning.kind === 'value' ? meaning.type : undefined;
}

/** Compares the patterns with their values where these can be counted. `settled` ones need no check in the output. */
export function compare(
  { pattern: whole, counts }: Unpacking,
  source: Node,
  context: Context,
): { settled: Set<UnpackPattern>; faults: Fault[] } {
  const { names } = context;
  const settled = new Set<UnpackPattern>();
  const faults: Fault[] = [];
  const visit = (pattern: UnpackPattern, value: Node) => {
    const { length } = counts.find((count) => count.pattern === pattern)!;
    const meaning = names.valueOf(value);
    const elements = elementsOf(value, context);
    const found = meaning.kind === 'sequence' ? meaning.length : elements?.length;
    if (meaning.kind === 'value' && !['unknown', 'aggregate', 'enum'].includes(meaning.type.kind)) {
      const help = meaning.type.kind === 'staticArray' ? 'unpack its `.tupleof`' : undefined;
      faults.push({ site: value, message: 'only a tuple or a sequence of values can be unpacked', help });
    } else if (found === length) {
      settled.add(pattern);
      pattern.items.forEach((item, index) => isPattern(item) && elements && visit(item, elements[index]!));
    } else if (found !== undefined && typeof length === 'number') {
      const message = `\`${outline(pattern)}\` needs a tuple of ${length}, but this one has ${found}`;
      faults.push({ site: value, message, help: 'give each element a name, or slice the tuple' });
    }
  };
  visit(whole, source);
  return { settled, faults: mayNotBeCompiled(source, context) ? [] : faults };
}

function elementsOf(node: Node, { names }: Context): readonly Node[] | undefined {
  if (node.kind !== 'CallExpression' || node.callee.kind !== 'Identifier') return undefined;
  if (!names.refersTo(node.callee, 'std.typecons', 'tuple')) return undefined;
  return node.arguments.every((argument) => names.valueOf(argument).kind === 'value') ? node.arguments : undefined;
}

const UNCERTAIN = ['ConditionalStatement', 'ConditionalDeclaration', 'TraitsExpression', 'Typeof'];

/** There a mismatch can be meant, so it is left to the compiler. */
function mayNotBeCompiled(node: Node, { file }: Context): boolean {
  return [...file.ancestorsOf(node)].some(({ kind }) => UNCERTAIN.includes(kind));
}
