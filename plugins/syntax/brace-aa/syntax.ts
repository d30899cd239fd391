import type { CustomNode, KeyValuePair, Parser } from 'dmeta';

/** `{ key: value; … }`, where D can't read it as a struct's fields or as labelled statements. */
export interface Table extends CustomNode<'brace-aa/Table'> {
  readonly pairs: readonly KeyValuePair[];
}

/** The words that start a statement or a declaration which can hold a colon. */
const STATEMENT_WORDS =
  /^(case|default|import|if|else|while|do|for|foreach|foreach_reverse|switch|with|try|scope|synchronized|static|version|debug|pragma|enum|class|interface|\{)$/;

export function parseTable(parser: Parser): Table | undefined {
  if (!holdsTable(parser)) return undefined;
  const { start } = parser.expect('{');
  const pairs: KeyValuePair[] = [];
  do {
    const key = parser.assignExpression();
    parser.expect(':');
    const value = parser.initializer();
    pairs.push({ kind: 'KeyValuePair', start: key.start, key, value, end: value.end });
  } while ((parser.eat(';') || parser.eat(',')) && parser.peek() !== '}');
  return { kind: 'brace-aa/Table', standsFor: 'value', start, pairs, end: parser.expect('}').end };
}

/** With only names as keys, `{ a: 1, b: 2 }` and `{ a: f(); b: g(); }` are D, and the declared type must decide. */
function holdsTable(parser: Parser): boolean {
  const close = parser.after(0) - 1;
  const separators = new Set<string>();
  let [hasOtherKey, hasTable, endsInValue] = [false, false, false];
  for (let at = 1; at < close; at++) {
    const key = at;
    for (let choices = 0; parser.peek(at) !== ':' || choices-- > 0; at = parser.after(at)) {
      const kind = parser.peek(at);
      if (at >= close || kind === ';' || kind === ',' || STATEMENT_WORDS.test(kind)) return false;
      if (kind === '?') choices++;
    }
    hasOtherKey ||= at !== key + 1 || parser.peek(key) !== 'Identifier';
    const value = at + 1;
    while (at < close && parser.peek(at) !== ';' && parser.peek(at) !== ',') at = parser.after(at);
    endsInValue = at === close && parser.peek(at - 1) !== '}';
    hasTable ||= isNoBlock(parser, value);
    if (at < close) separators.add(parser.peek(at));
  }
  return hasOtherKey || (separators.has(';') && (separators.has(',') || endsInValue || hasTable));
}

/** Whether the braces at `open` start with a key, and either that is no label or they don't end like a statement. */
function isNoBlock(parser: Parser, open: number): boolean {
  if (parser.peek(open) !== '{' || parser.peek(open + 2) !== ':') return false;
  return (
    !['Identifier', 'default'].includes(parser.peek(open + 1)) ||
    ![';', '}', ':'].includes(parser.peek(parser.after(open) - 2))
  );
}
