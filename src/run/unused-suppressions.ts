import { builtInNames } from '../config/built-ins';
import { placeOf, type Message } from '../messages/message';
import type { ConfiguredPlugin } from '../rewrite/plugin';
import type { Suppressions } from '../rewrite/suppressions';
import type { SourceFile } from '../syntax/source-file';

/** A built-in plugin that is switched off in this run may be on in another, so its name is not reported. */
export function unusedSuppressions(
  file: SourceFile,
  { all }: Suppressions,
  plugins: readonly ConfiguredPlugin[],
): Message[] {
  const running = plugins.flatMap(({ plugin, names = [plugin.name] }) => names);
  const isOff = (name: string) => !running.includes(name) && builtInNames().includes(name);
  return all
    .filter(({ isUsed, name }) => !isUsed && !(name && isOff(name)))
    .map(({ comment, name }) => ({
      kind: 'lint',
      text: !name
        ? 'this comment suppresses nothing'
        : running.includes(name)
          ? `this comment suppresses nothing of ${name}`
          : `no plugin called ${name} is on`,
      path: file.path,
      place: placeOf(file.lines, comment),
      plugin: 'unused-disable',
    }));
}
