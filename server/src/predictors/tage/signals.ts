import type { PredictorContext } from '../model';
import { Histories } from '../parts/histories';
import type { Table } from '../predictor';
import { strength } from './arithmetic';
import { BASE, type TageReading } from './reading';
import { COUNTER_BITS, COUNTER_LIMIT } from './tagged-entries';

/** What can pick a weight in the statistical corrector. Each is a number of which a table takes the low bits. */
export const SIGNALS = {
  global: 'global history',
  path: 'path history',
  local: 'local history',
  shared: 'shared history',
  iteration: 'loop iteration',
  /** TAGE's prediction, then the strength of the provider in two bits. */
  verdict: "TAGE's verdict",
  /** The provider's counter, its rank among the tables in three bits, and the alternate's side and firmness. */
  provider: "TAGE's provider",
  /** The counters of the provider and the alternate, and the third match's side. */
  matches: "TAGE's matches",
} as const;

export type Signal = keyof typeof SIGNALS;
export const SIGNAL_NAMES = Object.keys(SIGNALS) as Signal[];
const [GLOBAL, PATH, LOCAL, SHARED, ITERATION, VERDICT, PROVIDER, MATCHES] = SIGNAL_NAMES.keys();

export interface SignalShape {
  /** How many local histories there are. */
  readonly locals: number;
  /** So few that each is the history of many branches. */
  readonly shareds: number;
}

/** Keeps the histories that only the corrector reads, and gathers the signals for one branch. */
export class Signals {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  /** In the order of `SIGNALS`. */
  readonly values = new Int32Array(SIGNAL_NAMES.length);
  private readonly local: Histories;
  private readonly shared: Histories;
  private readonly lastIteration: number;
  private global = 0;
  /** How often in a row the innermost loop has gone round (Seznec and others, MICRO 2015). */
  private iteration = 0;

  /** `width` gives the most bits that any table takes of a signal. */
  constructor(
    { locals, shareds }: SignalShape,
    width: (signal: Signal) => number,
    context: PredictorContext,
  ) {
    this.local = new Histories('BHT', locals, width('local'), context);
    this.shared = new Histories('sharedBHT', shareds, width('shared'), { ...context, twin: false });
    this.lastIteration = (1 << width('iteration')) - 1;
    this.tables = [this.local, this.shared].filter(({ bits }) => bits > 0);
    // The global and path histories are TAGE's own.
    this.storageBits = this.local.storageBits + this.shared.storageBits + width('iteration');
  }

  gather({ pc, provider, alternate, third, taken, sets }: TageReading, path: number): void {
    const { values } = this;
    const counter = provider.counter + COUNTER_LIMIT;
    const rank = (((provider.table + 1) << 3) / (sets.length + 1)) | 0;
    const backing = Number(alternate.counter >= 0) + 2 * Number(strength(alternate.counter) > 1);
    const beyond = Number(third.counter >= 0) + 2 * Number(third.table !== BASE);
    values[GLOBAL] = this.global;
    values[PATH] = path;
    values[LOCAL] = this.local.of(pc);
    values[SHARED] = this.shared.of(pc);
    values[ITERATION] = this.iteration;
    values[VERDICT] = Number(taken) | (strength(provider.counter) << 1);
    values[PROVIDER] = counter | ((rank | (backing << 3)) << COUNTER_BITS);
    values[MATCHES] =
      counter | (((alternate.counter + COUNTER_LIMIT) | (beyond << COUNTER_BITS)) << COUNTER_BITS);
  }

  pushLocal(pc: number, taken: boolean): void {
    this.local.push(pc, taken);
    this.shared.push(pc, taken);
  }

  pushGlobal(pc: number, taken: boolean, target: number): void {
    this.global = (this.global << 1) | Number(taken);
    if (target <= pc) this.iteration = taken ? Math.min(this.iteration + 1, this.lastIteration) : 0;
  }
}
