import path from 'node:path';

const PART = /\*|\?|\[!?[^\]]+\]|\{[^}]*\}|[^]/g;

/** Whether a path matches one of dub's patterns. They are not a shell's: `*` crosses folders, and `[a-z]` is no range. */
export function matchesGlob(file: string, pattern: string): boolean {
  const slashed = (name: string) => name.split(path.sep).join('/');
  return file === pattern || (isGlob(pattern) && new RegExp(`^${sourceOf(slashed(pattern))}$`).test(slashed(file)));
}

export function isGlob(pattern: string): boolean {
  return /[*?[{]/.test(pattern);
}

function sourceOf(pattern: string): string {
  return pattern.replace(PART, (part) => {
    if (part === '*') return '.*';
    if (part === '?') return '.';
    if (part.length === 1) return escaped(part);
    const inner = part.slice(1, -1);
    if (part[0] === '{') return `(?:${inner.split(',').map(sourceOf).join('|')})`;
    return inner[0] === '!' ? `[^${escaped(inner.slice(1))}]` : `[${escaped(inner)}]`;
  });
}

function escaped(text: string): string {
  return text.replace(/[^\w/]/g, '\\$&');
}
