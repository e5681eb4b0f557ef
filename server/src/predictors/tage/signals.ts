import { bit } from '../../base/bit';
import type { LocalHistories } from '../parts/histories';
import type { Part } from '../parts/part';
import type { Parts } from '../parts/parts';
import { hashedAddress, strength } from './arithmetic';
import type { CorrectorShape } from './corrector';
import { BASE, type TageReading } from './reading';
import { COUNTER_BITS, COUNTER_LIMIT } from './tagged-entries';

export type Signal = keyof Signals['all'];

/** What can pick a weight in the statistical corrector. Each is a number of which a table takes the low bits. */
export class Signals implements Part {
  readonly storageBits: number;
  readonly all = {
    global: { value: 0, words: 'global history' },
    path: { value: 0, words: 'path history' },
    local: { value: 0, words: 'local history' },
    shared: { value: 0, words: 'shared history' },
    /** How often in a row the innermost loop has gone round (Seznec and others, MICRO 2015). */
    iteration: { value: 0, words: 'loop iteration' },
    /** TAGE's prediction, then the strength of the provider in two bits. */
    verdict: { value: 0, words: "TAGE's verdict" },
    /** The provider's counter, its rank among the tables in three bits, and the alternate's side and firmness. */
    provider: { value: 0, words: "TAGE's provider" },
    /** The counters of the provider and the alternate, the third match's side and whether that one is tagged. */
    matches: { value: 0, words: "TAGE's matches" },
  };
  address = 0;
  private readonly pcShift: number;
  private readonly local: LocalHistories;
  private readonly shared: LocalHistories | undefined;

  constructor({ weights, localHistories, sharedHistories: few }: CorrectorShape, parts: Parts) {
    const inputs = weights.flatMap((table) => table.inputs);
    // The most bits that any table takes of a signal.
    const width = (signal: Signal): number =>
      Math.max(...inputs.map(([s, bits]) => (s === signal ? bits : 0)));
    this.pcShift = parts.context.shift;
    this.local = parts.localHistories('BHT', localHistories, width('local'));
    if (few) this.shared = parts.localHistories('sharedBHT', few, width('shared'), true);
    // The global and path histories are TAGE's own.
    this.storageBits = width('iteration');
  }

  /** Sets those that depend on the branch. */
  gather({ branch, provider, alternate, third, taken, sets }: TageReading, path: number): void {
    const { all } = this;
    const [first, second] = [provider.counter + COUNTER_LIMIT, alternate.counter + COUNTER_LIMIT];
    const rank = (((provider.table + 1) << 3) / (sets.length + 1)) | 0;
    const backing = bit(alternate.counter >= 0) + 2 * bit(strength(alternate.counter) > 1);
    const beyond = bit(third.counter >= 0) + 2 * bit(third.table !== BASE);
    this.address = hashedAddress(branch.pc, this.pcShift);
    all.path.value = path;
    all.local.value = this.local.read(branch);
    all.shared.value = this.shared?.read(branch) ?? 0;
    all.verdict.value = bit(taken) | (strength(provider.counter) << 1);
    all.provider.value = first | ((rank | (backing << 3)) << COUNTER_BITS);
    all.matches.value = first | ((second | (beyond << COUNTER_BITS)) << COUNTER_BITS);
  }

  shift(pc: number, taken: boolean, target: number): void {
    const { global, iteration } = this.all;
    const last = (1 << this.storageBits) - 1;
    global.value = (global.value << 1) | bit(taken);
    if (target <= pc) iteration.value = taken ? Math.min(iteration.value + 1, last) : 0;
  }
}
