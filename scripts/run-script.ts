import { messageOf } from '../server/src/base/problem';

/** Runs a script's work, and turns a failure into a message and an exit status. */
export function runScript(work: () => Promise<unknown>): void {
  work().catch((error: unknown) => {
    console.error(messageOf(error));
    process.exit(1);
  });
}
