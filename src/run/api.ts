// dmeta for programs that embed it. The public functions in `index.ts` load this on first use.
import type { PluginEntry } from '../config/schema';
import { decode } from '../files/encoding';
import type { Message as FullMessage } from '../messages/message';
import { UserError } from '../messages/user-error';
import { applyPlan, changesIn, messagesIn, planRun } from './plan';

export interface Message {
  readonly kind: 'rewrite' | 'lint' | 'skip' | 'error';
  readonly message: string;
  /** Absolute. */
  readonly path?: string;
  readonly line?: number;
  readonly column?: number;
  readonly plugin?: string;
  readonly help?: string;
}

export interface SourceOptions {
  /** As in a config, where an entry may also be a plugin itself. The default is the preset `default`. */
  readonly plugins?: readonly PluginEntry[];
  /** Where the text stands, which decides what its imports find. The file need not exist. */
  readonly path?: string;
}

export interface SourceResult {
  /** The original if there is an error among the messages. */
  readonly text: string;
  readonly messages: readonly Message[];
  /** The support modules that the text needs and that are not there yet. */
  readonly supportModules: readonly { readonly path: string; readonly text: string }[];
}

export interface ProjectOptions {
  readonly cwd?: string;
  readonly paths?: readonly string[];
  /** A config file, or false for none. The default is the nearest one above each file. */
  readonly config?: string | false;
  /** Replaces the config's `plugins`. */
  readonly plugins?: readonly PluginEntry[];
  readonly write?: boolean;
}

export interface ProjectResult {
  readonly messages: readonly Message[];
  /** The files that were written, or would be. `before` is null for a new one. */
  readonly changes: readonly { readonly path: string; readonly before: string | null; readonly after: string }[];
}

function publicMessage({ kind, text, path, place, plugin, help }: FullMessage): Message {
  return {
    kind: kind === 'dropped' ? 'error' : kind,
    message: text,
    path,
    line: place?.line,
    column: place?.column,
    plugin,
    help,
  };
}

export async function rewriteSource(
  text: string,
  { plugins, path = 'main.d' }: SourceOptions = {},
): Promise<SourceResult> {
  if (typeof text !== 'string') throw new UserError('rewriteSource takes the text as a string');
  const plan = await planRun({
    cwd: process.cwd(),
    paths: [],
    config: false,
    plugins,
    stdin: { path, bytes: Buffer.from(text) },
  });
  return {
    text: plan.results.find(({ change }) => change)?.change?.after.toString() ?? text,
    messages: messagesIn(plan).map(publicMessage),
    supportModules: plan.results.flatMap(({ support }) =>
      support.map((change) => ({ path: change.path, text: change.after.toString() })),
    ),
  };
}

export async function runProject({
  cwd = process.cwd(),
  paths = [],
  config,
  plugins,
  write,
}: ProjectOptions = {}): Promise<ProjectResult> {
  const planned = await planRun({ cwd, paths, config, plugins, jobs: 1 });
  const plan = write ? applyPlan(planned) : planned;
  return {
    messages: messagesIn(plan).map(publicMessage),
    changes: changesIn(plan).map(({ path, before, after }) => ({
      path,
      before: before && decode(before),
      after: decode(after),
    })),
  };
}
