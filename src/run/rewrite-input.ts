import { encode } from '../files/encoding';
import { importRootOf, type ModuleCache } from '../files/modules';
import { readTextFile } from '../files/read';
import { isSupportModule, supportChange } from '../files/support';
import type { FileChange } from '../files/write';
import { errorMessage } from '../report/error-message';
import { placeOf, type Message } from '../report/message';
import { pluginsWithWork, rewriteText } from '../rewrite/rewrite-text';
import type { Input } from './inputs';
import { parseInput } from './parse-input';

/** What a run would do to one file. It is plain data, and making it writes nothing. */
export interface FileResult {
  readonly messages: readonly Message[];
  /** The support modules that the file comes to need, then the file itself. Empty if it stays as it is. */
  readonly changes: readonly FileChange[];
}

const UNCHANGED: FileResult = { messages: [], changes: [] };

export function rewriteInput(input: Input, modules: ModuleCache): FileResult {
  try {
    return rewriteOrThrow(input, modules);
  } catch (error) {
    return { messages: [errorMessage(error, input.path)], changes: [] };
  }
}

function rewriteOrThrow(input: Input, modules: ModuleCache): FileResult {
  const { plugins, importPaths, supportPackage } = input.config;
  const content = readTextFile(input.realPath);
  if (pluginsWithWork(plugins, content.text).length === 0 || isSupportModule(content.text)) return UNCHANGED;

  const file = parseInput(input, content);
  const root = importRootOf(input.path, file.moduleName);
  const result = rewriteText(file, { plugins, supportPackage, loadModule: modules.loaderFor([root, ...importPaths]) });
  const messages = result.findings.map(({ kind, range, message, plugin, help }) => ({
    kind, text: message, path: input.path, place: placeOf(file.lines, range), plugin, help,
  }));
  if (result.text === content.text) return { messages, changes: [] };

  const support = result.supportModules.flatMap((module) => supportChange(module, supportPackage, root, importPaths) ?? []);
  return { messages, changes: [...support, { path: input.realPath, before: content.bytes, after: encode(result.text, content.encoding) }] };
}
