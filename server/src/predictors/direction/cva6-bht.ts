import type { PredictorContext, PredictorModel } from '../model';
import { integer } from '../../spec/options';
import { COUNTER_OPTIONS, entriesOption, MAX_SHIFT } from '../parts/common-options';
import { Counters } from '../parts/counters';
import { InFlight } from '../parts/in-flight';
import { addressArithmetic } from '../parts/indexing';
import type { DirectionPredictor, Explanation, Probe, Table } from '../predictor';
import { define } from '../../spec/spec';

export const cva6Bht = define({
  name: 'cva6-bht',
  doc: "CVA6's counters; until an entry is written, backward branches are predicted taken",
  options: {
    entries: entriesOption(128),
    bits: COUNTER_OPTIONS.bits,
    shift: integer(1, 0, MAX_SHIFT, 'Low address bits to skip'),
  },
  build: ({ entries, bits, shift }): PredictorModel => ({
    create: (context) => new Cva6Bht(entries, bits, { ...context, shift }),
  }),
});

class Cva6Bht implements DirectionPredictor {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly historyBits = 0;
  private readonly counters: Counters;
  private readonly pcShift: number;
  private readonly inFlight = new InFlight();

  constructor(entries: number, bits: number, context: PredictorContext) {
    const description = 'Saturating counters with a valid bit, picked by address';
    this.counters = new Counters('BHT', description, { entries, bits, init: 0, validBit: true }, context);
    this.pcShift = context.shift;
    this.storageBits = this.counters.storageBits;
    this.tables = [this.counters];
  }

  predict(pc: number, target: number): boolean {
    const index = this.index(pc);
    return this.counters.isValid(index, pc) ? this.counters.isHigh(index, pc) : target < pc;
  }

  update(pc: number, taken: boolean, target: number): boolean {
    const predicted = this.predict(pc, target);
    this.counters.train(this.index(pc), pc, taken);
    return predicted;
  }

  lookup(slot: number, pc: number, target: number): boolean {
    this.inFlight.hold(slot, pc, this.index(pc));
    return this.predict(pc, target);
  }

  train(slot: number, taken: boolean): void {
    this.counters.train(this.inFlight.index[slot], this.inFlight.pc[slot], taken);
  }

  shift(): void {}

  probe(pc: number, _target: number, probe: Probe): void {
    this.counters.probe(this.index(pc), pc, probe);
  }

  explain(pc: number, target: number): Explanation {
    const index = this.index(pc);
    const rule =
      target < pc ? 'a backward branch is predicted taken' : 'a forward branch is predicted not taken';
    return {
      taken: this.predict(pc, target),
      reason: this.counters.isValid(index, pc)
        ? `its counter ${this.counters.verdict(index)}`
        : `its entry is not valid yet, so ${rule}`,
      reads: [this.counters.read(index, addressArithmetic(pc, this.pcShift, this.counters.size))],
    };
  }

  private index(pc: number): number {
    return (pc >>> this.pcShift) & (this.counters.size - 1);
  }
}
