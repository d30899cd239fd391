// Shares a large run among threads.
import { availableParallelism } from 'node:os';
import path from 'node:path';
import type { ResourceLimits, Worker } from 'node:worker_threads';
import { PACKAGE_ROOT } from '../config/built-ins';
import type { ConfigChoice } from '../config/config';
import { sizeOf } from '../files/read';
import { unpacked, type Delivery } from './delivery';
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
  /** The place in the queue that this thread is working on, or -1. It tells which file a thread has died of. */
  readonly current: Int32Array;
}

/** A thread must load dmeta and warm it up again, which pays off at about this much source. */
const BYTES_PER_THREAD = 20_000_000;
const MAX_THREADS = 8;

/** V8 collects sooner in a smaller heap, which halves a large run's peak memory. Few files need more. */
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
  const indexes = new Map(all.map((input, index) => [input, index]));
  const files = all.map(({ path: file, realPath, isNamed, isIgnored }) => ({
    path: file,
    realPath,
    isNamed,
    isIgnored,
  }));

  /** Works through `queue`, and returns the files that have exhausted a heap. A new thread takes over after each. */
  async function share(queue: readonly Input[], count: number, heap?: ResourceLimits): Promise<Input[]> {
    const data = {
      choice: { cwd, config, plugins },
      settings,
      files,
      queue: queue.map((input) => indexes.get(input)!),
      next: sharedNumber(0),
    };
    const exhausting = await runThreads(count, data, heap, ({ turn, result }) =>
      onResult(queue[turn]!, unpacked(result)),
    );
    return exhausting.map((turn) => queue[turn]!);
  }

  // A file gets a second try, alone and in a heap as large as the main thread's, so that threads don't change the result.
  const large = await share(inputs, threads, HEAP);
  for (const input of large.length > 0 ? await share(large, 1) : []) {
    const help = 'list it under `ignore` in the config, or raise the limit with NODE_OPTIONS=--max-old-space-size=MB';
    onResult(input, {
      messages: [{ kind: 'error', text: 'there is not enough memory to work on the file', path: input.path, help }],
      support: [],
    });
  }
}

/** Resolves, once each turn of the queue is delivered or has exhausted a heap, to the turns that have. */
async function runThreads(
  count: number,
  data: Omit<WorkerData, 'current'>,
  resourceLimits: ResourceLimits | undefined,
  onDelivery: (delivery: Delivery) => void,
): Promise<number[]> {
  const threads = require('node:worker_threads') as typeof import('node:worker_threads');
  const script = path.join(PACKAGE_ROOT, 'dist', 'bundle', 'worker.js');
  const workers = new Set<Worker>();
  const left = new Set(data.queue.keys());
  const exhausting: number[] = [];
  try {
    return await new Promise((resolve, reject) => {
      const finish = (turn: number) => left.delete(turn) && left.size === 0 && resolve(exhausting);
      const start = () => {
        const current = sharedNumber(-1);
        const worker = new threads.Worker(script, { workerData: { ...data, current }, resourceLimits });
        workers.add(worker);
        let isExhausted = false;
        worker.on('message', (delivery: Delivery) => {
          onDelivery(delivery);
          finish(delivery.turn);
        });
        worker.on('error', (error: NodeJS.ErrnoException) => {
          isExhausted = error.code === 'ERR_WORKER_OUT_OF_MEMORY' && Atomics.load(current, 0) >= 0;
          if (!isExhausted) reject(error);
        });
        // By now all that the thread has sent is delivered.
        worker.on('exit', () => {
          if (!workers.delete(worker)) return;
          const turn = Atomics.load(current, 0);
          if (isExhausted && left.has(turn)) {
            exhausting.push(turn);
            finish(turn);
          }
          if (isExhausted && Atomics.load(data.next, 0) < data.queue.length) start();
          if (workers.size === 0) reject(new Error('the worker threads stopped before their work was done'));
        });
      };
      for (let started = 0; started < count; started++) start();
    });
  } finally {
    for (const worker of workers) void worker.terminate();
    workers.clear();
  }
}

function sharedNumber(value: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4)).fill(value);
}
