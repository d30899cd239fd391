// SDLang, the format of dub.sdl. No library on npm reads it.
import type { Range } from '../syntax/range';

/** Its range runs from its name to its last value or closing brace. */
export interface Tag extends Range {
  readonly name: string;
  /** Numbers, booleans and dates stay as they are written. */
  readonly values: readonly string[];
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly children: readonly Tag[];
}

export class RecipeSyntaxError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** Blanks, comments, and line ends after a backslash. */
const SPACE = /(?:[^\S\n]|\\[^\S\n]*(?:(?:\/\/|#|--).*\r?)?\n|\/\*[^]*?\*\/|(?:\/\/|#|--).*)*/y;
const TAG_END = /[\n;]/y;
const NAME = /[\p{L}_][\p{L}\p{N}_.$:-]*/uy;
const ATTRIBUTE = new RegExp(`${NAME.source}(?=[ \\t]*=)`, 'uy');
const EQUALS = /[ \t]*=[ \t]*/y;
/** dub lets an empty line follow a line that goes on in a string. */
const VALUE = /"(?:[^"\\\n]|\\[ \t]*\r?\n[ \t]*(?:\r?\n)?|\\.)*"|`[^`]*`|'\\?.'|\[[^\]]*\]|[\w.:+/-]+/y;
const ESCAPES: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

export function parseSdl(source: string): Tag[] {
  const text = source.replace(/\r(?!\n)/g, '\n');
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const match = pattern.exec(text)?.[0];
    at += match?.length ?? 0;
    return match;
  };

  const value = (): string => {
    const written = take(VALUE);
    if (written === undefined)
      throw new RecipeSyntaxError(/["`]/.test(text[at] ?? '') ? 'this string is not closed' : 'expected a value', at);
    if (written[0] === '`') return written.slice(1, -1);
    if (written[0] !== '"') return written;
    return written
      .slice(1, -1)
      .replace(/\\(?:[ \t]*\r?\n[ \t]*|(.))/g, (_, letter?: string) => (letter ? (ESCAPES[letter] ?? letter) : ''));
  };

  const tag = (): Tag => {
    const start = at;
    const name = take(NAME) ?? '';
    const values: string[] = [];
    const attributes: Record<string, string> = {};
    let end = at;
    for (take(SPACE); at < text.length && !'\n;{}'.includes(text[at]!); take(SPACE)) {
      const attribute = take(ATTRIBUTE);
      if (attribute === undefined) values.push(value());
      else {
        take(EQUALS);
        attributes[attribute] = value();
      }
      end = at;
    }
    if (text[at] !== '{') return { name, values, attributes, children: [], start, end };
    const brace = at++;
    const children = tags();
    if (text[at++] !== '}') throw new RecipeSyntaxError('this `{` is not closed', brace);
    return { name, values, attributes, children, start, end: at };
  };

  const tags = (): Tag[] => {
    const found: Tag[] = [];
    for (take(SPACE); at < text.length && text[at] !== '}'; take(SPACE)) if (!take(TAG_END)) found.push(tag());
    return found;
  };

  const all = tags();
  if (at < text.length) throw new RecipeSyntaxError('this `}` closes nothing', at);
  return all;
}
