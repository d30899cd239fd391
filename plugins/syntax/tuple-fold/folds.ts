// Lowers a chain of operators that holds `...`.
import {
  BINARY_PRECEDENCE,
  code,
  holds,
  join,
  Precedence,
  type BinaryExpression,
  type BinaryOperator,
  type Code,
  type Context,
  type Node,
} from 'dmeta';
import { linksOf, type Link } from './chains';
import { Expansion } from './expansion';
import { mixinFor } from './maps';
import { Refusal } from './refusal';
import { withoutParentheses, type SiteOf } from './sites';
import { stageOf } from './stages';
import { isDots } from './syntax';
import type { Writer } from './writer';

/** An operand of the lowered chain, or a fold. `lead` is the operator before it, and `gap` that operator's text. */
interface Segment {
  readonly lead: BinaryOperator | undefined;
  readonly gap: Code;
  readonly node: Node;
  readonly fold?: { readonly operator: BinaryOperator; readonly expansion: Expansion };
}

/** For the dots whose term only the compiler can find: the side that is assumed. */
type Choices = ReadonlyMap<Node, 'before' | 'after'>;

export function lowerChain(site: SiteOf<'chain'>, writer: Writer): Code {
  const links = linksOf(site.node);
  const lowered = lowerWith(site, links, new Map(), writer);
  if ('text' in lowered) return lowered.text;
  const inMixin = writer.forMixin(site.node);
  return inMixin === writer ? mixinFor(site.node, lowered.pieces, writer) : lowerChain(site, inMixin);
}

function lowerWith(
  site: SiteOf<'chain'>,
  links: readonly Link[],
  choices: Choices,
  writer: Writer,
): { text: Code } | { pieces: Code[] } {
  const operands = links.map(({ operand }) => operand);
  const sideAt = (index: number) => choices.get(operands[index]!) ?? writer.sequences.sideOfTerm(operands, index);
  const open = operands.findIndex((operand, index) => isDots(operand) && sideAt(index) === 'either');
  if (open >= 0) {
    const [ifSequence, otherwise] = (['before', 'after'] as const).map((side) => {
      const lowered = lowerWith(site, links, new Map([...choices, [operands[open]!, side]]), writer);
      return 'pieces' in lowered ? code`mixin(${join(lowered.pieces, ', ')})` : lowered.text;
    });
    const lengths = new Expansion(writer, operands[open - 1]!, operands[open]!).lengths();
    writer.refuseForeignSyntax(site.node);
    return { pieces: [code`${writer.helper('anySequence')}!(${lengths}) ? q{(${ifSequence!})} : q{(${otherwise!})}`] };
  }

  const segments = segmentsOf(links, sideAt, writer);
  const isGeneric = segments.some(({ fold }) => fold && fold.expansion.length === undefined);
  const mustStopEarly = needsShortCircuit(site, isGeneric, writer);
  if (!isGeneric) return { text: writtenOut(site, segments, mustStopEarly, writer) };
  if (segments.length > 1 && isBoolEitherWay(site.node, segments, writer.context))
    return { text: withFoldsAlone(site, segments, mustStopEarly, writer) };
  writer.refuseForeignSyntax(site.node);
  const pieces = generated(segments, writer);
  return { pieces: mustStopEarly ? [code`${writer.helper('shortCircuit')}!(${join(pieces, ' ~ ')})`] : pieces };
}

function segmentsOf(links: readonly Link[], sideAt: (index: number) => string, writer: Writer): Segment[] {
  const segments: Segment[] = [];
  for (let index = 0; index < links.length; index++) {
    const { operator, operand } = links[index]!;
    const gap = { start: links[index - 1]?.operand.end ?? operand.start, end: operand.start };
    if (!isDots(operand)) {
      segments.push({ lead: operator, gap, node: operand });
      continue;
    }
    const previous = segments.at(-1);
    if (!operator || !previous)
      throw new Refusal(
        operand,
        'a fold needs an operand before its dots',
        'write `term op ...` or `start op ... op term`',
      );
    if (BINARY_PRECEDENCE.get(operator) === Precedence.Comparison) {
      throw new Refusal(
        operand,
        `\`${operator}\` cannot be chained, so it cannot be folded`,
        `fold the comparisons: \`(items ${operator} x) && ...\``,
      );
    }
    if (sideAt(index) === 'before') {
      if (previous.fold) throw new Refusal(operand, 'this term already belongs to the fold before it');
      const expansion = new Expansion(writer, previous.node, { ...operand, start: previous.node.start });
      segments[segments.length - 1] = { ...previous, fold: { operator, expansion } };
    } else {
      const term = links[++index]!;
      if (term.operator !== operator)
        throw new Refusal(operand, 'the operators on both sides of these dots must be the same');
      // The term takes the dots' place, and `-` must not meet the `-` that it may start with.
      const isTight = /\S/.test(writer.context.file.text[gap.end - 1]!);
      segments.push({
        lead: operator,
        gap: [gap, isTight ? ' ' : ''],
        node: term.operand,
        fold: { operator, expansion: new Expansion(writer, term.operand, operand) },
      });
    }
  }
  return segments;
}

