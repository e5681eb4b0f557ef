import type { Totals } from '../analysis/session';

/** Exit statuses. */
export const STATUS = {
  done: 0,
  /** The input is wrong, or the program faulted. */
  badInput: 1,
  usage: 2,
  /** `run` could not take the program to its exit. */
  runFailed: 125,
  /** What a shell reports of a program killed by SIGPIPE. */
  brokenPipe: 141,
} as const;

/** A budget met is no failure, but a program left without its input has not done its job. */
export function statusOf({ reason }: Totals['stop']): number {
  return reason === 'exit' || reason === 'limit' ? STATUS.done : STATUS.badInput;
}
