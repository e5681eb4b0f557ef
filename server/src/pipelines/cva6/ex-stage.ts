import { Unit } from '../../machine/sites';
import type { MemoryPort } from '../memory/port';
import { Fpu } from './fpu';
import { LoadStoreUnit } from './load-store-unit';
import { SerialDivider } from './serial-divider';
import type { Snapshot } from './snapshot';
import type { StoreBuffer } from './store-buffer';

/** The functional units. Each writes back when it is done, so results reach the scoreboard out of order. */
export class ExStage {
  readonly divider = new SerialDivider();
  readonly fpu = new Fpu();
  readonly lsu: LoadStoreUnit;
  /** The cycle after the latest multiply issued: a one-cycle result would meet its write-back. */
  portClaimedAt = 0;
  /** The CSR buffer holds one instruction, until the cycle in which that commits. */
  csrFreeAt = 0;
  /** From this cycle on, none of these holds up the ALU. */
  quietAt = 0;

  constructor(
    readonly stores: StoreBuffer,
    port: MemoryPort,
  ) {
    this.lsu = new LoadStoreUnit(stores, port);
  }

  /** Returns the write-back cycle. `value` is the instruction's from `RetiredBatch`. */
  execute(site: number, unit: Unit, bits: number, value: number, issue: number): number {
    switch (unit) {
      case Unit.Multiply:
        this.portClaimedAt = issue + 1;
        return issue + 2;
      case Unit.Divide:
        return this.divider.divide(issue, value);
      case Unit.Load:
        return this.lsu.load(site, issue, value);
      case Unit.Store:
        return this.lsu.store(site, issue, value);
      case Unit.Atomic:
        return this.lsu.atomic(site, issue, value);
      case Unit.Float:
        return this.fpu.execute(issue, bits);
      default:
        return issue + 1;
    }
  }

  /** Tells the units that hold an instruction beyond its write-back when it commits. */
  release(unit: Unit, value: number, writeBack: number, commit: number): void {
    if (unit === Unit.Store) this.stores.enter(value, writeBack, commit);
    else if (unit === Unit.Csr) this.csrFreeAt = commit;
    this.quietAt = Math.max(this.divider.freeAt, this.portClaimedAt + 1, this.csrFreeAt);
  }

  exchange(state: Snapshot): void {
    this.portClaimedAt = state.deadline(this.portClaimedAt);
    this.csrFreeAt = state.deadline(this.csrFreeAt);
    this.quietAt = state.deadline(this.quietAt);
    this.divider.freeAt = state.deadline(this.divider.freeAt);
    this.fpu.exchange(state);
    this.lsu.exchange(state);
    this.stores.exchange(state);
  }
}
