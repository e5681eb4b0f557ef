import { counted, hex } from '../../base/numbers';
import { headingOf } from '../parts/looks';
import type { EntryRead, Table } from '../predictor';

const COUNT_BITS = 8;

export interface RasShape {
  readonly depth: number;
  readonly overflow: 'wrap' | 'drop';
  readonly counters: boolean;
}

/** A return address stack. In its table, entry 0 is the oldest that it holds. */
export class Ras {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly depth: number;
  private readonly drops: boolean;
  private readonly maxRepeats: number;
  private readonly addresses: Float64Array;
  /** How many more times each address was pushed. */
  private readonly repeats: Uint8Array;
  private readonly callers: Float64Array;
  private topSlot = 0;
  private held = 0;

  constructor({ depth, overflow, counters }: RasShape, xlen: number) {
    this.storageBits = depth * (xlen + (counters ? COUNT_BITS : 0));
    this.depth = depth;
    this.drops = overflow === 'drop';
    this.maxRepeats = counters ? 2 ** COUNT_BITS - 1 : 0;
    this.addresses = new Float64Array(depth);
    this.repeats = new Uint8Array(depth);
    this.callers = new Float64Array(depth);
    this.tables = [this.table(counters, xlen)];
  }

  /** NaN if the stack is empty. */
  top(): number {
    return this.held === 0 ? NaN : this.addresses[this.topSlot];
  }

  /** `caller` is the address of the call. */
  push(address: number, caller: number): void {
    if (this.repeats[this.topSlot] < this.maxRepeats && address === this.top()) {
      this.repeats[this.topSlot]++;
      return;
    }
    if (this.held < this.depth) this.held++;
    else if (this.drops) return;
    this.topSlot = this.topSlot + 1 === this.depth ? 0 : this.topSlot + 1;
    this.addresses[this.topSlot] = address;
    this.callers[this.topSlot] = caller;
    this.repeats[this.topSlot] = 0;
  }

  /** Returns what was on top: NaN, and no change, if the stack is empty. */
  pop(): number {
    if (this.held === 0) return NaN;
    const address = this.addresses[this.topSlot];
    if (this.repeats[this.topSlot] > 0) {
      this.repeats[this.topSlot]--;
    } else {
      this.held--;
      this.topSlot = (this.topSlot === 0 ? this.depth : this.topSlot) - 1;
    }
    return address;
  }

  /** The top of the stack. */
  explain(): EntryRead {
    const arithmetic = `holds ${this.held} of ${counted(this.depth, 'entry', 'entries')}`;
    if (this.held === 0) return { table: 'RAS', arithmetic, state: 'empty' };
    const pushes = this.repeats[this.topSlot] + 1;
    const state = `top ${hex(this.top())}${pushes > 1 ? `, pushed ${pushes} times` : ''}`;
    return { table: 'RAS', index: this.held - 1, arithmetic, state, address: this.top() };
  }

  private table(counters: boolean, bits: number): Table {
    const holds = (index: number): boolean => index < this.held;
    const slot = (index: number): number => (this.topSlot - this.held + 1 + index + this.depth) % this.depth;
    const columns = counters ? ['address', 'pushes'] : ['address'];
    const row = (at: number): string[] => [hex(this.addresses[at]), String(this.repeats[at] + 1)];
    return {
      ...headingOf('RAS'),
      description: 'The return addresses of calls under way, the oldest first',
      kind: 'stack',
      size: this.depth,
      bits,
      columns,
      formats: { address: 'code' },
      row: (index) => columns.map((_, column) => (holds(index) ? row(slot(index))[column] : '')),
      value: (index) => (holds(index) ? this.addresses[slot(index)] : 0),
      heat: (index) => Number(holds(index)),
      isUsed: holds,
      users: (index) => (holds(index) ? [this.callers[slot(index)]] : []),
    };
  }
}
