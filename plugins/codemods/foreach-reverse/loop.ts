import path from 'node:path';
import {
  code,
  join,
  type Code,
  type Context,
  type Editor,
  type ForeachStatement,
  type ForeachVariable,
  type Node,
  type StaticForeachDeclaration,
  type SupportModule,
  type Type,
} from 'dmeta';

export interface Options {
  readonly phobos: boolean;
}

/** One `foreach_reverse`. */
export interface Loop {
  readonly node: ForeachStatement | StaticForeachDeclaration;
  readonly context: Context<Options>;
  readonly isStatic: boolean;
  readonly variables: readonly ForeachVariable[];
  /** The last variable, and the first if there are two. */
  readonly value: ForeachVariable;
  readonly index: ForeachVariable | undefined;
}

/** How to rewrite a loop once its keyword is `foreach`, or why not to. */
export type Plan = ((edit: Editor) => void) | { readonly skip: string };

export const SUPPORT: SupportModule = { name: 'reverse', path: path.join(__dirname, 'reverse.d'), version: 2 };

export function helper(edit: Editor, name: string): string {
  return edit.importSupport(SUPPORT, name);
}

/** A Phobos module may be using the loop to implement the very function. */
export function mayImport({ context }: Loop, module: string): boolean {
  return context.options.phobos && context.file.moduleName !== module && context.mayImportPhobos();
}

/** `!dchar`, `!(size_t, const(char))`, or nothing. */
export function templateArguments(types: readonly (Type | Code)[]): Code {
  const [first] = types;
  if (!first) return '';
  const isOneToken =
    typeof first === 'string' || ('kind' in first && (first.kind === 'FundamentalType' || first.kind === 'Identifier'));
  return types.length === 1 && isOneToken ? ['!', first] : code`!(${join(types, ', ')})`;
}

/** Applies `retro` to what stands between `before` and `after`: in a chain where it can be, else as a call. */
export function applyRetro(edit: Editor, node: Node, before: string, after: string, isChainable: boolean): void {
  const retro = edit.importName('std.range', 'retro');
  if (isChainable && !retro.includes('.')) wrap(edit, node, before, `${after}.${retro}`);
  else wrap(edit, node, `${retro}(${before}`, `${after})`);
}

export function wrap(edit: Editor, node: Node, before: Code, after: Code): void {
  edit.insertBefore(node, before);
  edit.insertAfter(node, after);
}

const POSTFIX = new Set([
  'Identifier',
  'MemberExpression',
  'TemplateInstance',
  'CallExpression',
  'IndexExpression',
  'ParenthesizedExpression',
  'ThisExpression',
  'StringLiteral',
  'ArrayLiteral',
  'TraitsExpression',
  'MixinExpression',
  'Typeof',
]);

/** Whether `.member` or `[]` can follow without parentheses. */
export function isPostfix(node: Node): boolean {
  return POSTFIX.has(node.kind);
}

/** `static foreach` makes constants of a range's elements anyway, and LDC 1.30 rejects an `enum` that says so. */
export function withoutEnum({ isStatic, variables, context: { file } }: Loop, plan: Plan): Plan {
  if (!isStatic || 'skip' in plan) return plan;
  return (edit) => {
    for (const attribute of variables.flatMap(({ attributes }) => attributes))
      if (attribute.name === 'enum') edit.remove({ start: attribute.start, end: file.tokenAfter(attribute).start });
    plan(edit);
  };
}
