const ORDER = 0;
const BEAT = 1;

/** Shared memory that tells what the worker is doing, even when it is too stuck or too dead to say. */
export class Pulse {
  private readonly cells: Int32Array;

  constructor(readonly buffer = new SharedArrayBuffer(8)) {
    this.cells = new Int32Array(buffer);
  }

  /** The order that is being worked on, or 0. */
  get order(): number {
    return Atomics.load(this.cells, ORDER);
  }

  /** Changes with every step of work. */
  get beat(): number {
    return Atomics.load(this.cells, BEAT);
  }

  during<T>(order: number, step: () => T): T {
    Atomics.add(this.cells, BEAT, 1);
    Atomics.store(this.cells, ORDER, order);
    const result = step();
    Atomics.store(this.cells, ORDER, 0);
    return result;
  }
}
