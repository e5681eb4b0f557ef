/**
 * The queue between scan and decode. Instructions go into two FIFOs in turn, which behave as one, and a
 * predicted target takes a place in a third.
 */
export class InstructionQueue {
  readonly instructions: Fifo;
  readonly addresses: Fifo;
  /** Whether a fetch may be sent in this cycle: none of the three FIFOs was full at its start. */
  ready = true;

  constructor(instructions: number, addresses: number) {
    this.instructions = new Fifo(instructions);
    this.addresses = new Fifo(addresses);
  }

  startCycle(cycle: number): void {
    this.instructions.release(cycle);
    this.addresses.release(cycle);
    this.ready = this.instructions.free >= 2 && this.addresses.free >= 1;
  }

  flush(): void {
    this.instructions.flush();
    this.addresses.flush();
  }
}

/** A FIFO whose entries are the cycles in which they leave. A place freed in one cycle is usable in the next. */
class Fifo {
  free: number;
  private readonly leaves: Float64Array;
  private head = 0;
  private tail = 0;

  constructor(private readonly size: number) {
    this.free = size;
    this.leaves = new Float64Array(size);
  }

  /** The place of the newest entry. */
  get newest(): number {
    return (this.tail || this.size) - 1;
  }

  push(leaves: number): void {
    this.leaves[this.tail] = leaves;
    if (++this.tail === this.size) this.tail = 0;
    this.free--;
  }

  release(cycle: number): void {
    while (this.free < this.size && this.leaves[this.head] < cycle) {
      this.head = this.head + 1 === this.size ? 0 : this.head + 1;
      this.free++;
    }
  }

  flush(): void {
    this.head = this.tail = 0;
    this.free = this.size;
  }
}
