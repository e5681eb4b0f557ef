import type { Sliced } from '../analysis/debugging';

const SLICE_MS = 10;
/** Long enough for any short step. */
const FIRST_SLICE_MS = 50;

export interface Task<T> {
  readonly work: Sliced<T>;
  /** After each slice but the last. */
  progress(waitsForInput: boolean): void;
  done(result: T): void;
  failed(error: unknown): void;
}

/** Does one piece of long work at a time, in slices between which requests are answered. */
export class Runner {
  private task: Task<unknown> | undefined;
  private next: NodeJS.Immediate | undefined;
  private isFresh = false;

  get running(): boolean {
    return this.task !== undefined;
  }

  /** The first slice comes later, so that the request that asked for it is answered first. */
  start<T>(task: Task<T>): void {
    this.cancel();
    this.task = task;
    this.isFresh = true;
    this.wake();
  }

  /** Runs the first slice now, if it is still to come. */
  catchUp(): void {
    if (!this.task || !this.isFresh) return;
    clearImmediate(this.next);
    this.runSlice(this.task);
  }

  /** Goes on with work that was waiting for input. */
  wake(): void {
    const { task } = this;
    if (task) this.next ??= setImmediate(() => this.runSlice(task));
  }

  cancel(): void {
    clearImmediate(this.next);
    this.task?.work.return(undefined);
    this.task = this.next = undefined;
  }

  private runSlice(task: Task<unknown>): void {
    const deadline = performance.now() + (this.isFresh ? FIRST_SLICE_MS : SLICE_MS);
    this.next = undefined;
    this.isFresh = false;
    try {
      let step = task.work.next();
      while (!step.done && step.value !== 'input' && performance.now() < deadline) step = task.work.next();
      if (step.done) {
        this.task = undefined;
        task.done(step.value);
      } else {
        task.progress(step.value === 'input');
        if (step.value !== 'input') this.wake();
      }
    } catch (error) {
      this.task = undefined;
      task.failed(error);
    }
  }
}
