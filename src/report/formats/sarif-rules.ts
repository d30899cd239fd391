// What a SARIF log says about each kind of result. GitHub's code scanning requires all three texts.
import { builtInPlugin, builtInPluginNames, builtInRulePath } from '../../config/built-ins';
import { readRuleFile, type LoadedRule } from '../../config/rule-file';
import { readTextFile } from '../../files/read';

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

export function textsOf(id: string): RuleTexts {
  const own = OWN.get(id);
  if (own) return own;
  // A file that `--verify` dropped names all the plugins that edited it.
  const explain = id.split(', ').map((name) => `\`dmeta explain ${name}\``);
  const help =
    `Run ${explain.join(' and ')} to read more. \`dmeta fix\` makes the rewrite, if there is one. ` +
    `To keep the code as it is, put \`// dmeta-disable-next-line ${id}\` above it.`;
  if (builtInPluginNames().includes(id)) {
    const { description, page } = builtInPlugin(id);
    return { short: description, full: `${description}.`, help, page: page && `${help}\n\n${readTextFile(page).text}` };
  }
  const file = builtInRulePath(id);
  const rule = file && (readRuleFile(file) as LoadedRule[]).find(({ name }) => name === id);
  if (rule) return { short: rule.description, full: `${rule.description}. ${rule.data.note ?? ''}`.trim(), help };
  return { short: id, full: `Reported by ${id}, which the project's dmeta config switches on.`, help };
}
