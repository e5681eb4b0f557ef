import { Cost, type Ledger } from './ledger';

export interface Charge {
  readonly site: number;
  readonly cost: Cost;
  readonly cycles: number;
}

/**
 * Enters a run's cycles in the ledger, in order and each exactly once, so that the breakdown sums to the
 * total whatever overlaps. Where two reasons cover one cycle, the one given first gets it.
 */
export class Accounts {
  /** Every cycle up to and including this one is accounted for. */
  clock = 0;
  /** How many instructions have retired. */
  retired = 0;
  /** If set, it gets every charge, in the region or not. */
  journal: Charge[] | undefined = undefined;
  /** Whether the latest of them is in the region, and with it the cycles up to the next. */
  private counting: boolean | undefined = undefined;

  constructor(private readonly ledger: Ledger) {}

  /** Puts the cycles not yet accounted for, up to and including `last`, down to one cost. */
  spend(site: number, cost: Cost, last: number): void {
    if (last <= this.clock) return;
    if (this.counting ?? this.ledger.counts(-1)) this.ledger.charge(site, cost, last - this.clock);
    this.journal?.push({ site, cost, cycles: last - this.clock });
    this.clock = last;
  }

  /** As `spend`, for no more than `most` cycles. */
  spendAtMost(site: number, cost: Cost, last: number, most: number): void {
    this.spend(site, cost, Math.min(last, this.clock + most));
  }

  /** Moves past instructions that were entered in the ledger directly. */
  skip(instructions: number, cycles: number): void {
    this.retired += instructions;
    this.clock += cycles;
  }

  /** Counts an instruction. `slot` is the cycle that stands for its useful work, at the latest `commit`. */
  retire(site: number, slot: number, commit: number): void {
    const { ledger } = this;
    const counts = ledger.counts(this.retired++);
    // A region runs from commit to commit, even where older work holds one of them up.
    if (counts !== this.counting && this.counting !== undefined) this.spend(site, Cost.Busy, commit - 1);
    this.counting = counts;
    if (counts) ledger.executed[site]++;
    this.spend(site, Cost.Useful, slot);
  }
}
