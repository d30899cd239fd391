import path from 'node:path';
import { isInside } from '../../messages/paths';
import { repositoryOf } from '../../files/git';
import type { Report } from '../report';

/** The folder that GitHub takes paths from: the repository's root, wherever dmeta runs. */
export function rootOf({ cwd, messages }: Report): string {
  const own = repositoryOf(cwd);
  if (own) return own;
  // A workflow may check out into a folder, and run dmeta from above it.
  const folders = new Set(messages.flatMap((message) => (message.path ? path.dirname(message.path) : [])));
  const [only, ...others] = new Set([...folders].flatMap((folder) => repositoryOf(folder) ?? []));
  if (only && others.length === 0) return only;
  // On a runner without git, a checkout has no `.git`.
  const workspace = process.env.GITHUB_WORKSPACE;
  return workspace && isInside(workspace, cwd) ? path.resolve(workspace) : cwd;
}
