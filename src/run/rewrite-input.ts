import { encode } from '../files/encoding';
import { importRootOf, type ModuleCache } from '../files/modules';
import { readTextFile } from '../files/read';
import { isSupportModule, supportChange } from '../files/support';
import type { FileChange } from '../files/write';
import { errorMessage } from '../report/error-message';
import { placeOf, type Message } from '../report/message';
import type { ConfiguredPlugin, SupportModule } from '../rewrite/plugin';
import { pluginsWithWork, rewriteText } from '../rewrite/rewrite-text';
import type { SourceFile } from '../syntax/source-file';
import { walk } from '../syntax/walk';
import type { Input } from './inputs';
import { neighboursOf } from './neighbours';
import { parseInput } from './parse-input';

/** What a run would do to one file. It is plain data, and making it writes nothing. */
export interface FileResult {
  readonly messages: readonly Message[];
  /** The support modules that the file comes to need. */
  readonly support: readonly FileChange[];
  /** Undefined if the file stays as it is. */
  readonly change?: FileChange;
}

export interface Job {
  readonly input: Input;
  /** All the files of the run. */
  readonly inputs: readonly Input[];
  readonly plugins: readonly ConfiguredPlugin[];
  /** For a build: the path that `#line` directives name. */
  readonly originalPath?: string;
  readonly rounds?: number;
}

export function rewriteInput(job: Job, modules: ModuleCache): FileResult {
  try {
    return rewriteOrThrow(job, modules);
  } catch (error) {
    return { messages: [errorMessage(error, job.input.path)], support: [] };
  }
}

function rewriteOrThrow({ input, inputs, plugins, originalPath, rounds }: Job, modules: ModuleCache): FileResult {
  const { importPaths, supportPackage, grammar } = input.config;
  const { text, bytes, encoding } = readTextFile(input.realPath);
  const offered = plugins.flatMap(({ plugin }) => plugin.offers ?? []).filter(({ name }) => text.includes(`${supportPackage}.${name}`));
  if ((pluginsWithWork(plugins, text).length === 0 && offered.length === 0) || isSupportModule(text)) return { messages: [], support: [] };

  const file = parseInput(input, text);
  const root = importRootOf(input.path, file.moduleName);
  const loadModule = modules.loaderFor([root, ...importPaths], grammar);
  const neighboursWith = (word: string) => neighboursOf(input, inputs, word, modules);
  const result = rewriteText(file, { plugins, supportPackage, loadModule, neighboursWith, originalPath, rounds });
  const messages: Message[] = result.findings.map(({ kind, range, message, plugin, help }) => ({
    kind, text: message, path: input.path, place: placeOf(file.lines, range), plugin, help,
  }));
  if (messages.some(({ kind }) => kind === 'error')) return { messages, support: [] };

  const changeFor = (module: SupportModule) => supportChange(module, supportPackage, root, importPaths);
  const support = result.supportModules.flatMap((module) => changeFor(module) ?? []);
  for (const module of offered.filter((candidate) => !result.supportModules.includes(candidate))) {
    const name = `${supportPackage}.${module.name}`;
    const site = importOf(file, name);
    const change = site && changeFor(module);
    if (!change || change.before) continue;
    support.push(change);
    messages.push({ kind: 'rewrite', text: `write the support module ${name}`, path: input.path, place: placeOf(file.lines, site) });
  }
  const change = result.text === text ? undefined : { path: input.realPath, before: bytes, after: encode(result.text, encoding) };
  return { messages, support, change };
}

function importOf(file: SourceFile, moduleName: string) {
  let found: { start: number; end: number } | undefined;
  walk(file.tree, (node) => {
    if (node.kind === 'Import' && node.module.text === moduleName) found ??= node.module;
  });
  return found;
}
