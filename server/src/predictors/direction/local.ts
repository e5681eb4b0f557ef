import type { PredictorContext, PredictorModel } from '../model';
import { choice, size } from '../../spec/options';
import {
  checkInit,
  COUNTER_OPTIONS,
  entriesOption,
  historyOption,
  SHIFT,
  shifted,
} from '../parts/common-options';
import { Counters } from '../parts/counters';
import { Histories } from '../parts/histories';
import { InFlight } from '../parts/in-flight';
import { Indexing } from '../parts/indexing';
import type { DirectionPredictor, Explanation, Probe, Table } from '../predictor';
import { define, type Values } from '../../spec/spec';

const OPTIONS = {
  histories: size(1024, 1, 1 << 20, 'Histories in the BHT'),
  history: historyOption(4, 'local'),
  entries: entriesOption(4096),
  index: choice('concat', ['concat', 'xor'], 'How the history joins the address'),
  ...COUNTER_OPTIONS,
  shift: SHIFT,
};

export const local = define({
  name: 'local',
  doc: "Counters picked by the address and the branch's own latest outcomes",
  options: OPTIONS,
  build(values): PredictorModel {
    checkInit('local', values);
    return { create: (context) => new Local(values, shifted(context, values.shift)) };
  },
});

class Local implements DirectionPredictor {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly historyBits = 0;
  private readonly histories: Histories;
  private readonly counters: Counters;
  private readonly indexing: Indexing;
  private readonly inFlight = new InFlight();

  constructor(values: Values<typeof OPTIONS>, context: PredictorContext) {
    const description = 'Saturating counters, picked by address and local history';
    this.counters = new Counters('PHT', description, values, context);
    this.histories = new Histories('BHT', values.histories, values.history, context);
    this.indexing = new Indexing(values.index, values.entries, values.history, context.shift);
    this.storageBits = this.counters.storageBits + this.histories.storageBits;
    this.tables = [this.counters, this.histories];
  }

  predict(pc: number): boolean {
    return this.counters.isHigh(this.index(pc), pc);
  }

  update(pc: number, taken: boolean): boolean {
    const predicted = this.counters.train(this.index(pc), pc, taken);
    this.histories.push(pc, taken);
    return predicted;
  }

  lookup(slot: number, pc: number): boolean {
    return this.counters.isHigh(this.inFlight.hold(slot, pc, this.index(pc)), pc);
  }

  train(slot: number, taken: boolean): void {
    this.counters.train(this.inFlight.index[slot], this.inFlight.pc[slot], taken);
    this.skip(slot, taken);
  }

  skip(slot: number, taken: boolean): void {
    this.histories.push(this.inFlight.pc[slot], taken);
  }

  shift(): void {}

  probe(pc: number, _target: number, probe: Probe): void {
    this.histories.probe(pc, probe);
    this.counters.probe(this.index(pc), pc, probe);
  }

  explain(pc: number): Explanation {
    const index = this.index(pc);
    const history = this.histories.read(pc);
    return {
      taken: this.predict(pc),
      reason: `its counter for the local history ${history.state} ${this.counters.verdict(index)}`,
      reads: [this.counters.read(index, this.indexing.arithmetic(pc, this.histories.of(pc))), history],
    };
  }

  private index(pc: number): number {
    return this.indexing.index(pc, this.histories.of(pc));
  }
}
