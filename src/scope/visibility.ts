// Who may see a declaration.
import type { Attribute } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';

/** `within` is the argument of `package(a.b)`. */
export interface Visibility {
  readonly level: string;
  readonly within?: string;
}

export const VISIBILITY_LEVELS = ['private', 'package', 'protected', 'public', 'export'];
export const PUBLIC: Visibility = { level: 'public' };
export const PRIVATE: Visibility = { level: 'private' };

export function visibilityIn(attributes: readonly Attribute[]): Visibility | undefined {
  const written = attributes.findLast(({ name }) => VISIBILITY_LEVELS.includes(name));
  const [argument] = written?.arguments ?? [];
  return written && { level: written.name, within: argument?.kind === 'ModuleName' ? argument.text : undefined };
}

/** Where a name is used. Without one, every declaration is visible. */
export interface Viewer {
  readonly file: SourceFile;
  /** Whether the use is in a class that derives from the one being searched. */
  readonly isDerived?: boolean;
}

/** Undefined for a protected member that is reached through an object, which a derived class may do. */
export function isVisible({ level, within }: Visibility, home: SourceFile, viewer?: Viewer): boolean | undefined {
  if (level === 'public' || level === 'export' || !viewer) return true;
  if (viewer.file === home || viewer.file.moduleName === home.moduleName) return true;
  if (level === 'protected') return viewer.isDerived || undefined;
  if (level === 'private') return false;
  const owner = within ?? packageOf(home);
  return owner !== '' && `${packageOf(viewer.file)}.`.startsWith(`${owner}.`);
}

function packageOf({ path, moduleName }: SourceFile): string {
  return /(^|[\\/])package\.di?$/.test(path)
    ? moduleName
    : moduleName.slice(0, Math.max(0, moduleName.lastIndexOf('.')));
}
