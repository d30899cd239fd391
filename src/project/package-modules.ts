// Where the modules of one dub package are.
import path from 'node:path';
import { findModule, moduleNameOf } from '../files/modules';
import { isFile, readTextFile } from '../files/read';
import { UserError } from '../messages/user-error';
import { Configuration } from './configuration';
import type { DubPackage } from './package';

export class PackageModules {
  /** The folders that every platform and configuration has, and the rest. */
  private readonly common: readonly string[];
  private readonly varying: readonly string[];
  private readonly moduleFiles: ReadonlyMap<string, string>;
  private declared?: Map<string, string[]>;

  constructor(private readonly owner: DubPackage) {
    const foldersOf = ({ importPaths, sourcePaths }: Configuration) => [...importPaths, ...sourcePaths];
    const everywhere = owner.base.settings.filter(({ platform }) => !platform);
    this.common = [...new Set(foldersOf(new Configuration('', owner.folder, everywhere, [])))];
    this.varying = [...new Set(owner.configurations.flatMap(foldersOf))].filter((one) => !this.common.includes(one));
    this.moduleFiles = new Map(owner.configurations.flatMap(({ moduleFiles }) => [...moduleFiles]));
  }

  /** The files that the module's name leads to. There are several if it depends on the platform or the configuration. */
  byPath(moduleName: string): string[] {
    const file = this.mapped(moduleName) ?? findModule(moduleName, this.common);
    return file ? [file] : this.varying.flatMap((folder) => findModule(moduleName, [folder]) ?? []);
  }

  /** dub names each source to the compiler, so a module need not lie where its name says. */
  byDeclaration(moduleName: string): string[] {
    if (!this.declared) {
      this.declared = new Map();
      for (const file of new Set(this.owner.configurations.flatMap((each) => each.sourceFiles()))) {
        const name = nameOfModuleIn(file);
        this.declared.set(name, [...(this.declared.get(name) ?? []), file]);
      }
    }
    return this.declared.get(moduleName) ?? [];
  }

  private mapped(moduleName: string): string | undefined {
    for (const [name, target] of this.moduleFiles) {
      if (moduleName === name && isFile(target)) return target;
      if (moduleName !== name && !moduleName.startsWith(`${name}.`)) continue;
      const found = findModule(path.basename(target) + moduleName.slice(name.length), [path.dirname(target)]);
      if (found) return found;
    }
    return undefined;
  }
}

function nameOfModuleIn(file: string): string {
  try {
    return moduleNameOf(file, readTextFile(file).text);
  } catch (error) {
    if (UserError.from(error)) return '';
    throw error;
  }
}
