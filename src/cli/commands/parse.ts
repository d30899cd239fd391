import { errorMessage } from '../../messages/error-message';
import { stringifyDeep } from '../../report/json';
import { displayPath } from '../../messages/paths';
import { count } from '../../report/text';
import { collectInputs, readInput, type RunOptions } from '../../run/inputs';
import { parseInput } from '../../run/parse-input';
import { Exit, type Terminal } from '../terminal';

export async function parse(options: RunOptions, printsTree: boolean, terminal: Terminal): Promise<Exit> {
  const { inputs, messages } = await collectInputs(options);
  let parsed = 0;
  for (const input of inputs) {
    try {
      const file = parseInput(input, readInput(input).text, printsTree ? {} : { words: [] });
      parsed++;
      if (!printsTree) continue;
      const { tree } = file;
      terminal.print(
        `${stringifyDeep({ path: displayPath(input.path, terminal.cwd), tree, comments: file.commentsIn(tree) })}\n`,
      );
    } catch (error) {
      messages.push(errorMessage(error, input.path));
    }
  }
  for (const message of messages) terminal.report(message);
  const errors = messages.filter(({ kind }) => kind === 'error').length;
  terminal.note(`Parsed ${count(parsed, 'file')}${errors > 0 ? `, ${count(errors, 'error')}` : ''}.`);
  return errors > 0 ? Exit.Error : Exit.Success;
}
