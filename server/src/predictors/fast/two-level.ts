// A fast path, for a predictor that has declared no more than counters wired to the address and a local history.
import { bit } from '../../base/bit';
import { type Counters, stepped } from '../parts/counters';
import { Driver } from '../parts/driver';
import type { LocalHistories } from '../parts/histories';
import type { Indexing } from '../parts/indexing';
import { PrivateRam } from '../parts/private-ram';
import type { Ram } from '../parts/ram';
import { WatchedRam } from '../parts/watched-ram';
import type { WriteLog } from '../watch';

/** Works on the parts' arrays directly, for a branch that trains at once. All else goes through the rule. */
export class TwoLevel extends Driver {
  private readonly histories = new Direct(this.bht.ram);
  private readonly counters = new Direct(this.pht.ram);

  constructor(
    plain: Driver,
    private readonly pht: Counters,
    private readonly bht: LocalHistories,
  ) {
    super(plain.assembly);
  }

  override update(pc: number, taken: boolean, target: number, log?: WriteLog): boolean {
    if (log) return super.update(pc, taken, target, log);
    const { histories, counters } = this;
    const { bits } = this.pht;
    const row = histories.open(pc, 0);
    const history = histories.values[row];
    const index = counters.open(pc, history);
    const counter = counters.values[index];
    counters.values[index] = stepped(counter, bit(taken), bits);
    histories.values[row] = ((history << 1) | bit(taken)) & this.bht.mask;
    return counter >> (bits - 1) === 1;
  }
}

class Direct {
  readonly values = this.ram.values;
  private readonly indexing = this.ram.index as Indexing;
  private readonly copies = this.ram instanceof PrivateRam ? this.ram : undefined;
  private readonly writers = this.ram instanceof WatchedRam ? this.ram.writers : undefined;

  constructor(private readonly ram: Ram) {}

  /** The index of the branch's entry, which the caller is about to write. */
  open(pc: number, history: number): number {
    const index = this.indexing.at(pc, history);
    this.copies?.noteUpdate(index, pc);
    this.writers?.note(index, pc);
    return index;
  }
}
