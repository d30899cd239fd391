import { code, type Code } from 'dmeta';
import type { SiteOf } from './sites';
import type { Writer } from './writer';

const MAX_WRITTEN_OUT = 16;

/** Lowers `AliasSeq!(lower .. upper)`. */
export function lowerRange({ node, range }: SiteOf<'range'>, writer: Writer): Code {
  const [lower, upper] = [range.lower, range.upper].map((bound) => {
    return bound.kind === 'IntegerLiteral' && /^(0|[1-9]\d{0,8})$/.test(bound.text) ? Number(bound.text) : NaN;
  }) as [number, number];
  if (!(upper > lower && upper - lower <= MAX_WRITTEN_OUT)) {
    return code`${writer.helper('Iota')}!(${writer.node(range.lower)}, ${writer.node(range.upper)})`;
  }
  const numbers = Array.from({ length: upper - lower }, (_, index) => lower + index).join(', ');
  return node === range ? numbers : `AliasSeq!(${numbers})`;
}
