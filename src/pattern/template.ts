// Parses D code that holds `$NAME` and `$$$NAMES`: a pattern or a fix.
import { grammarOf, type SyntaxExtension, type SyntaxHooks } from '../syntax/hooks';
import { TOKEN_KINDS } from '../syntax/lexer/token-kinds';
import { tokenize } from '../syntax/lexer/tokenize';
import type { CustomNode, Node } from '../syntax/nodes';
import { ParseError } from '../syntax/parse-error';
import { Cursor } from '../syntax/parser/cursor';
import { parseDeclaration } from '../syntax/parser/declarations';
import { parseExpression } from '../syntax/parser/expressions';
import type { Parser } from '../syntax/parser/hook-parser';
import { parseCatch, parseStatement } from '../syntax/parser/statements';
import { parseType } from '../syntax/parser/types';
import type { Range } from '../syntax/range';

/** A letter that stands in for each `$`, so that a variable is a name to the parser and no offset moves. */
const SIGIL = '\u01c2';

export interface Variable extends Range {
  /** Undefined for `$_` and `$$$`, which match without binding. */
  readonly name: string | undefined;
  readonly isList: boolean;
}

export type Category = 'expression' | 'type' | 'statement' | 'declaration' | 'catch';

export interface Template {
  readonly text: string;
  /** By where they start. */
  readonly variables: ReadonlyMap<number, Variable>;
  /** Each way in which the text can be read. `a[b]` is an expression and a type. */
  readonly readings: readonly { readonly category: Category; readonly nodes: readonly Node[] }[];
}

/** `$` right before a name in capitals is a variable. Any other is D's own, as in `a[$ - 1]`. */
function variablesIn(text: string): Map<number, Variable> {
  const { kinds, starts } = tokenize(text);
  const variables = new Map<number, Variable>();
  const spelling = /(?:(\$\$\$)([A-Z_][A-Z\d_]*)?|\$([A-Z_][A-Z\d_]*))(?!\w)/y;
  for (let index = 0, end = 0; index < kinds.length; index++) {
    const start = (spelling.lastIndex = starts[index]!);
    if (TOKEN_KINDS[kinds[index]!] !== '$' || start < end) continue;
    const [, list, listName, name = listName] = spelling.exec(text) ?? [];
    if (list || name)
      variables.set(start, {
        start,
        end: (end = spelling.lastIndex),
        name: name?.startsWith('_') ? undefined : name,
        isList: Boolean(list),
      });
    else if (/^\$+[a-z]/.test(text.slice(start)))
      throw new ParseError("a variable's name is in capitals, as in `$NAME`", { start, end: start + 1 });
  }
  return variables;
}

const ENDS_STATEMENT =
  /^(End|\}|else|catch|finally|if|for|foreach|foreach_reverse|while|do|switch|return|break|continue|try|throw)$/;

/** A variable can be a whole statement or declaration, without a `;`. */
function parseWhole(parser: Parser): CustomNode | undefined {
  const isListAt = (distance: number) => parser.textAt(distance).startsWith(SIGIL.repeat(3));
  const isWhole =
    isListAt(0) || (parser.textAt(0).startsWith(SIGIL) && (ENDS_STATEMENT.test(parser.peek(1)) || isListAt(1)));
  if (!isWhole) return undefined;
  const isList = isListAt(0);
  const { start, end } = parser.name();
  if (isList) parser.eat(';');
  return { kind: 'pattern/Variable', start, end };
}

const WHOLE: SyntaxHooks = {
  statement: { Identifier: parseWhole },
  declaration: {
    // After an attribute, as in `const $T`, the variable is not the whole declaration.
    Identifier: (parser) => (/^(End|[{};:)]|else|Identifier)$/.test(parser.peek(-1)) ? parseWhole(parser) : undefined),
  },
};

const PARSERS: Record<Category, (p: Cursor) => Node> = {
  expression: parseExpression,
  type: parseType,
  statement: parseStatement,
  declaration: parseDeclaration,
  catch: (p) => (p.at('catch') ? parseCatch(p) : parseStatement(p)),
};

/** Throws the `ParseError` of the reading that got furthest, if there is none. */
export function parseTemplate(text: string, extensions: readonly SyntaxExtension[]): Template {
  const variables = variablesIn(text);
  let source = text;
  for (const { start, end } of variables.values())
    source = source.slice(0, start) + source.slice(start, end).replaceAll('$', SIGIL) + source.slice(end);
  const grammar = grammarOf([{ name: 'pattern', syntax: WHOLE }, ...extensions]);

  const errors: ParseError[] = [];
  const read = (code: string, categories: readonly Category[]) =>
    categories.flatMap((category) => {
      try {
        const p = new Cursor(code, tokenize(code), grammar);
        const nodes: Node[] = [];
        while (!p.at('End') && (nodes.length === 0 || !['expression', 'type'].includes(category)))
          nodes.push(PARSERS[category](p));
        if (!p.at('End')) throw p.unexpected('the end');
        return category === 'catch' && nodes[0]?.kind !== 'Catch' ? [] : [{ category, nodes }];
      } catch (error) {
        if (!(error instanceof ParseError)) throw error;
        errors.push(error);
        return [];
      }
    });
  const readings = read(source, Object.keys(PARSERS) as Category[]);
  if (readings.length > 0) return { text, variables, readings };

  // The `;` that ends a statement may be left out.
  const furthest = errors.reduce((a, b) => (b.start > a.start ? b : a));
  const completed = read(`${source};`, ['statement', 'declaration']);
  if (completed.length > 0) return { text: `${text};`, variables, readings: completed };
  throw new ParseError(
    furthest.message.replaceAll(SIGIL, '$').replace('the end of the file', 'the end'),
    furthest,
    furthest.help,
  );
}

/** The variable that `node` is all of. A lone `$X` is a whole parameter, but only the name in `int $X;`. */
export function variableAt({ variables }: Template, node: Node): Variable | undefined {
  const variable = variables.get(node.start);
  if (variable?.end !== node.end || node.kind === 'ParameterList') return undefined;
  return node.kind === 'Declarator' && !variable.isList ? undefined : variable;
}

export function namesIn({ variables }: Template): string[] {
  return [...variables.values()].flatMap(({ name }) => name ?? []);
}
