import fs from 'node:fs';
import path from 'node:path';
import { PACKAGE_ROOT } from '../../config/built-ins';
import { ConfigFiles } from '../../config/config-file';
import { UserError } from '../../report/user-error';
import { Exit, type Terminal } from '../terminal';

export async function init(terminal: Terminal): Promise<Exit> {
  const existing = await new ConfigFiles().findIn(terminal.cwd);
  if (existing) throw new UserError('this folder already has a config', { path: existing.path });
  fs.writeFileSync(path.join(terminal.cwd, '.dmetarc'), fs.readFileSync(path.join(PACKAGE_ROOT, '.dmetarc.example')), { flag: 'wx' });
  terminal.note('Wrote .dmetarc. Run `dmeta` to see what it would change, and `dmeta fix` to apply that.');
  return Exit.Success;
}
