// Lowers `pattern...;`, and a `foreach` over a map.
import {
  code,
  hasAttribute,
  holds,
  isAggregate,
  join,
  type Code,
  type Context,
  type ForeachStatement,
  type Identifier,
  type Node,
} from 'dmeta';
import type { Expansion } from './expansion';
import { expansionOf, sequenceOf } from './maps';
import { Refusal } from './refusal';
import { withoutParentheses, type SiteOf } from './sites';
import { readsVariable, stageOf } from './stages';
import type { Writer } from './writer';

export function lowerStatement({ node, map }: SiteOf<'statement'>, writer: Writer): Code {
  const expansion = expansionOf(writer, map);
  if (expansion.length === undefined) return loopOver(expansion, node, writer);
  const statements = expansion.elements().map((element) => [element, ';']);
  if (statements.length === 0) return '{}';
  const isInList = /^(Block|Case|Default)Statement$/.test(writer.context.file.parentOf(node)!.kind);
  if (!isInList && statements.length > 1) return code`{ ${join(statements, ' ')} }`;
  return join(statements, writer.edit.startsLine(node) ? '\n' : ' ');
}

/** Whether a sequence's elements may be fields, which lose their object when `static foreach` binds them. */
function mayHoldFields(name: Identifier, { names }: Context): boolean {
  const definitions = names.definitionsOf(name);
  return (
    !definitions ||
    definitions.some(({ node, file }) => {
      if (node.kind === 'Parameter') return false;
      return [...file.ancestorsOf(node)].some(
        (outer) => isAggregate(outer) || (outer.kind === 'TemplateDeclaration' && outer.isMixin),
      );
    })
  );
}

function loopOver(expansion: Expansion, statement: Node, writer: Writer): Code {
  const [first, ...others] = expansion.distinct();
  if (others.length > 0 || !first!.isSure)
    return code`mixin(${writer.helper('repeat')}!(${expansion.generic('', ';')}));`;
  const named = first!.base ?? first!.node;
  if (named.kind !== 'Identifier' || mayHoldFields(named, writer.context)) {
    const i = writer.edit.freshName('i', statement);
    return code`static foreach (${i}; 0 .. ${expansion.lengths()}) ${expansion.at(i)};`;
  }
  const name = writer.edit.freshName(/^(..+)s$/.exec(named.text)?.[1] ?? 'item', statement);
  return code`static foreach (${name}; ${writer.node(first!.node)}) ${expansion.with(name)};`;
}

const EFFECTS = ['CallExpression', 'NewExpression', 'ArrayLiteral'];

/** A call or an allocation is made at run time, as anywhere else, unless the body needs its result as a constant. */
function needsRunTime({ variables, body }: ForeachStatement, pattern: Node, context: Context): boolean {
  if (readsVariable(context, pattern)) return true;
  const value = variables.at(-1);
  const isConstantUse = (node: Node) =>
    node.kind === 'Identifier' &&
    value?.kind === 'ForeachVariable' &&
    node.text === value.name.text &&
    stageOf(context, node) !== 'runTime';
  const hasEffect = holds(pattern, (node) => EFFECTS.includes(node.kind) && stageOf(context, node) === 'runTime');
  return hasEffect && withoutParentheses(pattern).kind !== 'Typeof' && !holds(body, isConstantUse);
}

export function lowerLoop({ node, map }: SiteOf<'loop'>, writer: Writer): Code {
  const { aggregate, body, variables } = node;
  const expansion = expansionOf(writer, map);
  if (expansion.isBare || !needsRunTime(node, map.pattern, writer.context)) {
    const [before, after] = [
      { start: node.start, end: aggregate.start },
      { start: aggregate.end, end: node.end },
    ];
    return [writer.part(node, before), sequenceOf(writer, expansion), writer.part(node, after)];
  }

  // Run-time values can't live in a sequence, so the loop goes over the indexes.
  const [value, index] = variables.toReversed();
  if (value?.kind !== 'ForeachVariable' || index?.kind === 'UnpackPattern' || hasAttribute(value, 'ref')) {
    throw new Refusal(
      value!,
      'the variable of a loop over mapped run-time values cannot be `ref`',
      'loop over the sequence itself, and put the pattern in the body',
    );
  }
  // The pattern moves into the body, where the loop's variables are in scope.
  const hiding = [index, value].find(
    (variable) =>
      variable && holds(map, (part) => writer.sequences.isFreeName(part, map) && part.text === variable.name.text),
  );
  if (hiding)
    throw new Refusal(
      hiding,
      `this variable would hide the \`${hiding.name.text}\` in the pattern`,
      'give it another name',
    );
  const i = index?.name.text ?? writer.edit.freshName('i', node);
  const isSimple = expansion.isSure && expansion.distinct().length === 1;
  const length =
    expansion.length ??
    (isSimple ? expansion.lengths() : code`${writer.helper('commonLength')}!(${expansion.lengths()})`);
  const element = expansion.isSure
    ? expansion.at(i)
    : code`mixin(${writer.helper('element')}!(${i}, ${expansion.generic()}))`;
  const header = code`${node.keyword} (${index ?? i}; ${writer.helper('Iota')}!(size_t(0), ${typeof length === 'number' ? String(length) : length}))`;
  const declaration = code`${value.type || value.attributes.length > 0 ? '' : 'auto '}${writer.node(value)} = ${element};`;
  if (body.kind !== 'BlockStatement') return code`${header} { ${declaration} ${writer.node(body)} }`;

  const opening = { start: writer.context.file.tokenAfter(aggregate).end, end: body.start + 1 };
  const separator = body.statements[0] && writer.edit.startsLine(body.statements[0]) ? '\n\t' : ' ';
  return [header, opening, separator, declaration, writer.part(body, { start: body.start + 1, end: body.end })];
}
