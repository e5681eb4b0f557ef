import { A0, A1, RA, T1 } from '../../isa/registers';
import type { Caller, Result } from '../caller';
import { fault } from '../halt';
import { addressOf, Data } from './data';

/** A supplied function in progress that calls the program's own. Its state is in fields, so it can step back. */
export interface Task {
  /** Given what the latest call returned, if there was one: the next call, or else the function's result. */
  next(caller: Caller, answer: number | undefined): Callback | Result;
}

export interface Callback {
  readonly address: number;
  readonly args: readonly [number, number];
}

export interface RunningTask {
  readonly task: Task;
  readonly returnAddress: number;
  started: boolean;
}

/** The loop that makes a task's calls. They are real ones, so that the return stack stays balanced. */
const DRIVER = [
  0x00000073, // ecall, which puts the next function in t1, or 0
  0x00030663, // beqz t1, +12
  0x000300e7, // jalr t1
  0xff5ff06f, // j -12
  0x00008067, // ret
];
export const DRIVER_SIZE = 4 * DRIVER.length;
const MAX_NESTING = 10_000;

/** Returns the driver's address, which is also left in t1. */
export function beginTask(c: Caller, task: Task): number {
  const { tasks } = c.process;
  const driver = addressOf(c, Data.Driver);
  if (c.memory.word(driver) === 0) c.memory.setWords(driver, DRIVER, 4);
  if (tasks.length === MAX_NESTING) fault('too many calls of qsort or bsearch are in progress at once');
  tasks.push({ task, returnAddress: c.hart.getAddress(RA), started: false });
  c.hart.setX(T1, driver);
  return driver;
}

/** Serves the driver's `ecall`. */
export function continueTask(c: Caller): Result {
  const running = c.process.tasks.at(-1) ?? fault('the program has jumped into the supplied library');
  const step = running.task.next(c, running.started ? c.int() : undefined);
  running.started = true;
  if (typeof step === 'object') {
    c.hart.setX(T1, step.address || fault('the function to call is a null pointer'));
    c.hart.setX(A0, step.args[0]);
    c.hart.setX(A1, step.args[1]);
    return;
  }
  c.process.tasks.pop();
  c.hart.setX(T1, 0);
  c.hart.setX(RA, running.returnAddress);
  return step;
}
