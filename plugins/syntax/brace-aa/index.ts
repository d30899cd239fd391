import path from 'node:path';
import { definePlugin, find, walk, type Context, type Editor, type Node, type Range, type SourceFile } from 'dmeta';
import { isInCompileCheck } from '../compile-checks';
import { typeWantedOf } from '../declared-types';
import { parseTable, type Table } from './syntax';

const IN_INITIALIZER = ['ArrayLiteral', 'KeyValuePair', 'StructInitializer', 'NamedArgument', 'brace-aa/Table'];

export default definePlugin<object, Table>({
  name: 'brace-aa',
  description: 'Lowers `{ key: value; }` as the initializer of an associative array to `[key: value]`',
  page: path.join(__dirname, 'README.md'),
  syntax: { initializer: { '{': parseTable } },
  visitor: { 'brace-aa/Table': lower, StructInitializer: lower, FunctionLiteral: lower },
});

/** The outermost table lowers those inside it too, since braces can't stand in what it becomes. */
function lower(table: Node, context: Context): void {
  const { file } = context;
  const isTable = (node: Node) => pairsOf(node, context) !== undefined;
  if (!isTable(table) || initializersAround(table, file).some(isTable)) return;
  const enters = (node: Node) => IN_INITIALIZER.includes(node.kind);
  const misplaced = find(table, (node) => isTable(node) && !mayBeTable(node, context), enters);
  if (misplaced)
    return context.error(
      misplaced,
      'these braces need a declared type that is an associative array',
      'declare one, or write `[key: value]`',
    );
  const unfit = find(
    table,
    (node) => ['VoidInitializer', 'StructInitializer'].includes(node.kind) && !isTable(node),
    enters,
  );
  if (unfit)
    return context.error(
      unfit,
      'a value in an associative array must be an expression',
      'for a struct, write `Name(…)`',
    );
  context.rewrite(table, 'replace the braces with `[key: value]`', (edit) =>
    walk(table, (node) => {
      const pairs = pairsOf(node, context);
      // The compiler takes `[key: value]` inside another array initializer for a list of indexes.
      const needsParentheses =
        node !== table || file.parentOf(node)!.kind === 'ArrayLiteral' || file.parentOf(node)!.kind === 'KeyValuePair';
      if (pairs) replaceBraces(node, pairs, needsParentheses, file, edit);
      return enters(node);
    }),
  );
}

/** Braces that D reads as fields or as labelled statements are a table only if the declared type says so. */
function pairsOf(node: Node, { file, names }: Context): readonly Range[] | undefined {
  if (node.kind === 'brace-aa/Table') return (node as Table).pairs;
  let pairs: (Range | undefined)[];
  if (node.kind === 'StructInitializer')
    pairs = node.fields.map((each) => (each.kind === 'NamedArgument' ? each : undefined));
  else if (node.kind === 'FunctionLiteral' && node.body.kind === 'BlockStatement' && node.body.start === node.start)
    pairs = node.body.statements.map((each) =>
      each.kind === 'LabeledStatement' && each.statement?.kind === 'ExpressionStatement'
        ? { start: each.start, end: each.statement.expression.end }
        : undefined,
    );
  else return undefined;
  if (!pairs.every((pair) => pair !== undefined) || !declaratorOf(node, file)) return undefined;
  return typeWantedOf(node, file, names)?.kind === 'associativeArray' && !isInCompileCheck(node, file)
    ? pairs
    : undefined;
}

function mayBeTable(node: Node, { file, names }: Context): boolean {
  const declarator = declaratorOf(node, file);
  const declaration = declarator && file.parentOf(declarator);
  if (declaration?.kind === 'VariableDeclaration' && !declaration.type) return false;
  return ['unknown', 'associativeArray'].includes(typeWantedOf(node, file, names)?.kind ?? 'unknown');
}

function initializersAround(node: Node, file: SourceFile): Node[] {
  const parent = file.parentOf(node)!;
  return IN_INITIALIZER.includes(parent.kind) ? [parent, ...initializersAround(parent, file)] : [];
}

function declaratorOf(node: Node, file: SourceFile): Node | undefined {
  const parent = file.parentOf(initializersAround(node, file).at(-1) ?? node)!;
  return parent.kind === 'Declarator' ? parent : undefined;
}

function replaceBraces(
  braces: Range,
  pairs: readonly Range[],
  needsParentheses: boolean,
  file: SourceFile,
  edit: Editor,
): void {
  if (pairs.length === 0) return edit.replace(braces, 'null');
  const opening = { start: braces.start, end: pairs[0]!.start };
  const closing = { start: pairs.at(-1)!.end, end: braces.end };
  const endsOnLine = /^ *[;,]? *\}$/.test(file.textOf(closing));
  if (!/^\{ *$/.test(file.textOf(opening))) opening.end = braces.start + 1;
  if (!endsOnLine) closing.start = braces.end - 1;
  edit.replace(opening, needsParentheses ? '([' : '[');
  for (const pair of endsOnLine ? pairs.slice(0, -1) : pairs) {
    const separator = file.tokenAfter(pair);
    if (separator.kind === ';') edit.replace(separator, ',');
  }
  edit.replace(closing, needsParentheses ? '])' : ']');
}
