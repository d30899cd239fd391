// Turns a rule's conditions into a function.
import type { Neighbour } from '../rewrite/plugin';
import type { SyntaxExtension } from '../syntax/hooks';
import type { Node } from '../syntax/nodes';
import { NODE_KINDS } from '../syntax/nodes/kinds';
import { ParseError } from '../syntax/parse-error';
import type { Range } from '../syntax/range';
import { find, walk } from '../syntax/walk';
import { Matcher, type Bindings, type Rest } from './match';
import type { ConstraintData, RelationData } from './rule-schema';
import { namesIn, parseTemplate, variableAt, type Template } from './template';

/** The keys that lead to a value in a rule. */
export type Keys = readonly (string | number)[];

/** A mistake in a rule. `within` is its place inside a pattern or fix. */
export class RuleError extends Error {
  constructor(
    message: string,
    readonly keys: Keys,
    readonly help?: string,
    readonly within?: Range,
  ) {
    super(message);
  }
}

export interface Constraint {
  /** Returns what `rest` makes of the bindings and what the match adds, or undefined. */
  readonly test: (node: Node, bindings: Bindings, where: Neighbour, rest: Rest) => Bindings | undefined;
  /** The variables that every match binds. */
  readonly binds: readonly string[];
  /** The kinds of node it can match, and words of which the node must hold one. Undefined is any. */
  readonly kinds?: readonly string[];
  readonly words?: readonly string[];
  readonly pattern?: Template;
}

export const NOTHING_MORE: Rest = (bindings) => bindings;

export function compileTemplate(text: string, keys: Keys, extensions: readonly SyntaxExtension[]): Template {
  try {
    return parseTemplate(text.trim(), extensions);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw new RuleError(`the ${keys.at(-1)} is not D: ${error.message}`, keys, error.help, error);
  }
}

const oneOf = (wanted: string | readonly string[]) => [wanted].flat();

export function compileConstraint(
  data: ConstraintData,
  keys: Keys,
  extensions: readonly SyntaxExtension[],
): Constraint {
  const { pattern, kind, regex, resolvesTo, meaning, type, inside, has, not, any, all } = data;
  const nested = (inner: ConstraintData, ...more: Keys) => compileConstraint(inner, [...keys, ...more], extensions);
  const check = (holds: (node: Node, where: Neighbour) => boolean): Constraint => ({
    test: (node, bindings, where, rest) => (holds(node, where) ? rest(bindings) : undefined),
    binds: [],
  });
  const parts: Constraint[] = [];
  if (kind) parts.push({ ...check((node) => oneOf(kind).includes(node.kind)), kinds: oneOf(kind) });
  if (pattern !== undefined) parts.push(compilePattern(pattern, [...keys, 'pattern'], extensions));
  if (regex !== undefined) {
    const expression = compileRegex(regex, [...keys, 'regex']);
    parts.push(check((node, { file }) => expression.test(file.textOf(node))));
  }
  if (all) parts.push(...all.map((inner, index) => nested(inner, 'all', index)));
  if (any) parts.push(anyOf(any.map((inner, index) => nested(inner, 'any', index))));
  for (const [name, relation] of [
    ['inside', inside],
    ['has', has],
  ] as const) {
    if (!relation) continue;
    const stop = typeof relation.stopBy === 'object' ? nested(relation.stopBy, name, 'stopBy') : relation.stopBy;
    parts.push(related(name, nested(relation, name), stop));
  }
  if (not) {
    const { test } = nested(not, 'not');
    parts.push({
      test: (node, bindings, where, rest) => (test(node, bindings, where, NOTHING_MORE) ? undefined : rest(bindings)),
      binds: [],
    });
  }
  // Name resolution costs the most, so it comes last.
  if (resolvesTo) {
    const [, module, name] = /^(.*)\.(\w+)$/.exec(resolvesTo)!;
    parts.push(
      check((node, { file, names }) =>
        names.refersTo(node.kind === 'Name' ? file.parentOf(node)! : node, module!, name!),
      ),
    );
  }
  if (meaning) parts.push(check((node, { names }) => oneOf(meaning).includes(names.meaningOf(node).kind)));
  if (type) {
    parts.push(
      check((node, { names }) => {
        const found = names.valueOf(node);
        return (
          'type' in found &&
          oneOf(type).some(
            (wanted) => wanted === found.type.kind || ('name' in found.type && wanted === found.type.name),
          )
        );
      }),
    );
  }
  return allOf(parts);
}

