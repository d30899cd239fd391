// Turns one config file into its value, by its extension.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Loader } from 'cosmiconfig';
import { readTextFile } from '../files/read';
import { placeOf } from '../messages/message';
import { UserError } from '../messages/user-error';
import { Lines } from '../syntax/lines';
import { isShared } from './config-places';
import { currentUrlOf } from './module-url';

type TypeScript = typeof import('typescript');

/** An empty file is a mapping with no keys. */
export async function valueOf(file: string): Promise<unknown> {
  let text = '';
  try {
    text = readTextFile(file).text;
    if (text.trim() === '') return {};
    const extension = path.extname(file);
    if (/^\.([cm]?js|ts)$/.test(extension)) return await exportOf(file, text);
    if (extension === '.json' && !isShared(file)) await refuseRepeatedKeys(file, text);
    return ((await loaderFor(extension === '.json' ? extension : '.yaml')(file, text)) as unknown) ?? {};
  } catch (error) {
    throw asUserError(error, file, text);
  }
}

/** cosmiconfig takes a while to load, and many runs have no config. */
function loaderFor(extension: '.json' | '.yaml' | '.js'): Loader {
  return (require('cosmiconfig') as typeof import('cosmiconfig')).defaultLoaders[extension];
}

/** A JSON parser keeps only the last value of a key. The YAML parser reads JSON as well, and notices. */
async function refuseRepeatedKeys(file: string, text: string): Promise<void> {
  try {
    await loaderFor('.yaml')(file, text);
  } catch (error) {
    if ((error as { reason?: string }).reason === 'duplicated mapping key') throw error;
  }
}

function asUserError(error: unknown, file: string, text: string): UserError {
  if (error instanceof UserError) return new UserError(error.message, { path: file, ...error.details });
  const {
    reason,
    message = String(error),
    mark,
  } = Object(error) as { reason?: string; message?: string; mark?: { position: number } };
  const position = mark?.position ?? Number(/position (\d+)/.exec(message)?.[1] ?? NaN);
  const start = Math.min(position, text.length);
  const cause = reason ?? message.replace(/^.* Error in .*\n/, '').split('\n')[0];
  const place = Number.isNaN(start) ? undefined : placeOf(new Lines(text), { start, end: start });
  return new UserError(`cannot read the config: ${cause}`, { path: file, place });
}

async function exportOf(file: string, text: string): Promise<unknown> {
  const code = text.replace(/\/\*[^]*?\*\/|\/\/.*/g, '').trim();
  if (code === '') return {};
  const value = await (file.endsWith('.ts') ? runTypeScript(file, text) : runJavaScript(file, text));
  // CommonJS that assigns nothing exports an empty object.
  const isEmpty = typeof value === 'object' && Object.keys(value ?? {}).length === 0;
  if (value === undefined || (isEmpty && !/\bexports\b|\bdefault\b/.test(code))) {
    throw new UserError('the config has no default export', {
      help: 'write `export default {…}`, or `module.exports = {…}`',
    });
  }
  return value;
}

async function runJavaScript(file: string, text: string): Promise<unknown> {
  const url = currentUrlOf(file);
  return url.search ? ((await import(url.href)) as { default?: unknown }).default : loaderFor('.js')(file, text);
}

async function runTypeScript(file: string, text: string): Promise<unknown> {
  const typescript = typeScriptFor(file);
  if (!typescript) {
    if ((process.features as { typescript?: unknown }).typescript) return runJavaScript(file, text);
    throw new UserError('a config in TypeScript needs the package `typescript`', {
      help: 'run `npm install --save-dev typescript` in the project, or write the config in JavaScript or YAML',
    });
  }
  const { outputText, diagnostics: [fault] = [] } = typescript.transpileModule(text, {
    compilerOptions: { module: typescript.ModuleKind.ES2022, target: typescript.ScriptTarget.ES2022 },
    reportDiagnostics: true,
  });
  if (fault) {
    const start = fault.start ?? 0;
    throw new UserError(`cannot read the config: ${typescript.flattenDiagnosticMessageText(fault.messageText, ' ')}`, {
      place: placeOf(new Lines(text), { start, end: start }),
    });
  }
  // It stands beside the config, so that its imports find what the config's would.
  const compiled = `${file}.${crypto.randomUUID()}.mjs`;
  fs.writeFileSync(compiled, outputText);
  try {
    return await loaderFor('.js')(compiled, outputText);
  } finally {
    fs.rmSync(compiled);
  }
}

/** The project's own copy comes first: a dmeta that is installed globally has none beside it. */
function typeScriptFor(file: string): TypeScript | undefined {
  for (const from of [file, __filename]) {
    try {
      const found = createRequire(from)('typescript') as Partial<TypeScript>;
      if (found.transpileModule) return found as TypeScript;
    } catch {
      continue;
    }
  }
  return undefined;
}
