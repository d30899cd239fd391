// Shares a large run among threads.
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { PACKAGE_ROOT } from '../config/built-ins';
import type { ConfigChoice } from '../config/config';
import { sizeOf } from '../files/read';
import type { FileChange } from '../files/write';
import type { Input } from './inputs';
import type { RunSettings } from './jobs';
import type { FileResult } from './rewrite-input';

export interface WorkerData {
  readonly choice: ConfigChoice;
  readonly settings: RunSettings;
  /** All the files of the run, and the indexes of those to work on. */
  readonly files: readonly Omit<Input, 'config'>[];
  readonly queue: readonly number[];
  /** The next place in the queue. Each thread takes from it, so none waits for the main one to hand out work. */
  readonly next: Int32Array;
}

export interface Delivery {
  readonly turn: number;
  readonly result: FileResult;
}

/** A thread must load dmeta and warm it up again, which pays off at about this much source. */
const BYTES_PER_THREAD = 20_000_000;
const MAX_THREADS = 8;

/** V8 collects sooner in a smaller heap, which halves a large run's peak memory. The limits on a file fit this one. */
const HEAP = { maxYoungGenerationSizeMb: 24, maxOldGenerationSizeMb: 512 };

/** How many threads are worth starting for these files. */
export function threadsFor(inputs: readonly Input[]): number {
  const bytes = inputs.reduce((sum, { realPath }) => sum + sizeOf(realPath), 0);
  return Math.min(availableParallelism(), MAX_THREADS, Math.floor(bytes / BYTES_PER_THREAD));
}

export async function rewriteInThreads(
  threads: number,
  inputs: readonly Input[],
  all: readonly Input[],
  { cwd, config, plugins }: ConfigChoice,
  settings: RunSettings,
  onResult: (input: Input, result: FileResult) => void,
): Promise<void> {
  const { Worker } = require('node:worker_threads') as typeof import('node:worker_threads');
  const indexes = new Map(all.map((input, index) => [input, index]));
  const workerData: WorkerData = {
    choice: { cwd, config, plugins },
    settings,
    files: all.map(({ path: file, realPath, isNamed, isIgnored }) => ({ path: file, realPath, isNamed, isIgnored })),
    queue: inputs.map((input) => indexes.get(input)!),
    next: new Int32Array(new SharedArrayBuffer(4)),
  };
  const script = path.join(PACKAGE_ROOT, 'dist', 'bundle', 'worker.js');
  const workers = Array.from({ length: threads }, () => new Worker(script, { workerData, resourceLimits: HEAP }));
  try {
    await new Promise<void>((resolve, reject) => {
      let [left, running] = [inputs.length, threads];
      for (const worker of workers) {
        worker.on('error', reject);
        worker.on(
          'exit',
          () => --running === 0 && reject(new Error('the worker threads stopped before their work was done')),
        );
        worker.on('message', ({ turn, result }: Delivery) => {
          onResult(inputs[turn]!, {
            ...result,
            support: result.support.map(withBuffers),
            change: result.change && withBuffers(result.change),
          });
          if (--left === 0) resolve();
        });
      }
    });
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}

/** A Buffer arrives from another thread as a plain byte array. */
function withBuffers(change: FileChange): FileChange {
  const wrap = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return { ...change, before: change.before && wrap(change.before), after: wrap(change.after) };
}
