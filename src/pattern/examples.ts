// Runs the examples in a rule.
import { rewriteText } from '../rewrite/rewrite-text';
import type { ModuleLoader } from '../scope/definition';
import type { Grammar } from '../syntax/hooks';
import { SourceFile, tryParse } from '../syntax/source-file';
import { findAll } from '../syntax/walk';
import type { Keys } from './constraints';
import { tokenText } from './match';
import type { Rule } from './rule';

export interface ExampleResult {
  readonly keys: Keys;
  /** Undefined if the example holds. */
  readonly failure?: string;
}

const [OPENING, CLOSING] = ['void example() {\n', '\n}'];

/** An example is statements, an expression, or a whole module. */
const WRAPPERS = [
  (code: string) => OPENING + code + CLOSING,
  (code: string) => `${OPENING}${code};${CLOSING}`,
  (code: string) => code,
];

export function runExamples(rule: Rule, grammar: Grammar, loadModule: ModuleLoader): ExampleResult[] {
  const { valid = [], invalid = [] } = rule.data.examples ?? {};
  const parse = (code: string) =>
    WRAPPERS.map((wrap) => tryParse('example.d', wrap(code.trim()), grammar)).find(
      (result) => result instanceof SourceFile,
    );

  const failureOf = (code: string, isInvalid: boolean, fixed?: string): string | undefined => {
    const file = parse(code);
    if (!file) return 'the example is not D';
    const { text, findings } = rewriteText(file, {
      plugins: [{ plugin: rule, options: {} }],
      loadModule,
    });
    const error = findings.find(({ kind }) => kind === 'error');
    if (error) return error.message;
    if (!isInvalid)
      return findings.length > 0
        ? `the rule matches \`${file.textOf(findings[0]!.range)}\` in this valid example`
        : undefined;
    if (findings.length === 0) return 'the rule does not match this invalid example';
    if (fixed === undefined) return undefined;

    const [actual, expected] = [new SourceFile('', text, grammar), parse(fixed)];
    // An example may leave out the imports that the fix adds.
    const keepsImports = /\bimport\b/.test(fixed);
    if (expected && codeOf(actual, keepsImports) === codeOf(expected, keepsImports)) return undefined;
    return `the fix gives \`${text.startsWith(OPENING) ? text.slice(OPENING.length, -CLOSING.length).trim() : text}\``;
  };
  return [
    ...valid.map((code, index) => ({ keys: ['examples', 'valid', index], failure: failureOf(code, false) })),
    ...invalid.map((example, index) => ({
      keys: ['examples', 'invalid', index],
      failure: typeof example === 'string' ? failureOf(example, true) : failureOf(example.code, true, example.fixed),
    })),
  ];
}

function codeOf(file: SourceFile, keepsImports: boolean): string {
  const imports = keepsImports ? [] : findAll(file.tree, 'ImportDeclaration');
  const starts = [0, ...imports.map(({ end }) => end)];
  return starts
    .map((start, index) => tokenText(file, { start, end: imports[index]?.start ?? file.text.length }))
    .join(' ')
    .replace(/ +/g, ' ');
}
