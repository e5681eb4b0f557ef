import { type Sites, Unit } from '../../machine/sites';
import { Cost } from '../ledger';
import { accessesMemory } from '../units';
import type { ExStage } from './ex-stage';
import type { Scoreboard } from './scoreboard';

/** Why a decoded instruction cannot issue. */
export const enum Hazard {
  Load,
  Result,
  Destination,
  Scoreboard,
  Divider,
  CsrBuffer,
  WriteBackPort,
  Lsu,
  Fpu,
  PageWalk,
  CacheMiss,
}

export function costOf(hazard: Hazard): Cost {
  if (hazard === Hazard.Load) return Cost.LoadUse;
  if (hazard === Hazard.Result) return Cost.Raw;
  if (hazard === Hazard.Destination) return Cost.Waw;
  if (hazard === Hazard.PageWalk) return Cost.Tlb;
  return hazard === Hazard.CacheMiss ? Cost.DCache : Cost.Busy;
}

/** A stretch of a stall. It starts where the one before ends. */
export class Wait {
  hazard = Hazard.Result;
  /** The first cycle after it. */
  until = 0;
  register = 0;
  /** The site of the writer of `register`, or of the access that missed. */
  other = 0;
}

/** Issues one instruction a cycle, in order, once its operands, its destination and its unit are free. */
export class IssueStage {
  /** Of the latest issue. */
  cycle = 0;
  /** What held the latest instruction up: the first `waitCount` of these, which are reused. */
  readonly waits: Wait[] = [];
  waitCount = 0;

  constructor(
    private readonly sites: Sites,
    private readonly scoreboard: Scoreboard,
    private readonly ex: ExStage,
  ) {}

  /** Returns the issue cycle of an instruction that was decoded in `decode`. */
  issue(site: number, unit: Unit, decode: number): number {
    const { sites, scoreboard } = this;
    const cycle = (this.cycle = decode + 1);
    this.waitCount = 0;
    // The commonest case, told at one glance for speed: a one-cycle instruction with nothing in its way.
    const free =
      (unit === Unit.Alu || unit === Unit.Branch) &&
      scoreboard.readableAt[sites.rs1[site]] <= cycle &&
      scoreboard.readableAt[sites.rs2[site]] <= cycle &&
      scoreboard.committedAt[sites.rd[site]] <= cycle &&
      scoreboard.freeAt <= cycle &&
      this.ex.quietAt <= cycle;
    return free ? cycle : this.awaitAll(site, unit);
  }

  /** An instruction that carries a trap needs only its scoreboard entry. */
  issueTrap(decode: number): number {
    this.cycle = decode + 1;
    this.waitCount = 0;
    this.wait(this.scoreboard.freeAt, Hazard.Scoreboard, 0);
    return this.cycle;
  }

  private awaitAll(site: number, unit: Unit): number {
    const { sites, scoreboard } = this;
    this.awaitOperand(sites.rs1[site]);
    // The decoder takes the low bits of a CSR's number for a second source register.
    this.awaitOperand(unit === Unit.Csr ? (sites.bits[site] >> 20) & 31 : sites.rs2[site]);
    if (unit === Unit.Float) this.awaitOperand(sites.rs3[site]);
    // With no renaming, a register has one writer in flight at most.
    const rd = sites.rd[site];
    this.wait(scoreboard.committedAt[rd], Hazard.Destination, rd);
    this.wait(scoreboard.freeAt, Hazard.Scoreboard, 0);
    this.awaitUnit(unit);
    return this.cycle;
  }

  private awaitOperand(register: number): void {
    const readable = this.scoreboard.readableAt[register];
    if (readable <= this.cycle) return;
    const loaded = this.sites.unit[this.scoreboard.writer[register]] === Unit.Load;
    this.wait(readable, loaded ? Hazard.Load : Hazard.Result, register);
  }

  private awaitUnit(unit: Unit): void {
    const { ex } = this;
    if (accessesMemory(unit)) {
      this.wait(ex.lsu.readyFrom(this.cycle), Hazard.Lsu, 0);
    } else if (unit === Unit.Float) {
      this.wait(ex.fpu.freeAt, Hazard.Fpu, 0);
    } else {
      // All the rest share one write-back port.
      this.wait(ex.divider.freeAt, Hazard.Divider, 0);
      this.wait(ex.csrFreeAt, Hazard.CsrBuffer, 0);
      if (this.cycle === ex.portClaimedAt && unit !== Unit.Multiply && unit !== Unit.Divide) {
        this.wait(this.cycle + 1, Hazard.WriteBackPort, 0);
      }
    }
  }

  private wait(until: number, hazard: Hazard, register: number): void {
    if (until > this.cycle) this.stall(until, hazard, register);
  }

  /** The cycles in which memory is being waited for are put down to memory. */
  private stall(until: number, hazard: Hazard, register: number): void {
    const { delay } = this.ex.lsu;
    const writer = this.scoreboard.writer[register];
    if (this.cycle < delay.end) {
      this.note(Math.min(until, delay.start), hazard, register, writer);
      this.note(Math.min(until, delay.walkEnd), Hazard.PageWalk, 0, delay.site);
      this.note(Math.min(until, delay.end), Hazard.CacheMiss, 0, delay.site);
    }
    this.note(until, hazard, register, writer);
  }

  private note(until: number, hazard: Hazard, register: number, other: number): void {
    if (until <= this.cycle) return;
    const wait = (this.waits[this.waitCount++] ??= new Wait());
    wait.hazard = hazard;
    wait.until = this.cycle = until;
    wait.register = register;
    wait.other = other;
  }
}
