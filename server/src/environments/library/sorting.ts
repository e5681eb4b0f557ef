import type { Caller, Functions, Result } from '../caller';
import { beginTask, type Callback, type Task } from './callbacks';

/** The functions that call a comparison of the program's own. */
export const SORTING: Functions = {
  qsort: (c) => void beginTask(c, new MergeSort(c, c.pointer(), c.size(), c.size(), c.pointer())),
  bsearch: (c) =>
    void beginTask(c, new BinarySearch(c.pointer(), c.pointer(), c.size(), c.size(), c.pointer())),
};

/** Stable, as glibc's is. It sorts the elements' numbers, and moves the elements at the end. */
class MergeSort implements Task {
  private from: Int32Array;
  private to: Int32Array;
  /** The length of the runs being merged. */
  private width = 1;
  /** The start of the left run, and the next element of each run. */
  private start = 0;
  private left = 0;
  private right = 1;

  constructor(
    { memory }: Caller,
    private readonly base: number,
    private readonly count: number,
    private readonly size: number,
    private readonly compare: number,
  ) {
    // Reading the array first turns a wrong count into a fault, before anything that large is allocated.
    this.count = memory.read(base, count * size).length > 0 ? count : 0;
    this.from = Int32Array.from({ length: this.count }, (_, i) => i);
    this.to = this.from.slice();
  }

  next(c: Caller, answer: number | undefined): Callback | Result {
    const { base, count, size } = this;
    if (answer !== undefined) this.take(answer <= 0);
    while (this.width < count) {
      const [middle, end] = [1, 2].map((runs) => Math.min(this.start + runs * this.width, count));
      if (this.left < middle && this.right < end) {
        return {
          address: this.compare,
          args: [base + this.from[this.left] * size, base + this.from[this.right] * size],
        };
      }
      while (this.left < middle || this.right < end) this.take(this.left < middle);
      this.moveTo(end);
    }
    const unsorted = c.memory.read(base, count * size);
    const sorted = new Uint8Array(unsorted.length);
    this.from.forEach((from, to) => sorted.set(unsorted.subarray(from * size, (from + 1) * size), to * size));
    return c.memory.write(base, sorted);
  }

  private take(fromLeft: boolean): void {
    const place = this.left + this.right - this.start - this.width;
    this.to[place] = this.from[fromLeft ? this.left++ : this.right++];
  }

  /** On to the next pair of runs, which may be in the next pass. */
  private moveTo(start: number): void {
    if (start === this.count) {
      [this.from, this.to] = [this.to, this.from];
      this.width *= 2;
    }
    this.start = this.left = start % this.count;
    this.right = this.start + this.width;
  }
}

class BinarySearch implements Task {
  constructor(
    private readonly key: number,
    private base: number,
    private count: number,
    private readonly size: number,
    private readonly compare: number,
  ) {}

  next(_: Caller, answer: number | undefined): Callback | Result {
    if (answer === 0) return this.middle();
    if (answer !== undefined) {
      if (answer > 0) this.base = this.middle() + this.size;
      this.count = Math.floor((answer > 0 ? this.count - 1 : this.count) / 2);
    }
    return this.count === 0 ? 0 : { address: this.compare, args: [this.key, this.middle()] };
  }

  private middle(): number {
    return this.base + Math.floor(this.count / 2) * this.size;
  }
}
