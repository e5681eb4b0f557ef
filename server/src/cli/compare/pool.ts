import { on } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { stdinOf } from '../stdin';
import type { Task } from './plan';
import { runTask, type Outcome } from './task';

/** To read the command's stdin, a worker asks and then sleeps on its `workerData` until the bytes are posted. */
export type WorkerMessage = { progress: number } | { read: number } | { outcome: Outcome };

/** Runs the tasks on up to `threads` threads. `onProgress` gets the share of all the work that is done. */
export async function runTasks(
  tasks: readonly Task[],
  threads: number,
  onProgress: (share: number) => void,
): Promise<Outcome[]> {
  const read = stdinOf('kept');
  const outcomes: Outcome[] = [];
  const shares = tasks.map(() => 0);
  let done = 0;
  const progress = (index: number, share: number): void => {
    done += share - shares[index];
    shares[index] = share;
    onProgress(done / tasks.length);
  };
  // Every lane draws from this one iterator.
  const queue = tasks.entries();
  const lane = async (run: typeof runTask): Promise<void> => {
    for (const [index, task] of queue) {
      outcomes[index] = await run(task, read, (share) => progress(index, share));
      progress(index, 1);
    }
  };
  const count = Math.min(threads, tasks.length);
  const workers = count > 1 ? Array.from({ length: count }, startWorker) : [];
  try {
    await (count > 1 ? Promise.all(workers.map(({ run }) => lane(run))) : lane(runTask));
  } finally {
    await Promise.all(workers.map(({ worker }) => worker.terminate()));
  }
  return outcomes;
}

/** `runTask`, on a thread of its own. */
function startWorker(): { worker: Worker; run: typeof runTask } {
  const ready = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(join(__dirname, 'cli-worker.js'), { workerData: ready });
  const messages = on(worker, 'message');
  const run: typeof runTask = async (task, read, onProgress) => {
    worker.postMessage(task);
    for (;;) {
      const [message] = (await messages.next()).value as [WorkerMessage];
      if ('outcome' in message) return message.outcome;
      if ('progress' in message) onProgress(message.progress);
      else {
        worker.postMessage(read(message.read)?.slice());
        Atomics.store(ready, 0, 1);
        Atomics.notify(ready, 0);
      }
    }
  };
  return { worker, run };
}
