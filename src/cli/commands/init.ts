import fs from 'node:fs';
import path from 'node:path';
import { PACKAGE_ROOT } from '../../config/built-ins';
import { ConfigFiles } from '../../config/config-file';
import { encode } from '../../files/encoding';
import { readTextFile } from '../../files/read';
import { writeChange } from '../../files/write';
import { UserError } from '../../messages/user-error';
import { packageIn } from '../../project/dub-build';
import { jsonEdits } from '../../project/edit-json';
import { sdlEdits } from '../../project/edit-sdl';
import { runsBuild } from '../../project/lowering';
import { planLowering } from '../../project/lowering-plan';
import type { DubPackage } from '../../project/package';
import { applyEdits, type Edit } from '../../rewrite/edit';
import { Exit, type Terminal } from '../terminal';

export async function init(terminal: Terminal, { dub }: { readonly dub: boolean }): Promise<Exit> {
  const existing = await new ConfigFiles().findIn(terminal.cwd);
  if (existing && !dub) throw new UserError('this folder already has a config', { path: existing.path });
  if (dub) addToRecipe(terminal);
  if (existing) return Exit.Success;
  fs.writeFileSync(path.join(terminal.cwd, '.dmetarc'), fs.readFileSync(path.join(PACKAGE_ROOT, '.dmetarc.example')), {
    flag: 'wx',
  });
  terminal.note('Wrote .dmetarc. Run `dmeta` to see what it would change, and `dmeta fix` to apply that.');
  if (!dub) terminal.print(advice(terminal.cwd));
  return Exit.Success;
}

function addToRecipe(terminal: Terminal): void {
  const owner = packageIn(terminal.cwd);
  const name = path.basename(owner.file.path);
  const { text, bytes, encoding } = readTextFile(owner.file.path);
  const edits = editsFor(owner, text);
  if (edits.length === 0) return terminal.note(`${name} already runs \`dmeta build\`.`);
  try {
    const after = encode(applyEdits(text, edits), encoding);
    writeChange({ path: fs.realpathSync(owner.file.path), before: bytes, after });
  } catch (error) {
    const fault = UserError.from(error);
    throw fault ? new UserError(fault.message, { ...fault.details, path: owner.file.path }) : error;
  }
  terminal.note(`Added the lines that lower \`syntax\` to ${name}.`);
}

function editsFor(owner: DubPackage, text: string): Edit[] {
  if ([owner.recipe, ...owner.recipe.configurations].some(runsBuild)) return [];
  const edits = (owner.file.format === 'sdl' ? sdlEdits : jsonEdits)(text, planLowering(owner));
  return edits.toSorted((a, b) => a.start - b.start);
}

/** The lines are shown where they can be pasted in one piece. */
function advice(folder: string): string {
  const command = "\nTo have dub lower the config's `syntax`, run `dmeta init --dub`";
  try {
    const owner = packageIn(folder);
    const [edit, ...others] = editsFor(owner, readTextFile(owner.file.path).text);
    if (!edit) return '';
    if (others.length > 0 || owner.recipe.configurations.length > 0) return `${command}.\n`;
    const lines = edit.text
      .replace(/^,? *\r?\n?/, '')
      .trimEnd()
      .split(/\r?\n/);
    const margin = /^\s*/.exec(lines[0]!)![0].length;
    const shown = lines.map((line) => `    ${line.slice(margin)}\n`).join('');
    return `${command}, or add this to ${path.basename(owner.file.path)}:\n\n${shown}`;
  } catch (error) {
    if (UserError.from(error)) return `${command} in a dub package.\n`;
    throw error;
  }
}
