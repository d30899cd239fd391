import type { Config } from '../config/config';
import { ModuleCache } from '../files/modules';
import { writeChange, type FileChange } from '../files/write';
import { errorMessage } from '../report/error-message';
import type { Message } from '../report/message';
import type { ConfiguredPlugin } from '../rewrite/plugin';
import { collectInputs, type RunOptions } from './inputs';
import { rewriteInput, type FileResult, type JobSettings } from './rewrite-input';

/** Everything a run would change. It is made whole before any write, so `fix` does exactly what `diff` shows. */
export interface Plan {
  readonly fileCount: number;
  readonly results: readonly FileResult[];
}

export interface PlanSettings extends JobSettings {
  /** What to run in place of the config's plugins. It is asked once for each config. */
  readonly pluginsFor?: (config: Config) => readonly ConfiguredPlugin[];
  readonly onProgress?: (done: number, total: number) => void;
}

export async function planRun(options: RunOptions, { pluginsFor, onProgress, ...settings }: PlanSettings = {}): Promise<Plan> {
  const { inputs, all, messages } = await collectInputs(options);
  const modules = new ModuleCache();
  const plugins = new Map([...new Set(inputs.map(({ config }) => config))].map((config) => [config, pluginsFor?.(config) ?? config.plugins]));
  const results = inputs.map((input, index) => {
    const result = rewriteInput({ ...settings, input, inputs: all, plugins: plugins.get(input.config)! }, modules);
    onProgress?.(index + 1, inputs.length);
    return result;
  });
  return { fileCount: inputs.length, results: [{ messages, support: [] }, ...results] };
}

export function changesOf({ support, change }: FileResult): readonly FileChange[] {
  return change ? [...support, change] : support;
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
