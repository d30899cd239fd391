import type { Condition } from '../nodes';
import type { Cursor } from './cursor';
import { parseAssignExpression } from './expressions';

export function startsCondition(p: Cursor): boolean {
  return p.at('static') ? p.peek() === 'if' : (p.at('version') || p.at('debug')) && p.peek() !== '=';
}

export function parseCondition(p: Cursor): Condition {
  const { start } = p;
  if (p.eat('static')) {
    p.expect('if');
    return { kind: 'StaticIfCondition', start, expression: p.parenthesized(parseAssignExpression), end: p.end };
  }
  const keyword = p.take() as 'version' | 'debug';
  const name = keyword === 'version' || p.at('(') ? p.parenthesized(parseVersionName) : null;
  return { kind: 'VersionCondition', start, keyword, name, end: p.end };
}

export function parseVersionName(p: Cursor) {
  return p.at('Integer') || p.at('unittest') || p.at('assert') ? p.tokenAsName() : p.name();
}

export interface Arm<Test, Branch> {
  readonly start: number;
  readonly condition: Test;
  readonly then: Branch;
}

/** Reads `if … else if … else …` in a loop, since generated code makes long chains, and nests the arms. */
export function parseChain<Test, Branch, Result>(
  p: Cursor,
  startsArm: (p: Cursor) => boolean,
  parseTest: (p: Cursor) => Test,
  parseBranch: (p: Cursor) => Branch,
  build: (arm: Arm<Test, Branch>, otherwise: Branch | NoInfer<Result> | null) => Result,
): Result {
  const arms: Arm<Test, Branch>[] = [];
  let hasElse;
  do {
    arms.push({ start: p.start, condition: parseTest(p), then: parseBranch(p) });
    hasElse = p.eat('else');
  } while (hasElse && startsArm(p));
  let result = build(arms.pop()!, hasElse ? parseBranch(p) : null);
  while (arms.length > 0) result = build(arms.pop()!, result);
  return result;
}
