import path from 'node:path';
import { ModuleCache } from '../files/modules';
import { writeChange, type FileChange } from '../files/write';
import { errorMessage } from '../messages/error-message';
import type { Message } from '../messages/message';
import { UserError } from '../messages/user-error';
import { Projects } from '../project/projects';
import type { Plugin } from '../rewrite/plugin';
import { ResultCache } from './cache';
import { collectInputs, type Input, type RunOptions } from './inputs';
import { jobsFor, type RunSettings } from './jobs';
import { changesOf, rewriteInput, type FileResult } from './rewrite-input';
import { rewriteInThreads, threadsFor } from './workers';

/** Everything a run would change. It is made whole before any write, so `fix` does exactly what `diff` shows. */
export interface Plan {
  readonly fileCount: number;
  readonly results: readonly FileResult[];
  readonly plugins: readonly Plugin[];
  readonly notices?: readonly Notice[];
}

/** What a plugin has to say about the options that it is given. */
export interface Notice {
  readonly plugin: string;
  readonly text: string;
}

export interface PlanSettings extends RunSettings {
  readonly onProgress?: (done: number, total: number) => void;
}

export async function planRun(options: RunOptions, { onProgress, ...settings }: PlanSettings = {}): Promise<Plan> {
  const { inputs, all, messages } = await collectInputs(options);
  const run = { inputs: all, projects: new Projects(options.cwd) };
  const jobFor = jobsFor(run, settings);
  const cacheFile = path.join(options.cwd, '.dmeta-cache');
  const cache = options.cache && !options.stdin ? new ResultCache(cacheFile, settings, run) : undefined;
  const results = new Map(inputs.map((input) => [input, cache?.get(input)]));
  const pending = inputs.filter((input) => !results.get(input));
  let done = 0;
  const onResult = (input: Input, result: FileResult) => {
    results.set(input, result);
    cache?.set(input, result);
    onProgress?.(++done, pending.length);
  };

  const threads = Math.min(options.jobs ?? threadsFor(pending), pending.length);
  if (threads > 1) await rewriteInThreads(threads, pending, all, options, settings, onResult);
  else {
    const modules = new ModuleCache();
    for (const input of pending) onResult(input, rewriteInput(jobFor(input), modules));
  }
  try {
    cache?.save();
  } catch (error) {
    messages.push(errorMessage(error, cacheFile));
  }
  return {
    fileCount: inputs.length,
    plugins: pluginsOf(inputs),
    notices: noticesOf(inputs),
    results: [{ messages, support: [] }, ...inputs.map((input) => results.get(input)!)],
  };
}

export function pluginsOf(inputs: readonly Input[]): Plugin[] {
  const configs = [...new Set(inputs.map(({ config }) => config))];
  return configs.flatMap(({ plugins, syntax }) => [...plugins, ...syntax].map(({ plugin }) => plugin));
}

export function noticesOf(inputs: readonly Input[]): Notice[] {
  return [...new Set(inputs.map(({ config }) => config))]
    .flatMap(({ plugins }) => plugins)
    .flatMap(({ plugin, options }) => {
      try {
        const text = plugin.notice?.(options);
        return text ? { plugin: plugin.name, text } : [];
      } catch (error) {
        throw new UserError(`the \`notice\` of the plugin \`${plugin.name}\` failed: ${errorMessage(error).text}`);
      }
    });
}

/** Each file once, though many can need the same support module. */
export function changesIn({ results }: Pick<Plan, 'results'>): FileChange[] {
  return [...new Map(results.flatMap(changesOf).map((change) => [change.path, change])).values()];
}

export function messagesIn({ results }: Plan): Message[] {
  return results.flatMap(({ messages }) => messages);
}

/** Writes the plan, and returns what came of it. A file is written only after the support modules it needs. */
export function applyPlan(plan: Plan): Plan {
  const written = new Set<string>();
  const results = plan.results.map((result): FileResult => {
    for (const change of changesOf(result)) {
      try {
        if (!written.has(change.path)) writeChange(change);
        written.add(change.path);
      } catch (error) {
        const message = errorMessage(error, change.path);
        return { messages: [{ ...message, text: `not written: ${message.text}` }], support: [] };
      }
    }
    return result;
  });
  return { ...plan, results };
}
