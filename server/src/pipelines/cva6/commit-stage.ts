import { Unit } from '../../machine/sites';
import { actsAtCommit } from './controller';
import type { Snapshot } from './snapshot';
import type { StoreBuffer } from './store-buffer';

/** From an atomic's request, which it makes as the oldest instruction, to memory's answer. */
const ATOMIC_CYCLES = 4;

/** Retires instructions in order, through one or two ports. */
export class CommitStage {
  /** Of the latest commit. */
  cycle = 0;
  private secondPortFree = false;

  constructor(
    private readonly ports: number,
    private readonly stores: StoreBuffer,
  ) {}

  /** Returns the commit cycle. */
  commit(unit: Unit, writeBack: number): number {
    if (unit !== Unit.Store && !actsAtCommit(unit)) return this.commitPlain(writeBack);
    let cycle = Math.max(writeBack, this.cycle) + 1;
    if (unit === Unit.Fence) cycle = Math.max(cycle, this.stores.drainedAt);
    if (unit === Unit.Atomic) cycle = this.stores.admitsAtomic(cycle) + ATOMIC_CYCLES;
    this.secondPortFree = this.ports > 1 && unit === Unit.Store;
    return (this.cycle = cycle);
  }

  /** The same for an instruction that only writes a register, which either port can commit. */
  commitPlain(writeBack: number): number {
    const second = this.secondPortFree && writeBack < this.cycle;
    this.secondPortFree = !second && this.ports > 1;
    if (!second) this.cycle = Math.max(writeBack, this.cycle) + 1;
    return this.cycle;
  }

  exchange(state: Snapshot): void {
    this.cycle = state.cycle(this.cycle);
    this.secondPortFree = state.flag(this.secondPortFree);
  }
}
