import path from 'node:path';

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** Relative to `cwd` if it is below it, else absolute. Always with forward slashes. */
export function displayPath(file: string, cwd: string): string {
  return (isInside(cwd, file) ? path.relative(cwd, file) || '.' : file).split(path.sep).join('/');
}
