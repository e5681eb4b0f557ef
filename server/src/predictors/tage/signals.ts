import { bit } from '../../base/bit';
import type { LocalHistories } from '../parts/histories';
import type { Part } from '../parts/part';
import type { Parts } from '../parts/parts';
import { hashedAddress, strength } from './arithmetic';
import { BASE, type TageReading } from './reading';
import { COUNTER_BITS, COUNTER_LIMIT } from './tagged-entries';

/** What can pick a weight in the statistical corrector. Each is a number of which a table takes the low bits. */
export const enum Signal {
  Global,
  Path,
  Local,
  Shared,
  Iteration,
  /** TAGE's prediction, then the strength of the provider in two bits. */
  Verdict,
  /** The provider's counter, its rank among the tables in three bits, and the alternate's side and firmness. */
  Provider,
  /** The counters of the provider and the alternate, the third match's side and whether that one is tagged. */
  Matches,
}

export const SIGNAL_WORDS: Record<Signal, string> = {
  [Signal.Global]: 'global history',
  [Signal.Path]: 'path history',
  [Signal.Local]: 'local history',
  [Signal.Shared]: 'shared history',
  [Signal.Iteration]: 'loop iteration',
  [Signal.Verdict]: "TAGE's verdict",
  [Signal.Provider]: "TAGE's provider",
  [Signal.Matches]: "TAGE's matches",
};

export interface SignalShape {
  readonly localHistories: number;
  /** Like local ones, but so few that each follows many branches. */
  readonly sharedHistories?: number;
}

/** Keeps the histories that only the corrector reads, and gathers the signals for one branch. */
export class Signals implements Part {
  readonly storageBits: number;
  readonly values = new Int32Array(Object.keys(SIGNAL_WORDS).length);
  address = 0;
  private readonly pcShift: number;
  private readonly local: LocalHistories;
  private readonly shared: LocalHistories | undefined;
  private readonly lastIteration: number;
  private global = 0;
  /** How often in a row the innermost loop has gone round (Seznec and others, MICRO 2015). */
  private iteration = 0;

  /** `width` gives the most bits that any table takes of a signal. */
  constructor(shape: SignalShape, width: (signal: Signal) => number, parts: Parts) {
    this.pcShift = parts.context.shift;
    this.local = parts.localHistories('BHT', shape.localHistories, width(Signal.Local));
    if (shape.sharedHistories)
      this.shared = parts.localHistories('sharedBHT', shape.sharedHistories, width(Signal.Shared), true);
    // The global and path histories are TAGE's own.
    this.storageBits = width(Signal.Iteration);
    this.lastIteration = (1 << this.storageBits) - 1;
  }

  gather({ branch, provider, alternate, third, taken, sets }: TageReading, path: number): void {
    const { values } = this;
    const counter = provider.counter + COUNTER_LIMIT;
    const rank = (((provider.table + 1) << 3) / (sets.length + 1)) | 0;
    const backing = bit(alternate.counter >= 0) + 2 * bit(strength(alternate.counter) > 1);
    const beyond = bit(third.counter >= 0) + 2 * bit(third.table !== BASE);
    this.address = hashedAddress(branch.pc, this.pcShift);
    values[Signal.Global] = this.global;
    values[Signal.Path] = path;
    values[Signal.Local] = this.local.read(branch);
    values[Signal.Shared] = this.shared?.read(branch) ?? 0;
    values[Signal.Iteration] = this.iteration;
    values[Signal.Verdict] = bit(taken) | (strength(provider.counter) << 1);
    values[Signal.Provider] = counter | ((rank | (backing << 3)) << COUNTER_BITS);
    values[Signal.Matches] =
      counter | (((alternate.counter + COUNTER_LIMIT) | (beyond << COUNTER_BITS)) << COUNTER_BITS);
  }

  shift(pc: number, taken: boolean, target: number): void {
    this.global = (this.global << 1) | bit(taken);
    if (target <= pc) this.iteration = taken ? Math.min(this.iteration + 1, this.lastIteration) : 0;
  }
}
