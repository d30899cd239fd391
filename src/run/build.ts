// Mirrors the sources into another folder, with the `syntax` plugins lowered.
import path from 'node:path';
import { encode } from '../files/encoding';
import { importRootOf, ModuleCache } from '../files/modules';
import { resolveLinks, syncOutDir } from '../files/out-dir';
import { isFile, readTextFile } from '../files/read';
import { errorMessage } from '../messages/error-message';
import type { Message } from '../messages/message';
import { displayPath, isInside } from '../messages/paths';
import { UserError } from '../messages/user-error';
import { Projects } from '../project/projects';
import { withOriginalPath } from '../rewrite/line-directives';
import type { ConfiguredPlugin } from '../rewrite/plugin';
import { declaredModuleName } from '../syntax/module-name';
import { collectInputs, pathsOf, type Input, type RunOptions } from './inputs';
import { rewriteInput } from './rewrite-input';

export interface BuildOptions extends RunOptions {
  readonly outDir: string;
  /** Whether the given folder is a dub package, to be lowered as its recipe lays it out. */
  readonly dub?: boolean;
}

export interface BuildResult {
  readonly fileCount: number;
  readonly written: number;
  readonly removed: number;
  readonly messages: readonly Message[];
  /** The configs and import paths that the output depends on, besides the sources. */
  readonly consulted: readonly string[];
}

/** A file with an error keeps its last output. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  const { cwd } = options;
  const outDir = resolveLinks(path.resolve(cwd, options.outDir));
  if (isFile(outDir))
    throw new UserError('this is a file, not a folder', { path: outDir, help: 'choose another `--out-dir`' });
  const { inputs, messages } = await collectInputs(options, { everything: true });
  const overwritten = inputs.find(({ realPath }) => isInside(outDir, realPath));
  if (overwritten) {
    throw new UserError(`the output folder holds the source ${displayPath(overwritten.path, cwd)}`, {
      help: 'give `--out-dir` a folder of its own',
    });
  }

  const given = pathsOf(options).map((name) => path.resolve(cwd, name));
  const bases = given.map((name) => (isFile(name) ? path.dirname(name) : name));
  const run = { inputs, projects: new Projects(cwd), mirrored: [...bases] };
  const modules = new ModuleCache();
  const lowered = new Map<string, Buffer>();
  const support = new Map<string, Buffer>();
  for (const input of inputs) {
    try {
      const { text, encoding } = readTextFile(input.realPath);
      bases.push(importRootOf(input.path, declaredModuleName(text)));
      const originalPath = displayPath(input.path, cwd).replaceAll('"', "'");
      const result = rewriteInput({ input, run, plugins: loweringPlugins(input), originalPath }, modules);
      messages.push(...result.messages.filter(({ kind }) => kind !== 'rewrite'));
      if (result.messages.some(({ kind }) => kind === 'error')) continue;
      lowered.set(input.path, result.change?.after ?? encode(withOriginalPath(text, originalPath), encoding));
      for (const change of result.support) support.set(change.path, change.after);
    } catch (error) {
      messages.push(errorMessage(error, input.path));
    }
  }

  const hasErrors = messages.some(({ kind }) => kind === 'error');
  const base = bases.reduce(commonFolder);
  const outputs = new Map(
    [...lowered, ...support].map(([file, bytes]) => [path.join(outDir, path.relative(base, file)), bytes]),
  );
  const counts = hasErrors && outputs.size === 0 ? { written: 0, removed: 0 } : syncOutDir(outDir, outputs, hasErrors);
  const consulted = new Set(
    inputs.flatMap(({ config }) => [...(config.file ? [config.file] : []), ...config.importPaths]),
  );
  return { fileCount: inputs.length, ...counts, messages, consulted: [...consulted] };
}

/** The output must be plain D, so syntax that is listed under `plugins` is lowered as well. */
function loweringPlugins({ config, isIgnored }: Input): ConfiguredPlugin[] {
  const all = [...config.syntax, ...config.plugins.filter(({ plugin }) => plugin.syntax)];
  return isIgnored ? [] : [...new Map(all.map((configured) => [configured.plugin, configured])).values()];
}

function commonFolder(a: string, b: string): string {
  return isInside(a, b) || path.dirname(a) === a ? a : commonFolder(path.dirname(a), b);
}
