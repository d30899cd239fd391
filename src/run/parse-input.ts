import { readTextFile, type TextFile } from '../files/read';
import { placeOf } from '../report/message';
import { UserError } from '../report/user-error';
import { tryParse } from '../rewrite/rewrite-text';
import { Lines } from '../syntax/lines';
import { SourceFile } from '../syntax/source-file';
import type { Input } from './inputs';

/** Throws a `UserError` with the place of a syntax error. */
export function parseInput(input: Input, { text }: TextFile = readTextFile(input.realPath)): SourceFile {
  const result = tryParse(input.path, text);
  if (result instanceof SourceFile) return result;
  throw new UserError(result.message, { place: placeOf(new Lines(text), result), help: result.help });
}
