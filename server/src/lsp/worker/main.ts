// The thread that assembles and simulates, so that no file can hold up the language server's own.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError, messageOf, type Problem } from '../../base/problem';
import type { InspectOrder, Order, Reply, RunOrder } from './messages';
import { Pulse } from './pulse';
import { answerQuery, kept, runProgram } from './run';
import { Scheduler, type Work } from './scheduler';

const scheduler = new Scheduler(new Pulse(workerData as SharedArrayBuffer));

parentPort?.on('message', (order: Order) => {
  if (order.type === 'cancel') {
    scheduler.cancel(order.id);
    if (!order.keep) kept.delete(order.id);
  } else {
    scheduler.add(order.id, carryOut(order));
  }
});

function* carryOut(order: RunOrder | InspectOrder): Work {
  const send = (reply: Reply): void => parentPort?.postMessage({ id: order.id, reply });
  try {
    if (order.type === 'run') yield* runProgram(order, send);
    else send({ type: 'answer', answer: yield* answerQuery(order) });
  } catch (error) {
    send({ type: 'failed', problem: problemOf(error) });
  }
  send({ type: 'done' });
}

function problemOf(error: unknown): Problem {
  if (error instanceof InputError) return error.problem;
  console.error(error);
  return {
    severity: 'error',
    message: `Hunch failed on this file (${messageOf(error)}); see its output log`,
  };
}
