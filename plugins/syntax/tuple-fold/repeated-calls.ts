// Each element of `next().expand` is spelled with the `next()` before it, which must not run once for each.
import { childrenOf, walk, type CallExpression, type Context, type Node } from 'dmeta';
import { stageOf } from './stages';

export interface Calls {
  /** A part of the sequence that surely runs code. */
  sure?: Node;
  /** The parts that may be a variable or a call without parentheses. */
  readonly possible: Node[];
}

const UNEVALUATED = ['Typeof', 'IsExpression', 'FunctionLiteral'];
const EFFECTS = ['NewExpression', 'AssignExpression', 'PostfixExpression'];

/** What is run on the way to the elements of `sequence`. At compile time nothing can tell how often. */
export function callsIn(sequence: Node, context: Context): Calls {
  const { file, names } = context;
  const calls: Calls = { possible: [] };
  const isUnevaluated = [...file.ancestorsOf(sequence)].some(
    (outer) =>
      outer.kind === 'Typeof' ||
      outer.kind === 'IsExpression' ||
      (outer.kind === 'TraitsExpression' && !yieldsMember(outer)),
  );
  if (isUnevaluated || stageOf(context, sequence) !== 'runTime') return calls;

  const visit = (node: Node): boolean => {
    if (UNEVALUATED.includes(node.kind) || (node.kind === 'CallExpression' && buildsConstant(node, context)))
      return false;
    const steps = node.kind === 'UnaryExpression' && (node.operator === '++' || node.operator === '--');
    if (steps || node.kind === 'CallExpression' || EFFECTS.includes(node.kind)) {
      calls.sure ??= node;
      return false;
    }
    if (node !== sequence) {
      const kind = kindOfRead(node, context);
      if (kind === 'call') calls.sure ??= node;
      if (kind === 'unknown') calls.possible.push(node);
    }
    // Only the first child is an object. The others are names and constants.
    const object =
      node.kind === 'TraitsExpression'
        ? yieldsMember(node) && node.arguments[0]
        : node.kind === 'TemplateInstance'
          ? node.template.kind === 'MemberExpression' && node.template.object
          : node.kind === 'IndexExpression' && names.meaningOf(node.object).kind === 'sequence'
            ? node.object
            : undefined;
    if (object) walk(object, visit);
    return object === undefined;
  };
  walk(sequence, visit);
  return calls;
}

const yieldsMember = (node: Node) => node.kind === 'TraitsExpression' && /^(getMember|child)$/.test(node.name.text);

function kindOfRead(node: Node, { names }: Context): 'data' | 'call' | 'unknown' {
  if (node.kind === 'IndexExpression') {
    const object = names.valueOf(node.object);
    const isBuiltIn = object.kind === 'value' && object.type.kind !== 'aggregate' && object.type.kind !== 'unknown';
    return isBuiltIn || object.kind === 'sequence' ? 'data' : 'unknown';
  }
  if (!['Identifier', 'MemberExpression', 'TemplateInstance', 'MixinExpression'].includes(node.kind)) return 'data';
  const meaning = names.meaningOf(node);
  if (meaning.kind === 'symbol')
    return meaning.definitions.every(({ node: found }) => found.kind === 'FunctionDeclaration') ? 'call' : 'unknown';
  if (names.definitionsOf(node)?.some(({ attributes }) => attributes.includes('lazy'))) return 'call';
  const isOpen = meaning.kind === 'value' ? meaning.storage === 'other' : /^(unknown|single)$/.test(meaning.kind);
  return isOpen && !(node.kind === 'MemberExpression' && /^(expand|tupleof)$/.test(node.member.text))
    ? 'unknown'
    : 'data';
}

/** `tuple(1, 2.5)`, or the literal of a plain struct without constructors. */
function buildsConstant(call: CallExpression, { names }: Context): boolean {
  const [, ...items] = childrenOf(call);
  if (!items.every(({ kind }) => /^(Integer|Float|String|Character|Keyword)Literal$/.test(kind))) return false;
  const callee = names.meaningOf(call.callee);
  if (callee.kind !== 'type') return names.refersTo(call.callee, 'std.typecons', 'tuple');
  const { type } = callee;
  return (
    type.kind === 'aggregate' &&
    names.isPlainData(type) &&
    ['this', 'opCall'].every((name) => names.membersOf(type.definition, name)?.length === 0)
  );
}
