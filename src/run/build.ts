// Mirrors the sources into another folder, with the `syntax` plugins lowered.
import fs from 'node:fs';
import path from 'node:path';
import { encode } from '../files/encoding';
import { importRootOf, ModuleCache } from '../files/modules';
import { resolveLinks, syncOutDir } from '../files/out-dir';
import { isFile, readTextFile } from '../files/read';
import type { FileChange } from '../files/write';
import { errorMessage } from '../messages/error-message';
import type { Message } from '../messages/message';
import { displayPath, isInside } from '../messages/paths';
import { UserError } from '../messages/user-error';
import { countsCoverage, dubBuild } from '../project/dub-build';
import { COMPILED, IMPORTED, PLACEHOLDER, TEST_RUNNER } from '../project/lowering';
import { Projects } from '../project/projects';
import { NO_ORIGINAL, withOriginalPath } from '../rewrite/line-directives';
import type { ConfiguredPlugin } from '../rewrite/plugin';
import { declaredModuleName } from '../syntax/module-name';
import { collectInputs, pathsOf, type Input, type RunOptions } from './inputs';
import { rewriteInput } from './rewrite-input';

export interface BuildOptions extends RunOptions {
  readonly outDir: string;
  /** A configuration of the dub package in the given folder, whose recipe then says what is lowered. */
  readonly dub?: string;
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
  return options.dub === undefined ? buildPaths(options, outDir) : buildPackage(options, options.dub, outDir);
}

async function buildPaths(options: BuildOptions, outDir: string): Promise<BuildResult> {
  const { cwd } = options;
  const given = pathsOf(options).map((name) => path.resolve(cwd, name));
  const bases = given.map((name) => (isFile(name) ? path.dirname(name) : name));
  const { files, messages, roots, fileCount, consulted } = await lower(options, outDir, bases, cwd);
  const base = [...bases, ...roots].reduce(commonFolder);
  return { fileCount, consulted, messages, ...sync(outDir, outputsOf(files), base, messages) };
}

/** dub compiles all that is in the configuration's folder. Importers find the originals of the files left as they are. */
async function buildPackage(options: BuildOptions, configuration: string, outDir: string): Promise<BuildResult> {
  const [given, ...others] = pathsOf(options);
  if (others.length > 0) throw new UserError('`--dub` takes one folder, that of the package');
  const { folder, compiled, importPaths, testRunner, placeholder } = dubBuild(
    path.resolve(options.cwd, given!),
    configuration,
  );
  const paths = [...compiled, ...importPaths];
  const root = path.resolve(process.env.DUB_ROOT_PACKAGE_DIR ?? options.cwd);
  const {
    files,
    messages: all,
    failed,
    fileCount,
    consulted,
  } = await lower({ ...options, paths: paths[0] ? paths : [folder] }, outDir, [folder], root);
  const isCompiled = new Set(compiled);
  // An import path may hold D files that nothing imports, and a fault in one of those doesn't stop dub.
  const messages = all.filter(({ path: file }) => !file || isCompiled.has(file) || !failed.has(file));
  const sources = outputsOf(
    files.filter((file) => isCompiled.has(file.path)),
    folder,
  );
  if (testRunner !== undefined) sources.set(path.join(folder, TEST_RUNNER), Buffer.from(testRunner));
  const imported = outputsOf(
    files.filter(({ isChanged, support }) => isChanged || support[0]),
    folder,
  );
  const [forCompiler, forImporters] = [path.join(outDir, COMPILED, configuration), path.join(outDir, IMPORTED)];
  const first = sync(forCompiler, sources, folder, messages);
  const second = sync(forImporters, imported, folder, messages);
  sync(path.join(outDir, COMPILED), new Map([[path.join(folder, PLACEHOLDER), Buffer.from(placeholder)]]), folder, []);
  // dub warns of an import path that is missing.
  for (const copy of [forCompiler, forImporters])
    for (const one of importPaths) fs.mkdirSync(path.join(copy, path.relative(folder, one)), { recursive: true });
  return {
    fileCount,
    consulted,
    messages,
    written: first.written + second.written,
    removed: first.removed + second.removed,
  };
}

