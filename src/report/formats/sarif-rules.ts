// What a SARIF log says about each kind of result. GitHub's code scanning requires all three texts.
import { isRule } from '../../config/load-plugins';
import { isFile, readTextFile } from '../../files/read';
import type { Plugin } from '../../rewrite/plugin';

export interface RuleTexts {
  readonly short: string;
  readonly full: string;
  readonly help: string;
  /** Markdown, which a viewer shows in place of `help`. */
  readonly page?: string;
}

/** For the messages that come from no plugin. */
const OWN = new Map<string, RuleTexts>(
  Object.entries({
    dmeta: {
      short: 'A file that dmeta could not work on',
      full: 'dmeta could not read, parse or rewrite this file, or was told to leave it alone.',
      help: 'The message gives the reason. `dmeta parse` lists the syntax errors of a file.',
    },
    search: {
      short: 'A match of a search',
      full: 'This code matches the pattern that was given to `dmeta search`.',
      help: 'To replace the matches, run the search with `--rewrite` and `--write`.',
    },
    'unused-disable': {
      short: 'A suppression comment that has no effect',
      full: 'This `dmeta-disable` comment covers no site, or names a plugin that is not on.',
      help: 'Remove the comment, or correct the name in it.',
    },
  }),
);

export function textsOf(id: string, plugins: readonly Plugin[]): RuleTexts {
  const own = OWN.get(id);
  if (own) return own;
  // A file that `--verify` dropped names all the plugins that edited it.
  const explain = id.split(', ').map((name) => `\`dmeta explain ${name}\``);
  const help =
    `Run ${explain.join(' and ')} to read more. \`dmeta fix\` makes the rewrite, if there is one. ` +
    `To keep the code as it is, put \`// dmeta-disable-next-line ${id}\` above it.`;
  const plugin = plugins.find(({ name }) => name === id);
  const short = plugin?.description.trim() || `Reported by ${id}`;
  const note = plugin && isRule(plugin) ? plugin.data.note : undefined;
  const page = plugin?.page && isFile(plugin.page) ? `${help}\n\n${readTextFile(plugin.page).text}` : undefined;
  const full = note ? `${short.replace(/\.$/, '')}. ${note.trim()}` : short;
  return { short: clipped(short), full: clipped(full), help, page };
}

/** Code scanning takes descriptions of about a thousand characters. */
function clipped(text: string): string {
  return text.length > 1000 ? `${text.slice(0, 999)}…` : text;
}
