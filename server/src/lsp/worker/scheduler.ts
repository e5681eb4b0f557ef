import type { Pulse } from './pulse';

/** How long a task runs before messages are read again. */
const TURN_MS = 4;

/** Work that can be paused or given up at any `yield`. */
export type Work<T = void> = Generator<unknown, T, void>;

interface Task {
  readonly id: number;
  readonly work: Work;
  usedMs: number;
}

/** Shares the worker among tasks. The one that has had least time goes next, so long runs delay no short one. */
export class Scheduler {
  private tasks: Task[] = [];
  private isAwake = false;

  constructor(private readonly pulse: Pulse) {}

  add(id: number, work: Work): void {
    this.tasks.push({ id, work, usedMs: 0 });
    this.wake();
  }

  cancel(id: number): void {
    this.tasks = this.tasks.filter((task) => task.id !== id);
  }

  private wake(): void {
    if (this.isAwake) return;
    this.isAwake = true;
    setImmediate(() => {
      this.isAwake = false;
      if (this.tasks.length === 0) return;
      this.giveTurn(this.tasks.reduce((a, b) => (b.usedMs < a.usedMs ? b : a)));
      this.wake();
    });
  }

  private giveTurn(task: Task): void {
    const start = performance.now();
    let done: boolean | undefined;
    do done = this.pulse.during(task.id, () => task.work.next().done);
    while (!done && performance.now() - start < TURN_MS);
    task.usedMs += performance.now() - start;
    if (done) this.cancel(task.id);
  }
}
