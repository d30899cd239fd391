// Lowers `pattern...` in a list, or as a sequence of its own.
import { code, holds, join, QUALIFIERS, type Code, type Node, type Range } from 'dmeta';
import { Expansion } from './expansion';
import { Refusal } from './refusal';
import { mapIn, regionOf, withoutParentheses, type SiteOf } from './sites';
import { readsVariable, stageOf } from './stages';
import type { MapNode } from './syntax';
import type { Writer } from './writer';

const isCommas = (node: Node) => node.kind === 'BinaryExpression' && node.operator === ',';

/** An element stands alone in its list, so it needs no parentheses unless they hold a comma. */
export function expansionOf(writer: Writer, map: MapNode): Expansion {
  const inner = withoutParentheses(map.pattern);
  return new Expansion(writer, isCommas(inner) ? map.pattern : inner, map);
}

/** The expansion as one compile-time sequence. */
export function sequenceOf(writer: Writer, expansion: Expansion, before = '', after = ''): Code {
  if (expansion.isBare && !before) return writer.node(expansion.pattern);
  if (expansion.length === undefined)
    return code`mixin(${writer.helper('expand')}!(${expansion.generic(before, after)}))`;
  const elements = expansion.elements().map((element) => [before, element, after]);
  return code`${writer.meta('AliasSeq')}!(${join(elements, ', ')})`;
}

export function lowerSequence({ node, map, attributes }: SiteOf<'sequence'>, writer: Writer): Code {
  const { context } = writer;
  const expansion = expansionOf(writer, map);
  const other = attributes.find(({ name }) => !QUALIFIERS.includes(name));
  if (other)
    throw new Refusal(
      other,
      'this attribute cannot be part of a pattern',
      'put it in an alias template, and map that: `F!Types...`',
    );
  if (attributes.length > 0) return sequenceOf(writer, expansion, attributes.map(({ name }) => `${name} `).join(''));

  const parent = context.file.parentOf(node)!;
  const isUsedAtRunTime = !expansion.isBare && readsVariable(context, map.pattern);
  if (!isUsedAtRunTime || !['MemberExpression', 'IndexExpression', 'Typeof'].includes(parent.kind))
    return sequenceOf(writer, expansion);
  // The types are enough for these.
  if (parent.kind === 'MemberExpression' && parent.member.text === 'length')
    return sequenceOf(writer, expansion, 'typeof(', ')');
  throw new Refusal(
    map,
    'run-time values cannot form a sequence of their own',
    'pass them to a function, as in `tuple(pattern...)`',
  );
}

/** The lists that can hold run-time values, or that treat a sequence unlike its elements. A mixin must cover them. */
const COVERED = [
  'CallExpression',
  'NewExpression',
  'ArrayLiteral',
  'IndexExpression',
  'AssertExpression',
  'TraitsExpression',
  'AssignExpression',
  'UnaryExpression',
  'PragmaStatement',
  'EmptyDeclaration',
  'StaticAssert',
];

/** An item is its text, nothing if it expands to nothing, or an expansion that only a mixin can make. */
type Item = Range & { readonly content: Code | Expansion | undefined };

export function lowerList(site: SiteOf<'list'>, writer: Writer): Code {
  const { node } = site;
  const { file } = writer.context;
  const items = site.items.map((item): Item => ({
    start: item.start,
    end: item.end,
    content: contentOf(item, node, writer),
  }));
  const region = regionOf(site);
  const next = file.tokenAfter(items.at(-1)!);
  const head = { start: region.start, end: items[0]!.start };
  const tail = { start: items.at(-1)!.end, end: region.end };
  const tailWithoutComma = next.kind === ',' ? { start: next.end, end: region.end } : tail;

  // The text between two generic expansions, and where in the source it starts.
  const runs: { text: Code[]; origin: Range; then?: Expansion }[] = [{ text: [writer.part(node, head)], origin: head }];
  const kept = items.filter(({ content }) => content !== undefined);
  for (const item of kept) {
    const following = items[items.indexOf(item) + 1];
    if (item.content instanceof Expansion) {
      runs.at(-1)!.then = item.content;
      runs.push({ text: [], origin: following ?? tail });
    } else {
      runs.at(-1)!.text.push(item.content!, item === kept.at(-1) ? '' : { start: item.end, end: following!.start });
    }
  }
  const endsWithItem = kept.length > 0 && !(kept.at(-1)!.content instanceof Expansion);
  runs.at(-1)!.text.push(writer.part(node, endsWithItem ? tail : tailWithoutComma));
  if (runs.length === 1) return runs[0]!.text;

  const inMixin = writer.forMixin(node);
  if (inMixin !== writer) return lowerList(site, inMixin);
  writer.refuseForeignSyntax(node);
  const pieces = runs.flatMap(({ text, origin, then }) => [
    ...(text.length > 0 ? [writer.quote(text, origin)] : []),
    ...(then ? [code`${writer.helper('repeat')}!(${then.generic('', ', ')})`] : []),
  ]);
  return mixinFor(node, pieces, writer);
}

function contentOf(item: Node, list: Node, writer: Writer): Item['content'] {
  const map = mapIn(item);
  if (!map) return writer.node(item);
  const expansion = expansionOf(writer, map);
  if (expansion.length === 0) return undefined;
  const takesSequence = list.kind !== 'CaseStatement' && list.kind !== 'StructInitializer';
  if (expansion.length !== undefined && !(expansion.isBare && takesSequence)) return join(expansion.elements(), ', ');
  if (!takesSequence) {
    throw new Refusal(
      map,
      'this list cannot be made by a mixin, so its length must be in sight',
      'use `static foreach`, or a constructor call',
    );
  }
  const isPlainItem = expansion.isBare && list.kind !== 'PragmaStatement' && list.kind !== 'EmptyDeclaration';
  if (isPlainItem || !COVERED.includes(list.kind) || isConstantArithmetic(expansion, list, writer))
    return sequenceOf(writer, expansion);
  return expansion.length === undefined ? expansion : join(expansion.elements(), ', ');
}

/** In `enum a = [(Items + 3)...]` the elements can live in a sequence, which is much the fastest for long ones. */
function isConstantArithmetic({ pattern }: Expansion, list: Node, { context }: Writer): boolean {
  if (list.kind !== 'ArrayLiteral' || pattern.kind !== 'BinaryExpression' || stageOf(context, list) === 'runTime')
    return false;
  return (
    !holds(pattern, ({ kind }) => !/^(Identifier|\w+Literal|(Binary|Parenthesized)Expression)$/.test(kind)) &&
    !readsVariable(context, pattern)
  );
}

/** `mixin(…);` is a statement, whose text needs a `;` of its own. D takes `mixin(…), x;` for one too. */
export function mixinFor(node: Node, pieces: readonly Code[], { context: { file } }: Writer): Code {
  const isStatement = file.parentOf(node)?.kind === 'ExpressionStatement';
  const mixin = code`mixin(${join(isStatement ? [...pieces, '";"'] : pieces, ', ')})${file.text[node.end - 1] === ';' ? ';' : ''}`;
  const statement = [...file.ancestorsOf(node)].find(
    ({ kind, start }) => kind === 'ExpressionStatement' && start === node.start,
  );
  const startsCommas = statement?.kind === 'ExpressionStatement' && !isStatement && isCommas(statement.expression);
  return startsCommas ? code`(${mixin})` : mixin;
}
