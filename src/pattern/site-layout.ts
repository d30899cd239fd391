// A fix on one line says nothing of layout, so the site keeps its own wherever the two have the same tokens.
import type { Code } from '../rewrite/code';
import { tokensOf } from '../rewrite/lexical';
import type { Range } from '../syntax/range';
import type { SourceFile, Token } from '../syntax/source-file';

/** Captured code in a fix. `moved` is how it is written if it doesn't stay on a line like its own. */
export interface Placed {
  readonly range: Range;
  readonly kept: Code;
  readonly moved: () => Code;
}

/** A filled fix: text, then captured code and text in turn. */
export interface Filled {
  readonly texts: readonly string[];
  readonly captures: readonly Placed[];
}

export function inFixLayout({ texts, captures }: Filled): Code {
  return texts.map((text, index) => [text, captures[index]?.moved() ?? '']);
}

export function inSiteLayout(file: SourceFile, site: Range, { texts, captures }: Filled): Code {
  const edge = (offset: number) => ({ start: offset, end: offset });
  const startsLine = ({ start }: Range) => /^[ \t]*$/.test(file.text.slice(file.lines.startOfLine(start), start));
  const hasLayout = (range: Range) => file.textOf(range).includes('\n') || file.commentsIn(range).length > 0;
  let hasOwnLines = false;

  return texts.map((text, index): Code => {
    const [previous, next] = [captures[index - 1], captures[index]];
    const [from, to] = [previous?.range.end ?? site.start, next?.range.start ?? site.end];
    const tokens = tokensOf(text);
    const wanted = tokens.map(({ start, end }) => text.slice(start, end));
    const isSame = (token: Token | undefined, at: number): token is Token =>
      token !== undefined && token.start >= site.start && token.end <= site.end && file.textOf(token) === wanted[at];

    // The tokens that the text shares with what follows the capture before it, and with what precedes the next.
    let [head, headEnd] = [0, from];
    for (let token = file.tokenAfter(edge(from)); isSame(token, head); token = file.tokenAfter(token))
      [head, headEnd] = [head + 1, token.end];
    let [tail, tailStart] = [wanted.length, to];
    for (let token = file.tokenBefore(edge(to)); isSame(token, tail - 1); token = file.tokenBefore(token))
      [tail, tailStart] = [tail - 1, token.start];

    const between = { start: from, end: to };
    const last = file.tokenBefore(edge(tailStart));
    const hasLastComma = last?.kind === ',' && last.start === file.tokenAfter(edge(from)).start && /^[)\]}]/.test(text);
    const isWhole = head === wanted.length ? file.tokenAfter(edge(headEnd)).start >= to : tail === 0 && hasLastComma;
    if (from <= to && headEnd <= to && isWhole && (hasLayout(between) || hasLastComma)) {
      hasOwnLines ||= next !== undefined && startsLine(next.range);
      return [between, next?.kept ?? ''];
    }

    const isItem = next && /[,([{]$/.test(wanted.at(-1) ?? '') && next.range.start > site.start;
    if (isItem && startsLine(next.range)) {
      hasOwnLines = true;
      return [text.trimEnd(), lineBreakBefore(file, next.range.start), next.kept];
    }
    const rest = { start: tailStart, end: to };
    const closer = tokens[tail];
    if (closer && !next && hasOwnLines && /[)\]}]/.test(wanted[tail]!) && startsLine(rest)) {
      const comma = last?.kind === ',' ? ',' : '';
      // An item that is added to a list with a line for each gets a line too.
      const added = text.slice(0, closer.start).trim();
      const getsLine = added.startsWith(',') && startsLine(previous!.range);
      const items = getsLine
        ? [',', lineBreakBefore(file, previous!.range.start), added.slice(1).trim()]
        : text.slice(0, closer.start).trimEnd();
      return [items, comma, lineBreakBefore(file, tailStart), rest];
    }
    // A link of a chain keeps its own line.
    const link = file.tokenAfter(edge(from));
    const isLink = previous && wanted[0] === '.' && link.kind === '.' && link.start < site.end && startsLine(link);
    const lead = isLink ? { start: from, end: link.start } : '';
    return [lead, text, next ? (index === 0 && to === site.start ? next.kept : next.moved()) : ''];
  });
}

/** The line end and the indentation before `offset`. */
function lineBreakBefore({ text, lines }: SourceFile, offset: number): Range {
  const start = lines.startOfLine(offset);
  return { start: start - (text.startsWith('\r\n', start - 2) ? 2 : 1), end: offset };
}
