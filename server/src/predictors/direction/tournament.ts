import { bit } from '../../base/bit';
import { grouped } from '../../base/numbers';
import { InputError } from '../../base/problem';
import type { PredictorContext, PredictorModel } from '../model';
import { choice, integer, nested, size } from '../../spec/options';
import { MAX_ENTRIES, SHIFT, shifted } from '../parts/common-options';
import { Counters } from '../parts/counters';
import { InFlight, NOW } from '../parts/in-flight';
import { Indexing } from '../parts/indexing';
import type { DirectionPredictor, Explanation, Probe, Table } from '../predictor';
import { define, type Definition, type Family, type Parsed } from '../../spec/spec';

const MAX_TOTAL = 3 * MAX_ENTRIES;

interface Shape {
  readonly first: Parsed<PredictorModel>;
  readonly second: Parsed<PredictorModel>;
  readonly entries: number;
  readonly by: 'pc' | 'history';
  readonly init: number;
  readonly train: 'both' | 'chosen';
  readonly shift: number | 'auto';
}

/** `predictors` is what the two sides are chosen from. */
export function tournament(predictors: () => Family<PredictorModel>): Definition<PredictorModel> {
  return define({
    name: 'tournament',
    doc: 'Two predictors, and a table of two-bit counters that learns which to believe',
    options: {
      first: nested('local', predictors, 'The predictor that a low chooser picks'),
      second: nested('gshare', predictors, 'The predictor that a high chooser picks'),
      entries: size(4096, 1, MAX_ENTRIES, 'Counters in the chooser'),
      by: choice('pc', ['pc', 'history'], 'What picks the chooser: the address or the global history'),
      init: integer(1, 0, 3, 'What each chooser starts at'),
      train: choice('both', ['both', 'chosen'], 'Whose counters learn from a branch'),
      shift: SHIFT,
    },
    build: tournamentModel,
  });
}

export function tournamentModel(shape: Shape): PredictorModel {
  const { first, second } = shape;
  if (first.stalls || second.stalls) throw new InputError('tournament: stall makes no prediction to choose');
  const entriesOf = (side: Shape['first']): number => side.entries ?? Number(side.settings.entries ?? 0);
  const entries = shape.entries + entriesOf(first) + entriesOf(second);
  if (entries > MAX_TOTAL) {
    throw new InputError(
      `tournament: its tables may hold ${grouped(MAX_TOTAL)} entries in all, not ${grouped(entries)}`,
    );
  }
  return {
    entries,
    custom: first.custom || second.custom,
    needsTargets: first.needsTargets || second.needsTargets,
    create: (context) => new Tournament(shape, shifted(context, shape.shift)),
  };
}

const enum Vote {
  FirstTaken = 1,
  SecondTaken = 2,
  SecondChosen = 4,
}

class Tournament implements DirectionPredictor {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly historyBits: number;
  private readonly names: readonly [string, string];
  private readonly first: DirectionPredictor;
  private readonly second: DirectionPredictor;
  private readonly chooser: Counters;
  private readonly indexing: Indexing;
  private readonly trainBoth: boolean;
  private readonly historyMask: number;
  private readonly inFlight = new InFlight();
  private readonly votes = new Uint8Array(NOW + 1);
  private history = 0;

  constructor({ first, second, entries, by, init, train }: Shape, context: PredictorContext) {
    this.names = first.name === second.name ? ['first', 'second'] : [first.name, second.name];
    [this.first, this.second] = [first, second].map((side, i) =>
      side.create({ ...context, suffix: `${context.suffix ?? ''}_${this.names[i].replaceAll('-', '_')}` }),
    );
    const description = `Two-bit counters that choose between ${this.names.join(' and ')}`;
    this.chooser = new Counters('chooser', description, { entries, bits: 2, init }, context, this.names);
    const ownHistory = by === 'history' ? Math.log2(entries) : 0;
    this.indexing = new Indexing('concat', entries, ownHistory, context.shift);
    this.historyMask = 2 ** ownHistory - 1;
    this.trainBoth = train === 'both';
    this.tables = [...this.first.tables, ...this.second.tables, this.chooser];
    // One register holds the global history for all three.
    this.historyBits = Math.max(ownHistory, this.first.historyBits, this.second.historyBits);
    const tableBits = (side: DirectionPredictor): number => Math.max(side.storageBits - side.historyBits, 0);
    this.storageBits =
      tableBits(this.first) + tableBits(this.second) + this.chooser.storageBits + this.historyBits;
  }

