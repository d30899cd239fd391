import { encode } from '../files/encoding';
import type { ModuleCache } from '../files/modules';
import { isSupportModule } from '../files/support';
import type { FileChange } from '../files/write';
import { errorMessage } from '../messages/error-message';
import { placeOf, type Message } from '../messages/message';
import type { ConfiguredPlugin } from '../rewrite/plugin';
import { rewriteText } from '../rewrite/rewrite-text';
import type { Finding, RoundSettings } from '../rewrite/round';
import { DISABLE, Suppressions } from '../rewrite/suppressions';
import { pluginsWithWork, siteWordsOf } from '../rewrite/words';
import { FileContext, type Consulted, type Run } from './file-context';
import { fixOf } from './fixes';
import { readInput, type Input } from './inputs';
import { missingSupport, offeredIn } from './offered-support';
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

export interface JobSettings {
  /** Whether each rewrite's message should carry its own edits. */
  readonly wantsFixes?: boolean;
  readonly reportsUnused?: boolean;
}

export interface Job extends JobSettings {
  readonly input: Input;
  readonly rounds?: number;
  readonly run: Run;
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
  const { supportPackage } = input.config;
  const source = readInput(input);
  const offered = offeredIn(source, plugins, supportPackage);
  const active = pluginsWithWork(plugins, source);
  const hasWork = active.length > 0 || offered.length > 0 || (job.reportsUnused && source.includes(DISABLE));
  if (!hasWork || isSupportModule(source.text))
    return { messages: [], support: [], consulted: { modules: [], support: [] } };

  const { text, bytes, encoding } = source;
  const file = parseInput(input, text, { words: siteWordsOf(active) });
  const context = new FileContext(input, file, job.run, modules);
  let suppressions: Suppressions | undefined;
  const suppressionsOf = () => (suppressions ??= new Suppressions(file));
  const isWanted = ({ kind, plugin, range }: Finding) => {
    const { names = [plugin] } = plugins.find((other) => other.plugin.name === plugin)!;
    if (names.length > 0 && suppressionsOf().covers(range.start, names)) return false;
    return !only || kind !== 'rewrite' || only.has(siteKey({ plugin, place: placeOf(file.lines, range) }));
  };
  const settings: RoundSettings = {
    ...job,
    loadModule: context.loadModule,
    supportNameOf: context.supportNameOf,
    mayImportPhobos: context.mayImportPhobos,
    neighboursWith: (word) => context.neighboursWith(word),
    isWanted: originalPath === undefined ? isWanted : undefined,
  };
  const result = rewriteText(file, settings, active);

  const messages: Message[] = result.findings.map(({ kind, range, message, plugin, help, changes, unseen }) => ({
    kind,
    text: message,
    path: input.path,
    place: placeOf(file.lines, range),
    plugin,
    help,
    fix: changes && fixOf(file, changes, context.supportChangeFor),
    unseen: context.unseenAmong(unseen),
  }));
  if (messages.some(({ kind }) => kind === 'error')) return { messages, support: [] };
  if (job.reportsUnused) messages.push(...unusedSuppressions(file, suppressionsOf(), plugins));

  const support = result.supportModules.flatMap((module) => context.supportChangeFor(module) ?? []);
  for (const module of offered.filter((candidate) => !result.supportModules.includes(candidate))) {
    const missing = missingSupport(module, file, supportPackage, context);
    if (missing) messages.push(missing.message);
    if (missing?.change) support.push(missing.change);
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
  return { messages, support, change, consulted: context.consulted };
}
