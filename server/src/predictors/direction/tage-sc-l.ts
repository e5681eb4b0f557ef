import type { PredictorContext, PredictorModel } from '../model';
import { choice } from '../../spec/options';
import { SHIFT, shifted } from '../parts/common-options';
import type { Explanation, Probe, Table } from '../predictor';
import { define } from '../../spec/spec';
import { type Budget, BUDGETS } from '../tage/budgets';
import { TageCore } from '../tage/core';
import { Ballot, Corrector } from '../tage/corrector';
import { LoopPredictor, LoopReading } from '../tage/loop';
import { TageReading } from '../tage/reading';
import { StagedPredictor } from '../tage/staged';

export const tageScL = define({
  name: 'tage-sc-l',
  doc: 'TAGE with a statistical corrector and a loop predictor',
  options: {
    budget: choice('64kb', ['8kb', '64kb'], 'Storage, as in the 2016 championship'),
    shift: SHIFT,
  },
  build: ({ budget, shift }): PredictorModel => ({
    create: (context) => new TageScL(BUDGETS[budget], shifted(context, shift)),
  }),
});

class Reading extends TageReading {
  readonly ballot: Ballot;
  readonly loop = new LoopReading();

  constructor({ tage, corrector }: Budget) {
    super(tage.lengths.length);
    this.ballot = new Ballot(corrector);
  }
}

/** After Seznec, CBP 2016: the corrector may overturn TAGE, and the loop predictor both. */
class TageScL extends StagedPredictor<Reading> {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly historyBits: number;
  private readonly core: TageCore;
  private readonly corrector: Corrector;
  private readonly loops: LoopPredictor;

  constructor(
    private readonly budget: Budget,
    context: PredictorContext,
  ) {
    super();
    this.core = new TageCore(budget.tage, context);
    this.corrector = new Corrector(budget.corrector, context);
    this.loops = new LoopPredictor(budget.loops, context);
    this.storageBits = this.core.storageBits + this.corrector.storageBits + this.loops.storageBits;
    this.tables = [...this.core.tables, ...this.corrector.tables, this.loops.entries];
    this.historyBits = Math.max(...budget.tage.lengths);
  }

  shift(pc: number, taken: boolean, target: number): void {
    this.core.shift(pc, taken);
    this.corrector.signals.pushGlobal(pc, taken, target);
    this.loops.count(this.core.addressOf(pc), taken);
  }

  skip(slot: number, taken: boolean): void {
    this.corrector.signals.pushLocal(this.held(slot).pc, taken);
  }

  protected newReading(): Reading {
    return new Reading(this.budget);
  }

  protected read(reading: Reading): boolean {
    this.core.read(reading);
    const corrected = this.corrector.read(reading.ballot, reading, this.core.tagged.history.path);
    this.loops.read(reading.loop, reading.address);
    return reading.loop.decides ? reading.loop.taken : corrected;
  }

  protected learn(reading: Reading, taken: boolean): void {
    const { pc, ballot, loop } = reading;
    const corrected = ballot.sum >= 0;
    this.loops.learn(loop, reading, taken, corrected === taken);
    this.corrector.learn(ballot, pc, taken);
    this.core.learn(reading, taken, (loop.decides ? loop.taken : corrected) === taken);
  }

  protected describe(reading: Reading): Explanation {
    const { pc, ballot, loop } = reading;
    const tage = this.core.explain(reading);
    const loops = loop.entry < 0 ? [] : [this.loops.describe(loop, pc)];
    if (loop.decides) {
      const reason = `the loop predictor counts trip ${loop.trip} of ${this.loops.entries.trips[loop.entry]}`;
      return { taken: loop.taken, reason, reads: [...loops, ...tage.reads] };
    }
    const taken = ballot.sum >= 0;
    if (taken === tage.taken) {
      const reason = `${tage.reason}, and the corrector agrees with a sum of ${ballot.sum}`;
      return { taken, reason, reads: [...tage.reads, ...loops] };
    }
    return {
      taken,
      reason: `the corrector overturns TAGE with a sum of ${ballot.sum}`,
      reads: [...this.corrector.reads(ballot, pc), ...tage.reads, ...loops],
    };
  }

  protected examine(reading: Reading, probe: Probe): void {
    this.core.probe(reading, probe);
  }
}
