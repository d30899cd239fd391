// Copies support modules into a project.
import { UserError } from '../messages/user-error';
import { DEFAULT_SUPPORT_PACKAGE, type SupportModule } from '../rewrite/plugin';
import { isFile, readTextFile } from './read';
import type { FileChange } from './write';

const HEADER = /^\/\/ dmeta support module, version (\d+)\./m;

/** dmeta doesn't rewrite its own helpers. The header need not be first: a project may put its licence above. */
export function isSupportModule(text: string): boolean {
  return HEADER.test(text.slice(0, 4096));
}

/** Where a support module is, or is to be written. */
export interface SupportPlace {
  readonly moduleName: string;
  readonly path: string;
  /** False for a copy in a dependency or under `importPaths`, which is never written. */
  readonly isOwn: boolean;
}

function supportModuleText(module: SupportModule, moduleName: string): string {
  const header = `// dmeta support module, version ${module.version}. Keep this line: dmeta replaces only an older version.\n`;
  const supportPackage = moduleName.slice(0, -module.name.length);
  return (
    header + readTextFile(module.path).text.replace(`module ${DEFAULT_SUPPORT_PACKAGE}.`, `module ${supportPackage}`)
  );
}

/** The change that puts `module` at its place, or undefined if a recent enough copy is there. */
export function supportChange(
  module: SupportModule,
  { moduleName, path, isOwn }: SupportPlace,
): FileChange | undefined {
  const found = isFile(path) ? readTextFile(path) : undefined;
  if (found) {
    const version = HEADER.exec(found.text)?.[1];
    if (version === undefined) {
      throw new UserError(`the rewrite needs the support module ${moduleName}, but ${path} is not dmeta's`, {
        help: 'set `supportPackage` in the config to a package that is free',
      });
    }
    if (Number(version) >= module.version) return undefined;
    if (!isOwn) {
      throw new UserError(`the support module ${path} is too old for this rewrite`, {
        help: 'delete it and run dmeta again: files under `importPaths` or in a dependency are never written',
      });
    }
  }
  return { path, before: found?.bytes ?? null, after: Buffer.from(supportModuleText(module, moduleName)) };
}
