import { type Sites, Unit } from '../../machine/sites';
import { Cost } from '../ledger';
import type { MemorySystem } from '../memory/memory-system';
import { accessesMemory, loads } from '../units';
import type { Shape } from './shape';

const REGISTERS = 64;
/** More than there are stages before EX. */
const RECENT = 64;

/** Moves instructions through the stages, one at a time. The fields describe the latest. */
export class Timing {
  /** The cycles in which it entered the first fetch stage and EX. */
  fetch = 0;
  execute = 0;
  /** Its last cycle in EX, and its cycle in WB. */
  executed = 0;
  retired = 0;
  /** How long it waited in ID; if it did, for which register and for the instruction at which site. */
  operandCycles = 0;
  awaited = 0;
  producer = 0;
  /** By register: the site of its latest writer. */
  private readonly writer = new Int32Array(REGISTERS);
  /** By register: the first cycle in which a reader can be in EX. */
  private readonly readyAt = new Float64Array(REGISTERS);
  /** A ring of the cycles in which the latest instructions entered EX. */
  private readonly recent = new Float64Array(RECENT);
  private latest = 0;
  private fetchFreeAt = 1;

  constructor(
    private readonly shape: Shape,
    private readonly sites: Sites,
    private readonly memory: MemorySystem,
  ) {}

  /** When the next instruction is fetched. A stall in ID holds up every stage before it. */
  get nextFetch(): number {
    return Math.max(this.fetchFreeAt, this.enteredExecute(this.shape.frontStages - 1));
  }

  /** What its wait in ID counts as. */
  get operandCost(): Cost {
    return loads(this.sites.unit[this.producer]) ? Cost.LoadUse : Cost.Raw;
  }

  /** When an earlier instruction entered EX: 0 is the latest. */
  enteredExecute(age: number): number {
    return this.recent[(this.latest - age) & (RECENT - 1)];
  }

  /** `address` is that of a load or store. */
  advance(site: number, address: number): void {
    const { shape, sites } = this;
    const { data } = this.memory;
    const unit: Unit = sites.unit[site];
    const unhindered = this.fetchAndDecode(sites.pc[site]);
    const execute = Math.max(unhindered, this.operandsAt(site, unit));
    this.operandCycles = execute - unhindered;
    this.complete(execute, !data.perfect && accessesMemory(unit) ? data.access(address, !loads(unit)) : 0);
    const rd = sites.rd[site];
    if (rd === 0 || shape.operands === 'ideal') return;
    this.writer[rd] = site;
    if (shape.operands === 'registers') this.readyAt[rd] = this.retired + 1;
    else this.readyAt[rd] = loads(unit) ? this.retired : this.executed + 1;
  }

  /** An instruction that traps goes through the stages, but reads and writes nothing. */
  advanceTrapping(pc: number): void {
    this.complete(this.fetchAndDecode(pc), 0);
  }

  /** Starts fetch afresh, so that the next instruction retires `penalty` cycles late. */
  restart(penalty: number): void {
    this.fetchFreeAt = this.retired + penalty + 2 - this.shape.stages.length;
  }

  /** Carries on after instructions that were not moved through the stages, the last done in `cycle`. */
  resume(cycle: number): void {
    this.retired = cycle;
    this.restart(0);
  }

  /** Returns the first cycle in which the instruction could be in EX. */
  private fetchAndDecode(pc: number): number {
    const port = this.memory.fetch;
    this.fetch = this.nextFetch;
    const fetched = port.perfect ? this.fetch : this.fetch + port.access(pc, false);
    this.fetchFreeAt = fetched + 1;
    return Math.max(fetched + this.shape.frontStages, this.executed + 1);
  }

  /** `missed` is what its load or store loses. */
  private complete(execute: number, missed: number): void {
    const { memoryStage } = this.shape;
    this.latest = (this.latest + 1) & (RECENT - 1);
    this.recent[this.latest] = this.execute = execute;
    this.executed = memoryStage ? Math.max(execute, this.retired - 1) : execute + missed;
    this.retired = memoryStage ? this.executed + 2 + missed : this.executed + 1;
  }

  private operandsAt(site: number, unit: Unit): number {
    const { sites, readyAt } = this;
    let awaited = sites.rs1[site];
    if (readyAt[sites.rs2[site]] > readyAt[awaited]) awaited = sites.rs2[site];
    if (readyAt[sites.rs3[site]] > readyAt[awaited]) awaited = sites.rs3[site];
    this.awaited = awaited;
    this.producer = this.writer[awaited];
    return readyAt[awaited] + (unit === Unit.Branch && this.shape.branchesInDecode ? 1 : 0);
  }
}
