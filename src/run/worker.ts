// The entry point of a worker thread. It loads the configs and plugins for itself, and takes files until none is left.
import path from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { Configs } from '../config/config';
import { ModuleCache } from '../files/modules';
import { Projects } from '../project/projects';
import { packed, type Delivery } from './delivery';
import type { Input } from './inputs';
import { jobsFor } from './jobs';
import { rewriteInput } from './rewrite-input';
import type { WorkerData } from './workers';

async function work({ choice, settings, files, queue, next, current }: WorkerData): Promise<void> {
  const configs = new Configs(choice);
  const inputs: Input[] = [];
  for (const file of files) inputs.push({ ...file, config: await configs.forFolder(path.dirname(file.path)) });
  const jobFor = jobsFor({ inputs, projects: new Projects(choice.cwd) }, settings);
  const modules = new ModuleCache();
  for (let turn; (turn = Atomics.add(next, 0, 1)) < queue.length;) {
    Atomics.store(current, 0, turn);
    const index = queue[turn]!;
    parentPort!.postMessage({ turn, result: packed(rewriteInput(jobFor(inputs[index]!), modules)) } satisfies Delivery);
  }
}

void work(workerData as WorkerData);
