import { builtInPlugin, builtInPluginNames } from '../config/built-ins';
import type { Config } from '../config/config';
import { placeOf } from '../messages/message';
import { UserError } from '../messages/user-error';
import type { Focus } from '../syntax/focus';
import { grammarOf } from '../syntax/hooks';
import { Lines } from '../syntax/lines';
import type { ParseError } from '../syntax/parse-error';
import { SourceFile, tryParse } from '../syntax/source-file';
import type { Input } from './inputs';

/** Throws a `UserError` with the place of a syntax error. */
export function parseInput(input: Input, text: string, focus: Focus): SourceFile {
  const result = tryParse(input.path, text, input.config.grammar, focus);
  if (result instanceof SourceFile) return result;
  const missing = pluginThatWouldAccept(text, result, input.config);
  const help =
    missing &&
    `this is the syntax of ${missing}, which is switched off; list it under \`syntax\` or \`plugins\` in the config`;
  throw new UserError(result.message, { place: placeOf(new Lines(text), result), help: help ?? result.help });
}

/** The built-in plugin with which the parser gets furthest past `error`. The file may need others further on. */
function pluginThatWouldAccept(text: string, error: ParseError, config: Config): string | undefined {
  const enabled = [...config.syntax, ...config.plugins].map(({ plugin }) => plugin);
  let best: { name?: string; reach: number } = { reach: error.end };
  for (const plugin of builtInPluginNames().map(builtInPlugin)) {
    if (!plugin.syntax || enabled.includes(plugin)) continue;
    const result = tryParse('', text, grammarOf([...enabled, plugin]));
    // Getting past the error's line shows that it was accepted, and not just read differently.
    const reach = result instanceof SourceFile ? Infinity : text.lastIndexOf('\n', result.start);
    if (reach > best.reach) best = { name: plugin.name, reach };
  }
  return best.name;
}
