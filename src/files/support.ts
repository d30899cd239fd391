// Copies support modules into a project.
import path from 'node:path';
import { UserError } from '../messages/user-error';
import type { SupportModule } from '../rewrite/plugin';
import { findModule } from './modules';
import { readTextFile } from './read';
import type { FileChange } from './write';

export const DEFAULT_SUPPORT_PACKAGE = 'dmeta_support';

const HEADER = /^\/\/ dmeta support module, version (\d+)\./m;

/** dmeta doesn't rewrite its own helpers. The header need not be first: a project may put its licence above. */
export function isSupportModule(text: string): boolean {
  return HEADER.test(text.slice(0, 4096));
}

function supportModuleText(module: SupportModule, supportPackage: string): string {
  const header = `// dmeta support module, version ${module.version}. Keep this line: dmeta replaces only an older version.\n`;
  return (
    header + readTextFile(module.path).text.replace(`module ${DEFAULT_SUPPORT_PACKAGE}.`, `module ${supportPackage}.`)
  );
}

/**
 * The change that makes `module` importable from `root`, or undefined if a recent enough copy is there or in
 * `importPaths`. Two copies in one program would clash.
 */
export function supportChange(
  module: SupportModule,
  supportPackage: string,
  root: string,
  importPaths: readonly string[],
): FileChange | undefined {
  const moduleName = `${supportPackage}.${module.name}`;
  const target = `${path.join(root, ...moduleName.split('.'))}.d`;
  const existing = findModule(moduleName, [root, ...importPaths]);
  const found = existing === undefined ? undefined : readTextFile(existing);
  if (found) {
    const version = HEADER.exec(found.text)?.[1];
    if (version === undefined) {
      throw new UserError(`the rewrite needs the support module ${moduleName}, but ${existing} is not dmeta's`, {
        help: 'set `supportPackage` in the config to a package that is free',
      });
    }
    if (Number(version) >= module.version) return undefined;
    if (existing !== target) {
      throw new UserError(`the support module ${existing} is too old for this rewrite`, {
        help: 'delete it and run dmeta again: files under `importPaths` are never written',
      });
    }
  }
  return { path: target, before: found?.bytes ?? null, after: Buffer.from(supportModuleText(module, supportPackage)) };
}
