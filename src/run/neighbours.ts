import { importRootOf, type ModuleCache } from '../files/modules';
import { readTextFile } from '../files/read';
import { UserError } from '../messages/user-error';
import type { Neighbour } from '../rewrite/plugin';
import { Names } from '../scope/names';
import type { Input } from './inputs';

/** The other files of a run whose text holds `word`. One that can't be read or parsed is reported in its own turn. */
export function* neighboursOf(
  own: Input,
  inputs: readonly Input[],
  word: string,
  modules: ModuleCache,
): Generator<Neighbour> {
  for (const input of inputs) {
    if (input === own || !mentions(input.realPath, word)) continue;
    const { grammar, importPaths } = input.config;
    const file = modules.parse(input.path, grammar);
    if (file)
      yield {
        file,
        names: new Names(file, modules.loaderFor([importRootOf(input.path, file.moduleName), ...importPaths], grammar)),
      };
  }
}

function mentions(path: string, word: string): boolean {
  try {
    return readTextFile(path).includes(word);
  } catch (error) {
    if (UserError.from(error)) return false;
    throw error;
  }
}
