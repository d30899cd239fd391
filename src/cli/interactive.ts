import { ModuleCache } from '../files/modules';
import { readableDiffOf } from '../report/diff';
import type { Message } from '../messages/message';
import { Projects } from '../project/projects';
import { collectInputs, type RunOptions } from '../run/inputs';
import { noticesOf, pluginsOf, type Plan, type PlanSettings } from '../run/plan';
import { rewriteInput, siteKey, type FileResult } from '../run/rewrite-input';
import type { Terminal } from './terminal';

const QUESTION = 'Rewrite this? [y]es, [n]o, [a]ll the rest, [q]uit and keep my answers: ';

/** The plan for the sites that the user accepts. Nothing is written before the last answer, so Ctrl-C changes nothing. */
export async function askSiteBySite(options: RunOptions, settings: PlanSettings, terminal: Terminal): Promise<Plan> {
  const { inputs, all, messages } = await collectInputs(options);
  const run = { inputs: all, projects: new Projects(options.cwd) };
  const modules = new ModuleCache();
  const { createInterface } = require('node:readline') as typeof import('node:readline');
  const reader = createInterface({ input: process.stdin, terminal: false });
  const lines: AsyncIterator<string, undefined> = reader[Symbol.asyncIterator]();
  const ask = async (): Promise<string> => {
    process.stderr.write(QUESTION);
    const { value = 'q' } = await lines.next();
    if (!process.stdin.isTTY) process.stderr.write(`${value}\n`);
    return /^(y|yes|n|no|a|all|q|quit)$/i.exec(value.trim())?.[0][0]!.toLowerCase() ?? ask();
  };

  const results: FileResult[] = [{ messages, support: [] }];
  let answer = '';
  for (const input of inputs) {
    if (answer === 'q') break;
    const rewrite = (only?: ReadonlySet<string>) =>
      rewriteInput({ ...settings, input, run, plugins: input.config.plugins, only }, modules);
    const whole = rewrite();
    const sites = whole.messages.filter((message): message is Message => message.kind === 'rewrite');
    if (answer === 'a' || !whole.change) {
      results.push(whole);
      continue;
    }
    const accepted = new Set<string>();
    let soFar = whole.change.before!;
    for (const site of sites) {
      if (answer !== 'a') {
        // A site may exist only in the output of one that was declined.
        const { change } = rewrite(new Set([...accepted, siteKey(site)]));
        if (!change || change.after.equals(soFar)) continue;
        terminal.report(site);
        process.stderr.write(readableDiffOf({ ...change, before: soFar }, terminal.cwd, terminal.errorColors));
        answer = await ask();
        if (answer === 'q') break;
        if (answer === 'n') continue;
        soFar = change.after;
      }
      accepted.add(siteKey(site));
    }
    results.push(rewrite(accepted));
  }
  reader.close();
  return { fileCount: inputs.length, plugins: pluginsOf(inputs), notices: noticesOf(inputs), results };
}
