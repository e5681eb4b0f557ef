// A thread of `hunch compare`.
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import type { Task } from './compare/plan';
import type { WorkerMessage } from './compare/pool';
import { runTask } from './compare/task';

const ready = workerData as Int32Array;
const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

/** The latest answer from the main thread, which serves the small reads that follow it. */
let window: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array(0) };

function read(offset: number): Uint8Array {
  if (offset < window.start || offset >= window.start + window.bytes.length) {
    Atomics.store(ready, 0, 0);
    post({ read: offset });
    Atomics.wait(ready, 0, 0);
    window = { start: offset, bytes: receiveMessageOnPort(parentPort!)?.message as Uint8Array };
  }
  return window.bytes.subarray(offset - window.start);
}

parentPort?.on('message', async (task: Task) => {
  post({ outcome: await runTask(task, read, (progress) => post({ progress })) });
});
