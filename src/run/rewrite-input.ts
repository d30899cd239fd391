import { encode } from '../files/encoding';
import { importRootOf, type ModuleCache } from '../files/modules';
import { isSupportModule, supportChange } from '../files/support';
import type { FileChange } from '../files/write';
import { errorMessage } from '../messages/error-message';
import { placeOf, type Message } from '../messages/message';
import type { ConfiguredPlugin, SupportModule } from '../rewrite/plugin';
import { rewriteText } from '../rewrite/rewrite-text';
import type { Finding, RoundSettings } from '../rewrite/round';
import { DISABLE, Suppressions } from '../rewrite/suppressions';
import { pluginsWithWork, siteWordsOf } from '../rewrite/words';
import { findAll } from '../syntax/walk';
import { fixOf } from './fixes';
import { readInput, type Input } from './inputs';
import { neighboursOf } from './neighbours';
import { parseInput } from './parse-input';
import { unusedSuppressions } from './unused-suppressions';

/** What a run would do to one file. It is plain data, and making it writes nothing. */
export interface FileResult {
  readonly messages: readonly Message[];
  /** The support modules that the file comes to need. */
  readonly support: readonly FileChange[];
  /** Undefined if the file stays as it is. */
  readonly change?: FileChange;
  /** Undefined if the result may depend on more than this, so that it can't be cached. */
  readonly consulted?: Consulted;
}

export function changesOf({ support, change }: FileResult): readonly FileChange[] {
  return change ? [...support, change] : support;
}

/** The modules that were looked for, found or not, and where. */
export interface Consulted {
  readonly roots: readonly string[];
  readonly modules: readonly string[];
}

export interface JobSettings {
  /** Whether each rewrite's message should carry its own edits. */
  readonly wantsFixes?: boolean;
  readonly reportsUnused?: boolean;
}

export interface Job extends JobSettings {
  readonly input: Input;
  readonly rounds?: number;
  /** All the files of the run. */
  readonly inputs: readonly Input[];
  readonly plugins: readonly ConfiguredPlugin[];
  /** For a build: the path that `#line` directives name. A build must give plain D, so nothing is suppressed in it. */
  readonly originalPath?: string;
  /** The `siteKey`s of the only rewrites to make. */
  readonly only?: ReadonlySet<string>;
}

export function siteKey({ plugin, place }: Pick<Message, 'plugin' | 'place'>): string {
  return `${plugin} ${place?.line}:${place?.column}-${place?.endLine}:${place?.endColumn}`;
}

export function rewriteInput(job: Job, modules: ModuleCache): FileResult {
  try {
    return rewriteOrThrow(job, modules);
  } catch (error) {
    return { messages: [errorMessage(error, job.input.path)], support: [] };
  }
}

function rewriteOrThrow(job: Job, modules: ModuleCache): FileResult {
  const { input, plugins, originalPath, only } = job;
  const { importPaths, supportPackage, grammar } = input.config;
  const source = readInput(input);
  const offered = source.includes(`${supportPackage}.`)
    ? plugins
        .flatMap(({ plugin }) => plugin.offers ?? [])
        .filter(({ name }) => source.includes(`${supportPackage}.${name}`))
    : [];
  const active = pluginsWithWork(plugins, source);
  const hasWork = active.length > 0 || offered.length > 0 || (job.reportsUnused && source.includes(DISABLE));
  if (!hasWork || isSupportModule(source.text))
    return { messages: [], support: [], consulted: { roots: [], modules: [] } };

  const { text, bytes, encoding } = source;
  const file = parseInput(input, text, { words: siteWordsOf(active) });
  const root = importRootOf(input.path, file.moduleName);
  const roots = [root, ...importPaths];
  const load = modules.loaderFor(roots, grammar);
  const sought = new Set<string>();
  let usesNeighbours = false;
  let suppressions: Suppressions | undefined;
  const suppressionsOf = () => (suppressions ??= new Suppressions(file));
  const isWanted = ({ kind, plugin, range }: Finding) => {
    const { names = [plugin] } = plugins.find((other) => other.plugin.name === plugin)!;
    if (names.length > 0 && suppressionsOf().covers(range.start, names)) return false;
    return !only || kind !== 'rewrite' || only.has(siteKey({ plugin, place: placeOf(file.lines, range) }));
  };
  const settings: RoundSettings = {
    ...job,
    supportPackage,
    loadModule(name) {
      sought.add(name);
      return load(name);
    },
    neighboursWith(word) {
      usesNeighbours = true;
      return neighboursOf(input, job.inputs, word, modules);
    },
    isWanted: originalPath === undefined ? isWanted : undefined,
  };
  const result = rewriteText(file, settings, active);

  const changeFor = (module: SupportModule) => {
    sought.add(`${supportPackage}.${module.name}`);
    return supportChange(module, supportPackage, root, importPaths);
  };
  const messages: Message[] = result.findings.map(({ kind, range, message, plugin, help, changes }) => ({
    kind,
    text: message,
    path: input.path,
    place: placeOf(file.lines, range),
    plugin,
    help,
    fix: changes && fixOf(file, changes, changeFor),
  }));
  if (messages.some(({ kind }) => kind === 'error')) return { messages, support: [] };
  if (job.reportsUnused) messages.push(...unusedSuppressions(file, suppressionsOf(), plugins));

  const support = result.supportModules.flatMap((module) => changeFor(module) ?? []);
  for (const module of offered.filter((candidate) => !result.supportModules.includes(candidate))) {
    const name = `${supportPackage}.${module.name}`;
    const site = findAll(file.tree, 'Import').find((item) => item.module.text === name)?.module;
    const change = site && changeFor(module);
    if (!change || change.before) continue;
    support.push(change);
    messages.push({
      kind: 'rewrite',
      text: `write the support module ${name}`,
      path: input.path,
      place: placeOf(file.lines, site),
    });
  }
  const change =
    result.text === text
      ? undefined
      : {
          path: input.realPath,
          before: bytes,
          after: encode(result.text, encoding),
          changedLines: result.changedLines,
        };
  return { messages, support, change, consulted: usesNeighbours ? undefined : { roots, modules: [...sought] } };
}
