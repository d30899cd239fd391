import path from 'node:path';
import ignore, { type Ignore } from 'ignore';

/** Patterns in .gitignore's syntax, which apply below one folder. */
export class IgnoreRules {
  private readonly patterns: Ignore;

  constructor(
    private readonly folder: string,
    patterns: string | readonly (string | Ignore)[],
  ) {
    this.patterns = ignore({ ignorecase: false }).add(patterns);
  }

  /** True or false if a pattern speaks of the path or of a folder above it, else undefined. */
  verdict(target: string, isFolder: boolean): boolean | undefined {
    const relative = this.relative(target);
    if (!ignore.isPathValid(relative)) return undefined;
    const { ignored, unignored } = this.patterns.test(isFolder ? `${relative}/` : relative);
    return ignored || (unignored ? false : undefined);
  }

  /** These rules for what is inside a folder that other rules have brought back. */
  admitting(folder: string): IgnoreRules {
    if (!this.verdict(folder, true)) return this;
    return new IgnoreRules(this.folder, [this.patterns, `!/${this.relative(folder).replace(/[\\*?[]/g, '\\$&')}/`]);
  }

  private relative(target: string): string {
    return path.relative(this.folder, target).split(path.sep).join('/');
  }
}
