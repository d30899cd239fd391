import { Scanner } from './lexer/scanner';
import { TOKEN_KINDS } from './lexer/token-kinds';
import { ParseError } from './parse-error';

/** The name in a text's module declaration, read without parsing the rest. Empty if there is none. */
export function declaredModuleName(text: string): string {
  const scanner = new Scanner(text);
  const parts: string[] = [];
  try {
    let kind;
    do kind = TOKEN_KINDS[scanner.next()];
    while (kind !== 'module' && kind !== ';' && kind !== '{' && kind !== 'End');
    while ((kind === 'module' || kind === '.') && TOKEN_KINDS[scanner.next()] === 'Identifier') {
      parts.push(text.slice(scanner.start, scanner.position));
      kind = TOKEN_KINDS[scanner.next()];
    }
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  }
  return parts.join('.');
}