function compileRegex(source: string, keys: Keys): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new RuleError((error as Error).message, keys);
  }
}

function compilePattern(text: string, keys: Keys, extensions: readonly SyntaxExtension[]): Constraint {
  const parsed = compileTemplate(text, keys, extensions);
  const pattern = { ...parsed, readings: parsed.readings.filter(({ nodes }) => nodes.length === 1) };
  const roots = pattern.readings.map(({ nodes }) => nodes[0]!);
  if (roots.length === 0)
    throw new RuleError(
      'a pattern is one expression, type, statement or declaration',
      keys,
      'to match several statements, match the block around them',
    );
  let longest = '';
  walk(roots[0]!, (node) => {
    if (
      (node.kind === 'Identifier' || node.kind === 'Name') &&
      !variableAt(pattern, node) &&
      node.text.length > longest.length
    )
      longest = node.text;
  });
  const matchesAnything = variableAt(pattern, roots[0]!) !== undefined;
  return {
    test: (node, bindings, { file }, rest) => new Matcher(pattern, file).match(node, bindings, rest),
    binds: namesIn(pattern),
    kinds: matchesAnything ? NODE_KINDS.filter((name) => name !== 'Module') : roots.map((root) => root.kind),
    words: /^\w+$/.test(longest) ? [longest] : undefined,
    pattern,
  };
}

export function allOf(parts: readonly Constraint[]): Constraint {
  const kinds = parts.flatMap((part) => (part.kinds ? [part.kinds] : []));
  return {
    test: (node, bindings, where, rest) =>
      parts.reduceRight<Rest>(
        (others, { test }) =>
          (found) =>
            test(node, found, where, others),
        rest,
      )(bindings),
    binds: parts.flatMap(({ binds }) => binds),
    kinds: kinds[0]?.filter((kind) => kinds.every((others) => others.includes(kind))),
    words: parts.find(({ words }) => words)?.words,
    pattern: parts.find(({ pattern }) => pattern)?.pattern,
  };
}

function anyOf(parts: readonly Constraint[]): Constraint {
  const union = (key: 'kinds' | 'words') =>
    parts.every((part) => part[key]) ? parts.flatMap((part) => part[key]!) : undefined;
  return {
    test: (node, bindings, where, rest) =>
      parts.reduce<Bindings | undefined>((found, { test }) => found ?? test(node, bindings, where, rest), undefined),
    binds: parts[0]!.binds.filter((name) => parts.every(({ binds }) => binds.includes(name))),
    kinds: union('kinds'),
    words: union('words'),
    pattern: parts[0]!.pattern,
  };
}

/** As in ast-grep, the search goes one level unless `stopBy` says more, and the node it stops at is still tried. */
function related(
  direction: 'inside' | 'has',
  inner: Constraint,
  stopBy: Exclude<RelationData['stopBy'], object> | Constraint,
): Constraint {
  const test: Constraint['test'] = (node, bindings, where, rest) => {
    const goesPast = (other: Node) =>
      typeof stopBy === 'object' ? !stopBy.test(other, bindings, where, NOTHING_MORE) : stopBy === 'end';
    let found: Bindings | undefined;
    const matches = (other: Node) => other !== node && (found = inner.test(other, bindings, where, rest)) !== undefined;
    if (direction === 'has') find(node, matches, goesPast);
    else for (const outer of where.file.ancestorsOf(node)) if (matches(outer) || !goesPast(outer)) break;
    return found;
  };
  return { test, binds: inner.binds, words: direction === 'has' ? inner.words : undefined };
}
