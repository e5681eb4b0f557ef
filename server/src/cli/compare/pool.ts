import { join } from 'node:path';
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { keptStdin } from '../stdin';
import type { Task } from './plan';
import { runTask, type Outcome } from './task';

/** How a worker reads the command's stdin: it asks, then sleeps on `ready` until the bytes are on `port`. */
export interface WorkerSetup {
  readonly port: MessagePort;
  readonly ready: Int32Array;
}

export type WorkerMessage = { progress: number } | { read: number } | { outcome: Outcome };

/** Runs the tasks on up to `threads` threads. `onProgress` gets the share of all the work that is done. */
export async function runTasks(
  tasks: readonly Task[],
  threads: number,
  onProgress: (share: number) => void,
): Promise<Outcome[]> {
  const read = keptStdin();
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
  const lane = async (run: Runner): Promise<void> => {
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

type Runner = typeof runTask;

function startWorker(): { worker: Worker; run: Runner } {
  const { port1, port2 } = new MessageChannel();
  const setup: WorkerSetup = { port: port2, ready: new Int32Array(new SharedArrayBuffer(4)) };
  const worker = new Worker(join(__dirname, 'cli-worker.js'), { workerData: setup, transferList: [port2] });
  const run: Runner = (task, read, onProgress) =>
    new Promise((resolve, reject) => {
      const receive = (message: WorkerMessage): void => {
        if ('progress' in message) return onProgress(message.progress);
        if ('outcome' in message) return resolve(message.outcome);
        port1.postMessage(read(message.read)?.slice());
        Atomics.store(setup.ready, 0, 1);
        Atomics.notify(setup.ready, 0);
      };
      worker.removeAllListeners('message').removeAllListeners('error');
      worker.on('error', reject).on('message', (message: WorkerMessage) => {
        try {
          receive(message);
        } catch (error) {
          reject(error);
        }
      });
      worker.postMessage(task);
    });
  return { worker, run };
}
