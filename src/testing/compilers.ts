import { spawnSync } from 'node:child_process';

export type Compiler = 'ldc2' | 'gdc' | 'dmd';
export type Mode = 'betterC' | 'dip1000' | 'unittest';

const DMD_STYLE = {
  output: ['-of=program'],
  betterC: ['-betterC'],
  unittest: ['-unittest', '-main'],
  dip1000: ['-preview=dip1000'],
};
const FLAGS: Record<Compiler, Record<Mode | 'output', string[]>> = {
  ldc2: DMD_STYLE,
  gdc: {
    output: ['-o', 'program'],
    betterC: ['-fno-druntime'],
    unittest: ['-funittest', '-fmain'],
    dip1000: ['-fpreview=dip1000'],
  },
  dmd: DMD_STYLE,
};

let installed: Compiler[] | undefined;

export function installedCompilers(): Compiler[] {
  return (installed ??= (Object.keys(FLAGS) as Compiler[]).filter(
    (compiler) => !spawnSync(compiler, ['--version']).error,
  ));
}

export interface Build {
  readonly folder: string;
  readonly files: readonly string[];
  readonly modes?: readonly Mode[];
}

function execute(command: string, args: readonly string[], cwd: string) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    timeout: 240_000,
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

export function compile(compiler: Compiler, { folder, files, modes = [] }: Build) {
  return execute(
    compiler,
    [...['output' as const, ...modes].flatMap((mode) => FLAGS[compiler][mode]), ...files],
    folder,
  );
}

/** Builds and runs the program, and returns what it prints. Throws if either step fails. */
export function compileAndRun(compiler: Compiler, build: Build): string {
  const built = compile(compiler, build);
  if (built.status !== 0)
    throw new Error(`${compiler} failed:\n${built.stderr.replace(/^.*Deprecation.*\n/gm, '').slice(0, 3000)}`);
  const ran = execute('./program', [], build.folder);
  if (ran.status !== 0) throw new Error(`built by ${compiler}, the program failed:\n${ran.stderr.slice(0, 2000)}`);
  return ran.stdout;
}
