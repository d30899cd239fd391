import fs from 'node:fs';
import path from 'node:path';
import { Configs } from '../../config/config';
import { isRuleFile } from '../../config/import-plugin';
import { isRule } from '../../config/load-plugins';
import { ModuleCache } from '../../files/modules';
import { runExamples } from '../../pattern/examples';
import { Projects } from '../../project/projects';
import { count } from '../../report/text';
import { UserError } from '../../messages/user-error';
import type { RunOptions } from '../../run/inputs';
import { Exit, type Terminal } from '../terminal';

/** A name is a rule file, a folder of them, or a built-in rule or preset. */
function specifiersFor(name: string, cwd: string): string[] {
  const target = path.resolve(cwd, name);
  if (!fs.statSync(target, { throwIfNoEntry: false })?.isDirectory()) return [isRuleFile(name) ? target : name];
  return fs
    .readdirSync(target, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.ya?ml$/.test(file))
    .sort()
    .map((file) => path.join(target, file));
}

/** Runs the examples of the named rules, or of the config's. */
export async function test(options: RunOptions, terminal: Terminal): Promise<Exit> {
  const { cwd, paths } = options;
  const plugins = paths.length > 0 ? paths.flatMap((name) => specifiersFor(name, cwd)) : options.plugins;
  const config = await new Configs({ ...options, plugins }).forFolder(cwd);
  const rules = config.plugins.map(({ plugin }) => plugin).filter(isRule);
  const example = { path: path.join(cwd, 'example.d'), moduleName: 'example', text: '' };
  const { locate } = new Projects(cwd).around(example, config.importPaths);
  const loadModule = new ModuleCache().loaderFor(locate, config.grammar);

  let [passed, failed] = [0, 0];
  for (const rule of rules) {
    const results = runExamples(rule, config.grammar, loadModule);
    if (results.length === 0)
      terminal.report({
        kind: 'skip',
        text: 'the rule has no examples',
        path: rule.path,
        place: rule.placeOf(['id']),
        plugin: rule.name,
      });
    for (const { keys, failure } of results) {
      if (failure)
        terminal.printMessage({
          kind: 'error',
          text: failure,
          path: rule.path,
          place: rule.placeOf(keys),
          plugin: rule.name,
        });
      if (failure) failed++;
      else passed++;
    }
  }
  if (passed + failed === 0)
    throw new UserError('there are no examples to run', {
      help: 'name a rule file, or list one with `examples` in the config',
    });
  terminal.note(
    `${count(passed + failed, 'example')} of ${count(rules.length, 'rule')}: ${passed} passed, ${failed} failed.`,
  );
  return failed > 0 ? Exit.Found : Exit.Success;
}