  predict(pc: number, target: number): boolean {
    return (this.choosesSecond(pc) ? this.second : this.first).predict(pc, target);
  }

  update(pc: number, taken: boolean, target: number): boolean {
    const predicted = this.lookup(NOW, pc, target);
    this.train(NOW, taken);
    this.shift(pc, taken, target);
    return predicted;
  }

  lookup(slot: number, pc: number, target: number): boolean {
    const first = this.first.lookup(slot, pc, target);
    const second = this.second.lookup(slot, pc, target);
    const chosen = this.chooser.isHigh(this.inFlight.hold(slot, pc, this.index(pc)), pc);
    this.votes[slot] =
      bit(first) * Vote.FirstTaken + bit(second) * Vote.SecondTaken + bit(chosen) * Vote.SecondChosen;
    return chosen ? second : first;
  }

  train(slot: number, taken: boolean): void {
    const vote = this.votes[slot];
    const secondChosen = (vote & Vote.SecondChosen) !== 0;
    if (this.trainBoth || !secondChosen) this.first.train(slot, taken);
    else this.first.skip?.(slot, taken);
    if (this.trainBoth || secondChosen) this.second.train(slot, taken);
    else this.second.skip?.(slot, taken);
    const firstRight = ((vote & Vote.FirstTaken) !== 0) === taken;
    const secondRight = ((vote & Vote.SecondTaken) !== 0) === taken;
    if (firstRight === secondRight) return;
    this.chooser.train(this.inFlight.index[slot], this.inFlight.pc[slot], secondRight);
  }

  skip(slot: number, taken: boolean): void {
    this.first.skip?.(slot, taken);
    this.second.skip?.(slot, taken);
  }

  shift(pc: number, taken: boolean, target: number): void {
    this.first.shift(pc, taken, target);
    this.second.shift(pc, taken, target);
    this.history = ((this.history << 1) | bit(taken)) & this.historyMask;
  }

  probe(pc: number, target: number, probe: Probe): void {
    const chosen = this.choosesSecond(pc) ? this.second : this.first;
    const other = chosen === this.first ? this.second : this.first;
    chosen.probe?.(pc, target, probe);
    // An untrained chooser is to blame only where choosing the other side would change the answer.
    const disagree = chosen.predict(pc, target) !== other.predict(pc, target);
    const cold = probe.cold;
    this.chooser.probe(this.index(pc), pc, probe);
    const decidedCold = cold || (disagree && probe.cold);
    other.probe?.(pc, target, probe);
    probe.cold = decidedCold;
  }

  explain(pc: number, target: number): Explanation {
    const picked = Number(this.choosesSecond(pc));
    const sides = [this.first.explain(pc, target), this.second.explain(pc, target)];
    const [chosen, other] = [sides[picked], sides[1 - picked]];
    // Without `counter`, since its upper half does not mean "taken".
    const { counter, ...chooser } = this.chooser.read(
      this.index(pc),
      this.indexing.arithmetic(pc, this.history),
    );
    return {
      taken: chosen.taken,
      reason: `the chooser picks ${this.names[picked]}, where ${chosen.reason}`,
      reads: [...chosen.reads, chooser, ...other.reads],
    };
  }

  private choosesSecond(pc: number): boolean {
    return this.chooser.isHigh(this.index(pc), pc);
  }

  private index(pc: number): number {
    return this.indexing.index(pc, this.history);
  }
}
