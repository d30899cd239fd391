// JSON as dub reads it, which allows a comma after a list's last item.
import type { ParseError } from 'jsonc-parser';
import { isFile, readTextFile } from '../files/read';
import { UserError } from '../messages/user-error';
import { RecipeSyntaxError } from './sdl';

export type JsonObject = Readonly<Record<string, unknown>>;

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const { parse } = require('jsonc-parser') as typeof import('jsonc-parser');
    const errors: ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true });
    if (errors[0]) throw new RecipeSyntaxError('this is not JSON', errors[0].offset);
    return value;
  }
}

/** One of dub's own records. If it is missing or damaged, there is nothing to learn from it. */
export function readRecord(file: string): unknown {
  try {
    return isFile(file) ? parseJson(readTextFile(file).text) : undefined;
  } catch (error) {
    if (error instanceof RecipeSyntaxError || UserError.from(error)) return undefined;
    throw error;
  }
}

export function asObject(value: unknown): JsonObject {
  return typeof value === 'object' && value !== null ? (value as JsonObject) : {};
}

export function asList(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function asString(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function asStrings(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}
