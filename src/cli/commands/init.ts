import fs from 'node:fs';
import path from 'node:path';
import { PACKAGE_ROOT } from '../../config/built-ins';
import { ConfigFiles } from '../../config/config-file';
import { isFile } from '../../files/read';
import { UserError } from '../../messages/user-error';
import { Exit, type Terminal } from '../terminal';

const BUILD = 'dmeta build "$PACKAGE_DIR/source" --out-dir "$PACKAGE_DIR/.dub/lowered"';

// docs/dub.md says why the files are named by this odd glob, and not by `sourcePaths`.
const RECIPES: Record<string, string> = {
  'dub.json': `"preGenerateCommands": [${JSON.stringify(BUILD)}],
"sourcePaths": [],
"sourceFiles": ["[.]dub/lowered/*.d"],
"importPaths": [".dub/lowered"],
"configurations": [
    {"name": "application", "targetType": "executable"},
    {"name": "unittest", "targetType": "executable", "targetName": "tests"}
]`,
  'dub.sdl': `preGenerateCommands \`${BUILD}\`
sourcePaths
sourceFiles "[.]dub/lowered/*.d"
importPaths ".dub/lowered"
configuration "application" {
    targetType "executable"
}
configuration "unittest" {
    targetType "executable"
    targetName "tests"
}`,
};

// eslint-disable-next-line @typescript-eslint/no-unused-vars
export async function init(terminal: Terminal, _flags: { readonly dub: boolean }): Promise<Exit> {
  const existing = await new ConfigFiles().findIn(terminal.cwd);
  if (existing) throw new UserError('this folder already has a config', { path: existing.path });
  fs.writeFileSync(path.join(terminal.cwd, '.dmetarc'), fs.readFileSync(path.join(PACKAGE_ROOT, '.dmetarc.example')), {
    flag: 'wx',
  });
  terminal.note('Wrote .dmetarc. Run `dmeta` to see what it would change, and `dmeta fix` to apply that.');

  const present = Object.keys(RECIPES).filter((name) => isFile(path.join(terminal.cwd, name)));
  for (const name of present.length > 0 ? present : Object.keys(RECIPES)) {
    terminal.print(
      `\nTo have dub lower the config's \`syntax\`, add this to ${name}:\n\n${RECIPES[name]!.replace(/^/gm, '    ')}\n`,
    );
  }
  terminal.print('\nThat is for a program. For a library, see docs/dub.md.\n');
  return Exit.Success;
}
