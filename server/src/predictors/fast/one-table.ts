// A fast path, for a predictor that has declared no more than counters wired to the address and global history.
import type { Counters } from '../parts/counters';
import { Driver } from '../parts/driver';
import type { HistoryRegister } from '../parts/histories';
import type { Indexing } from '../parts/indexing';
import { ALL_SLOTS } from '../parts/part';
import { PrivateRam } from '../parts/private-ram';
import { WatchedRam } from '../parts/watched-ram';
import type { Diagnosis } from '../predictor';

/** Works on the parts' arrays directly. Explanations still go through the rule. */
export class OneTable extends Driver {
  readonly copies = this.pht.ram instanceof PrivateRam ? this.pht.ram : undefined;
  readonly writers = this.pht.ram instanceof WatchedRam ? this.pht.ram.writers : undefined;
  readonly values = this.pht.ram.values;
  private readonly pcs = new Float64Array(ALL_SLOTS);
  private readonly indices = new Int32Array(ALL_SLOTS);

  constructor(
    plain: Driver,
    readonly pht: Counters,
    readonly indexing: Indexing,
    readonly ghr: HistoryRegister,
  ) {
    super(plain.assembly);
  }

  override lookup(slot: number, pc: number, target: number): boolean {
    const index = (this.indices[slot] = this.indexing.at(pc, this.ghr.value));
    this.pcs[slot] = pc;
    this.copies?.bringIn(index, pc);
    return this.pht.answer(this.values[index], target < pc);
  }

  override train(slot: number, taken: boolean): void {
    const index = this.indices[slot];
    this.copies?.noteUpdate(index, this.pcs[slot]);
    this.writers?.note(index, this.pcs[slot]);
    this.values[index] = this.pht.trained(this.values[index], taken);
  }

  override shift(pc: number, taken: boolean): void {
    this.ghr.shift(pc, taken);
  }

  override diagnose(pc: number, _target: number, diagnosis: Diagnosis): void {
    const index = this.indexing.at(pc, this.ghr.value);
    this.copies?.bringIn(index, pc);
    this.copies?.report(index, this.copies.updates[index], this.copies.previous[index], diagnosis);
  }
}