/** Outside a condition, D analyses the operands after the answer too, and one of them may not compile. */
function needsShortCircuit({ node }: SiteOf<'chain'>, isGeneric: boolean, { context }: Writer): boolean {
  if (node.operator !== '&&' && node.operator !== '||') return false;
  const stage = stageOf(context, node);
  // In a mixin, even a condition stops early only on constants.
  if (stage === 'condition') return isGeneric && holdsCall(node);
  const cannotFail = (operand: Node): boolean => {
    if (operand.kind === 'ParenthesizedExpression') return cannotFail(operand.expression);
    if (operand.kind === 'UnaryExpression') return cannotFail(operand.operand);
    const isCompiles = operand.kind === 'TraitsExpression' && operand.name.text === 'compiles';
    return isCompiles || isDots(operand) || ['IsExpression', 'KeywordLiteral'].includes(operand.kind);
  };
  return stage === 'compileTime' && !linksOf(node).every(({ operand }) => cannotFail(operand));
}

function writtenOut(
  { node }: SiteOf<'chain'>,
  segments: readonly Segment[],
  mustStopEarly: boolean,
  writer: Writer,
): Code {
  const { operator } = segments.find(({ fold }) => fold)!.fold!;
  const kept = segments.filter(({ fold }) => fold?.expansion.length !== 0);
  const [first] = kept;
  if (!first) {
    if (operator === '&&' || operator === '||') return String(operator === '&&');
    throw new Refusal(
      node,
      `a fold with \`${operator}\` has no elements and no start value`,
      `write \`start ${operator} ... ${operator} term\``,
    );
  }
  if (first !== segments[0] && first.lead !== operator) {
    throw new Refusal(
      node,
      `an empty fold with \`${operator}\` cannot stand before another operator`,
      'give the chain a start value',
    );
  }
  const text = kept.map((segment): Code => {
    const { fold, gap } = segment;
    return [
      segment === first ? '' : gap,
      fold ? join(fold.expansion.elements(), spaced(fold.operator)) : writer.node(segment.node),
    ];
  });
  const hasOneOperand = kept.length === 1 && (first.fold?.expansion.length ?? 1) === 1;
  return mustStopEarly && !hasOneOperand ? stoppingEarly(text) : text;
}

function stoppingEarly(chain: Code): Code {
  return code`() { static if (${chain}) return true; else return false; }()`;
}

/** Whether an empty fold may be `true` or `false` instead of dropping out. A lone operand would keep its own type. */
function isBoolEitherWay(chain: BinaryExpression, segments: readonly Segment[], context: Context): boolean {
  if (chain.operator !== '&&' && chain.operator !== '||') return false;
  const operands = segments.filter(({ fold }) => !fold).map(({ node }) => withoutParentheses(node));
  const isBool = (node: Node) => {
    const meaning = context.names.valueOf(node);
    return meaning.kind === 'value' && meaning.type.kind === 'fundamental' && meaning.type.name === 'bool';
  };
  return operands.length > 1 || isTested(chain, context) || operands.some(isBool);
}

/** Whether only the truth of `node` is used. */
function isTested(node: Node, context: Context): boolean {
  const parent = context.file.parentOf(node)!;
  switch (parent.kind) {
    case 'ParenthesizedExpression':
      return isTested(parent, context);
    case 'UnaryExpression':
      return parent.operator === '!';
    case 'BinaryExpression':
      return parent.operator === '&&' || parent.operator === '||';
    case 'AssertExpression':
    case 'StaticAssert':
      return parent.arguments[0] === node;
    default:
      return (
        ('condition' in parent && parent.condition === node) || ('constraint' in parent && parent.constraint === node)
      );
  }
}

/** `a && mixin(fold!(…)) && b`: the other operands stay as they are written. */
function withFoldsAlone(
  site: SiteOf<'chain'>,
  segments: readonly Segment[],
  mustStopEarly: boolean,
  writer: Writer,
): Code {
  const operands = segments.map(({ gap, node, fold }): Code => {
    if (!fold) return [gap, writer.node(node)];
    const { operator, expansion } = fold;
    if (expansion.length === 0) return [gap, String(operator === '&&')];
    if (expansion.length !== undefined) return [gap, join(expansion.elements(), spaced(operator))];
    const text = code`${writer.helper('fold')}!("${operator}", ${new Expansion(writer.forMixin(node), node, node).generic()})`;
    const stops = mustStopEarly && holdsCall(node);
    return [gap, mixinFor(node, [stops ? code`${writer.helper('shortCircuit')}!(${text})` : text], writer)];
  });
  return mustStopEarly && stageOf(writer.context, site.node) !== 'condition' ? stoppingEarly(operands) : operands;
}

const holdsCall = (node: Node) => holds(node, ({ kind }) => kind === 'CallExpression');

function spaced(operator: BinaryOperator): string {
  return operator === ',' ? ', ' : ` ${operator} `;
}

/** The strings that make up the chain. */
function generated(segments: readonly Segment[], writer: Writer): Code[] {
  const leading = segments[0]!.fold;
  if (leading && segments.length === 1)
    return [code`${writer.helper('fold')}!("${leading.operator}", ${leading.expansion.generic()})`];
  const pieces = segments.map(({ lead, node, fold }): Code => {
    if (!fold)
      return leading
        ? code`" ${lead!} " ~ ${writer.quote(writer.node(node), node)}`
        : writer.quote([lead ? ` ${lead} ` : '', writer.node(node)], node);
    if (!leading && lead === fold.operator)
      return code`${writer.helper('repeat')}!(${fold.expansion.generic(` ${lead} `)})`;
    return code`${writer.helper('terms')}!("${lead ?? fold.operator}", "${fold.operator}", ${fold.expansion.generic()})`;
  });
  return leading ? [code`${writer.helper('chain')}!("${leading.operator}", ${join(pieces, ' ~ ')})`] : pieces;
}
