import { isCustom } from '../categories';
import type { Hook, HookName, ItemPosition } from '../hooks';
import type { Expression, Type } from '../nodes';
import { isStackOverflow, ParseError } from '../parse-error';
import { walk } from '../walk';
import type { Cursor } from './cursor';
import { Parser } from './hook-parser';
import { Part } from './nesting';

type Rest<Name extends HookName> = Parameters<Hook<Name>> extends [Parser, ...infer Arguments] ? Arguments : never;

/** Offers the current token to the plugins that extend this place. */
export function runHooks<Name extends HookName>(
  p: Cursor,
  name: Name,
  ...rest: Rest<Name>
): ReturnType<Hook<Name>> | undefined {
  const { index } = p;
  for (const { plugin, parse } of p.grammar[name]?.get(p.kind) ?? []) {
    try {
      const node = (parse as (...all: unknown[]) => ReturnType<Hook<Name>> | undefined)(new Parser(p), ...rest);
      if (!node && p.index !== index) throw new Error('it consumed tokens but returned no node');
      if (node && p.index === index) throw new Error('it returned a node but consumed no token');
      if (node && !(typeof node.kind === 'string' && node.start <= node.end))
        throw new Error('a node needs a `kind`, a `start` and an `end`');
      if (!node) continue;
      walk(node, (part) => {
        const isNew = isCustom(part) && !p.customNodes.has(part);
        if (isNew) p.customNodes.add(part);
        return isNew || part === node;
      });
      return node;
    } catch (error) {
      if (error instanceof ParseError || isStackOverflow(error)) throw error;
      const cause = error instanceof Error ? error.message : String(error);
      throw new ParseError(
        `the \`${name}\` hook of ${plugin} failed: ${cause}`,
        p.rangeAt(index),
        'this is a fault in the plugin, not in the file',
      );
    }
  }
  return undefined;
}

export function withItemHooks(p: Cursor, item: Expression, position: ItemPosition): Expression {
  return (p.grammar.afterItem?.has(p.kind) && runHooks(p, 'afterItem', item, position)) || item;
}

/** A plugin's type at token `index`, and the index after it. Lookahead asks too, so each place is parsed once. */
export function customTypeAt(p: Cursor, index: number): { type: Type; next: number } | undefined {
  if (!p.customTypes.has(index)) {
    const ahead = p.forkAt(index);
    ahead.enter(Part.CustomType);
    const type = runHooks(ahead, 'type');
    p.customTypes.set(index, type && { type, next: ahead.index });
  }
  return p.customTypes.get(index);
}
