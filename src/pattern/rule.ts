// A rule, as a plugin.
import { flatten, type Code } from '../rewrite/code';
import type { Editor } from '../rewrite/editor';
import type { Context, Plugin } from '../rewrite/plugin';
import { isStatement } from '../rewrite/sites';
import type { SyntaxExtension } from '../syntax/hooks';
import type { Node } from '../syntax/nodes';
import { contains, type Range } from '../syntax/range';
import { walk } from '../syntax/walk';
import { allOf, compileConstraint, compileTemplate, NOTHING_MORE, RuleError, type Constraint } from './constraints';
import { ignoresAttributes, type Bindings } from './match';
import { fill, type Place } from './replacement';
import type { RuleData } from './rule-schema';
import { namesIn, type Template } from './template';

export interface Rule extends Plugin {
  readonly data: RuleData;
}

interface Match {
  readonly node: Node;
  readonly range: Range;
  readonly bindings: Bindings;
}

export interface RuleSettings {
  readonly extensions: readonly SyntaxExtension[];
  /** For a fix that is applied in one round: a match rewrites those inside it too. */
  readonly rewritesNested?: boolean;
  readonly describe?: (text: string) => string;
}

/** Throws a `RuleError` for a mistake that the schema can't show. */
export function compileRule(data: RuleData, { extensions, rewritesNested = false, describe }: RuleSettings): Rule {
  const main = allOf([
    compileConstraint(data, [], extensions),
    compileConstraint(data.rule ?? {}, ['rule'], extensions),
  ]);
  if (!main.kinds) throw new RuleError('a rule needs a `pattern` or a `kind`', ['id']);
  if (main.kinds.length === 0)
    throw new RuleError('the `pattern` can never be of this `kind`', [...(data.kind ? [] : ['rule']), 'kind']);
  const constraints = Object.entries(data.constraints ?? {}).map(([key, constraint]): [string, Constraint] => {
    const name = key.replace(/^\$+/, '');
    if (!main.binds.includes(name))
      throw new RuleError(`the pattern has no variable \`$${name}\``, ['constraints', key]);
    return [name, compileConstraint(constraint, ['constraints', key], extensions)];
  });
  const fix =
    data.fix === undefined
      ? undefined
      : compileFix(data, [...main.binds, ...constraints.flatMap(([, { binds }]) => binds)], extensions);
  const imports = importsOf(data, fix);

  const matchAt = (node: Node, context: Context): Match | undefined => {
    // The braces of a token string are no block of the program.
    if (/^(BlockStatement|DeclarationBlock)$/.test(node.kind) && context.file.parentOf(node)?.kind === 'StringLiteral')
      return undefined;
    const constrained = (index: number, given: Bindings): Bindings | undefined => {
      if (index === constraints.length) return given;
      const [name, { test }] = constraints[index]!;
      const items = given.get(name)?.nodes ?? [];
      const others = (found: Bindings) => constrained(index + 1, found);
      // A list can be of any length, so only its last item is tried in more than one way.
      let found: Bindings | undefined = given;
      for (let at = 0; found && at < items.length - 1; at++) found = test(items[at]!, found, context, NOTHING_MORE);
      return found && (items.length > 0 ? test(items.at(-1)!, found, context, others) : others(found));
    };
    const bindings = main.kinds!.includes(node.kind)
      ? main.test(node, new Map(), context, (found) => constrained(0, found))
      : undefined;
    if (!bindings) return undefined;
    const root = main.pattern?.readings.find(({ nodes }) => nodes[0]!.kind === node.kind)?.nodes[0];
    const last = root && ignoresAttributes(root) && 'attributes' in node ? node.attributes.at(-1) : undefined;
    return { node, bindings, range: { start: last ? context.file.tokenAfter(last).start : node.start, end: node.end } };
  };
  const textFor = ({ node, range, bindings }: Match, context: Context, edit: Editor, place?: Place): Code =>
    fill(
      fix!,
      node,
      {
        file: context.file,
        site: range,
        bindings,
        spell: (name) => imports.get(name) && edit.importName(imports.get(name)!, name),
        nestedIn: (capture) => {
          const inner: Match[] = [];
          for (const item of rewritesNested ? capture.nodes : []) {
            walk(item, (part) => {
              const match = part !== node && matchAt(part, context);
              return !(match && inner.push(match));
            });
          }
          return inner
            .filter(({ range }) => contains(capture, range))
            .map((match) => ({ range: match.range, fill: (at) => textFor(match, context, edit, at) }));
        },
      },
      place,
    );

  // Nodes are visited outside in, so the last match that was rewritten is the only one that can hold the next.
  const lastRewritten = new WeakMap<Context, Range>();
  const visit = (node: Node, context: Context) => {
    const outer = lastRewritten.get(context);
    const match = outer && contains(outer, node) ? undefined : matchAt(node, context);
    if (!match) return;
    if (fix && rewritesNested) lastRewritten.set(context, match.range);
    const { file } = context;
    const oneLine = (range: Range) =>
      file.text.slice(range.start, Math.min(range.end, range.start + 400)).replace(/\s*\n\s*/g, ' ');
    const message =
      describe?.(oneLine(match.range)) ??
      data.message
        .trim()
        .replace(/\$(?:\$\$)?([A-Z][A-Z\d_]*)/g, (written, name: string) =>
          match.bindings.has(name) ? oneLine(match.bindings.get(name)!) : written,
        );
    if (!fix) return context.report(match.range, message);
    context.rewrite(match.range, message, (edit) => {
      if (data.dropsImport) edit.dropImport(node);
      if (fix.text === '' && (isStatement(node) || node.kind === 'Catch')) return edit.removeLine(node);
      // Code that leads both the site and the fix stays out of the edit, so that a whole chain takes one round.
      const parts = flatten(textFor(match, context, edit)).filter((part) => part !== '');
      const [first] = parts;
      const stays = typeof first === 'object' && first.start === match.range.start && first.end < match.range.end;
      if (stays) edit.replace({ start: first.end, end: match.range.end }, parts.slice(1));
      else edit.replace(match.range, parts);
    });
  };
  return {
    name: data.id,
    description: data.message.trim(),
    words: main.words,
    siteWords: main.words,
    visitor: Object.fromEntries(main.kinds.map((kind) => [kind, visit])),
    data,
  };
}

function compileFix(data: RuleData, bound: readonly string[], extensions: readonly SyntaxExtension[]): Template {
  const fix = compileTemplate(data.fix!, ['fix'], extensions);
  for (const variable of fix.variables.values()) {
    if (variable.name && bound.includes(variable.name)) continue;
    const help = bound.length > 0 ? `the pattern binds ${[...new Set(bound)].join(', ')}` : undefined;
    throw new RuleError(
      `the fix uses \`${fix.text.slice(variable.start, variable.end)}\`, which the pattern does not bind`,
      ['fix'],
      help,
      variable,
    );
  }
  return fix;
}

/** The module of each name that the fix imports. */
function importsOf(data: RuleData, fix: Template | undefined): Map<string, string> {
  const imports = new Map<string, string>();
  for (const [module, names] of Object.entries(data.imports ?? {})) {
    for (const name of [names].flat().flatMap((list) => list.split(/\s*,\s*/))) {
      const isUsed = fix?.text.split(/[^\w$]+/).includes(name) && !namesIn(fix).includes(name);
      if (!isUsed) throw new RuleError(`\`${name}\` is imported, but the fix does not use it`, ['imports', module]);
      imports.set(name, module);
    }
  }
  return imports;
}
