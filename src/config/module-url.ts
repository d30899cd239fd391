import fs from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const versions = new Map<string, { readonly content: Buffer; readonly number: number }>();

/** Node loads each URL once, so a file that has been edited since, as under `--watch`, gets a new one. */
export function currentUrlOf(file: string): URL {
  const realPath = fs.realpathSync(file);
  const content = fs.readFileSync(realPath);
  let version = versions.get(realPath);
  if (!version?.content.equals(content)) {
    if (version) delete createRequire(realPath).cache[realPath];
    versions.set(realPath, (version = { content, number: version ? version.number + 1 : 0 }));
  }
  const url = pathToFileURL(realPath);
  if (version.number > 0) url.search = `version=${version.number}`;
  return url;
}