interface LoweredFile {
  readonly path: string;
  readonly importRoot: string;
  readonly bytes: Buffer;
  readonly isChanged: boolean;
  readonly support: readonly FileChange[];
}

/** `mirrored` are the folders that the output stands for. `#line` directives give paths from `root`. */
async function lower(options: BuildOptions, outDir: string, mirrored: readonly string[], root: string) {
  const { cwd } = options;
  const { inputs, messages } = await collectInputs(options, { everything: true });
  const overwritten = inputs.find(({ realPath }) => isInside(outDir, realPath));
  if (overwritten) {
    throw new UserError(`the output folder holds the source ${displayPath(overwritten.path, cwd)}`, {
      help: 'give `--out-dir` a folder of its own',
    });
  }

  const run = { inputs, projects: new Projects(cwd), mirrored };
  const modules = new ModuleCache();
  // A compiler counts no line that a directive gives to another file.
  const namesOriginals = !countsCoverage();
  const files: LoweredFile[] = [];
  const roots: string[] = [];
  const failed = new Set(inputs.map((input) => input.path));
  for (const input of inputs) {
    try {
      const { text, encoding } = readTextFile(input.realPath);
      const originalPath = namesOriginals ? displayPath(input.path, root).replaceAll('"', "'") : NO_ORIGINAL;
      const result = rewriteInput({ input, run, plugins: loweringPlugins(input), originalPath }, modules);
      messages.push(...result.messages.filter(({ kind }) => kind !== 'rewrite'));
      roots.push(importRootOf(input.path, declaredModuleName(text)));
      if (result.messages.some(({ kind }) => kind === 'error')) continue;
      files.push({
        path: input.path,
        importRoot: roots.at(-1)!,
        bytes: result.change?.after ?? encode(withOriginalPath(text, originalPath), encoding),
        isChanged: result.messages.some(({ kind }) => kind === 'rewrite'),
        support: result.support,
      });
      failed.delete(input.path);
    } catch (error) {
      messages.push(errorMessage(error, input.path));
    }
  }
  const consulted = new Set(
    inputs.flatMap(({ config }) => [...(config.file ? [config.file] : []), ...config.importPaths]),
  );
  return { files, failed, roots, messages, fileCount: inputs.length, consulted: [...consulted] };
}

/** With the support modules, by the paths that they would have among the sources, and within `folder` if given. */
function outputsOf(files: readonly LoweredFile[], folder?: string): Map<string, Buffer> {
  const outputs = new Map(files.map((file) => [file.path, file.bytes]));
  for (const { support, importRoot } of files) {
    for (const { path: file, after } of support) {
      const isOutside = folder !== undefined && !isInside(folder, file);
      outputs.set(isOutside ? path.join(folder, path.relative(importRoot, file)) : file, after);
    }
  }
  return outputs;
}

function sync(outDir: string, outputs: ReadonlyMap<string, Buffer>, base: string, messages: readonly Message[]) {
  const hasErrors = messages.some(({ kind }) => kind === 'error');
  if (hasErrors && outputs.size === 0) return { written: 0, removed: 0 };
  const moved = [...outputs].map(([file, bytes]) => [path.join(outDir, path.relative(base, file)), bytes] as const);
  return syncOutDir(outDir, new Map(moved), hasErrors);
}

/** The output must be plain D, so syntax that is listed under `plugins` is lowered as well. */
function loweringPlugins({ config, isIgnored }: Input): ConfiguredPlugin[] {
  const all = [...config.syntax, ...config.plugins.filter(({ plugin }) => plugin.syntax)];
  return isIgnored ? [] : [...new Map(all.map((configured) => [configured.plugin, configured])).values()];
}

function commonFolder(a: string, b: string): string {
  return isInside(a, b) || path.dirname(a) === a ? a : commonFolder(path.dirname(a), b);
}
