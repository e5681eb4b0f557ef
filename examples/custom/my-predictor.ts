// A predictor of your own. Try it with
//
//     hunch analyze pattern.s
//     hunch compare pattern.s --predictor bimodal --predictor 'custom(path=my-predictor.ts)'
//
// This one is gshare with a short history. Change it, save, and the editor's figures follow.
import type { Context, Predictor, Table } from './hunch-predictor';

const ENTRIES = 256;
const HISTORY_BITS = 6;

export default class MyPredictor implements Predictor {
  // Two-bit counters: 0 and 1 predict not taken, 2 and 3 taken.
  private readonly counters = new Uint8Array(ENTRIES).fill(1);
  // The latest outcomes of all branches, the newest in bit 0.
  private history = 0;

  constructor(private readonly context: Context) {}

  // Answer without changing anything: Hunch also asks when you hover.
  predict(pc: number): boolean {
    return this.counters[this.index(pc)] >= 2;
  }

  // Learn the outcome.
  update(pc: number, taken: boolean): void {
    const index = this.index(pc);
    this.counters[index] = Math.min(3, Math.max(0, this.counters[index] + (taken ? 1 : -1)));
    this.history = ((this.history << 1) | Number(taken)) & ((1 << HISTORY_BITS) - 1);
  }

  private index(pc: number): number {
    return ((pc >>> this.context.shift) ^ this.history) % ENTRIES;
  }

  // The rest is optional.

  readonly storageBits = 2 * ENTRIES + HISTORY_BITS;
  readonly historyBits = HISTORY_BITS;

  // All that changes is in the fields above, so the debugger can step back by copying them.
  readonly plainState = true;

  // Shown in hovers, the panel and the debugger.
  readonly tables: Table[] = [
    {
      name: 'PHT',
      kind: 'counters',
      size: ENTRIES,
      bits: 2,
      value: (index) => this.counters[index],
      index: (pc) => this.index(pc),
    },
  ];
}
