import { CSR_BY_NUMBER } from '../../isa/csrs';
import type { CachedInstruction } from '../code/cached-instruction';
import type { Hart } from '../hart';
import { FLOAT_REGISTERS, type Sites, Unit } from '../sites';
import { counterOf } from './csr-file';

/** Enough for a change to pass from one variable through others to a branch. */
const QUIET_ROUNDS = 4;
const MAX_LENGTH = 250_000;

/**
 * Compares the rounds of a loop, to tell whether it can ever end. Values that differ from round to round are
 * followed through registers, memory and CSRs. A loop in which none of them decides anything is endless,
 * whatever it counts or prints.
 */
export class Rounds {
  /** Registers by number, and CSRs and words of memory by name. */
  private readonly varying = new Set<number | string>();
  /** What each instruction took and gave, in the round before and in this one. */
  private before: string[] = [];
  private now: string[] = [];
  private operands = '';
  private quietRounds = 0;
  private answers = -1;

  constructor(
    private readonly hart: Hart,
    private readonly sites: Sites,
    /** Whether any store may end the loop, as one to a page table can. */
    private readonly storesDecide: boolean,
    /** Whether a store whose address moves may, by coming to something that matters. */
    private readonly addressesDecide: boolean,
  ) {}

  /** To be called before each instruction. */
  begin({ site }: CachedInstruction): void {
    this.operands = this.sourcesOf(site)
      .map((register) => this.valueOf(register))
      .join();
  }

  /** To be called once it has retired. False if the round is too long to follow. */
  end({ pc, site, decoded: { csr } }: CachedInstruction): boolean {
    const { hart, sites, varying, before, now } = this;
    const sources = this.sourcesOf(site);
    const [unit, rd] = [sites.unit[site], sites.rd[site]];
    const record = `${pc} ${this.operands} ${this.valueOf(rd)}`;
    const differs = before.length > 0 && record !== before[now.length];
    const steers = varying.has(sources[0]);
    let varies = differs || sources.some((register) => varying.has(register));
    let decides = varies && (unit === Unit.Branch || unit === Unit.TrapReturn);
    if (unit === Unit.Csr) {
      const { name } = CSR_BY_NUMBER.get(csr)!;
      varies ||= varying.has(name) || counterOf(csr) !== undefined || /^.ip$/.test(name);
      decides = steers && !name.endsWith('scratch');
      if (steers) varying.add(name);
    } else if (sites.width[site] > 0) {
      const words = [0, sites.width[site] - 1].map((byte) => `@${Math.floor((hart.outcome + byte) / 4)}`);
      // A narrow store leaves the rest of its word.
      if (unit !== Unit.Store || sites.width[site] < 4) varies ||= words.some((word) => varying.has(word));
      if (unit !== Unit.Load) for (const word of words) this.mark(word, varies);
      decides = unit !== Unit.Load && (this.storesDecide ? varies : steers && this.addressesDecide);
    }
    if (rd !== 0) this.mark(rd, varies);
    if (decides) this.quietRounds = -1;
    return now.push(record) < MAX_LENGTH;
  }

  /** Ends a round at the instruction at the pc, which has trapped. Tells whether the loop is endless. */
  turn(): boolean {
    const { hart, sites } = this;
    const { answers } = hart.environment;
    const mayEnd = answers !== this.answers || this.varying.has(sites.rs1[sites.find(hart.pc)]);
    this.quietRounds = mayEnd || this.before.length === 0 ? 0 : this.quietRounds + 1;
    [this.before, this.now, this.answers] = [this.now, [], answers];
    return this.quietRounds >= QUIET_ROUNDS;
  }

  private mark(place: number | string, varies: boolean): void {
    if (varies) this.varying.add(place);
    else this.varying.delete(place);
  }

  private sourcesOf(site: number): number[] {
    return [this.sites.rs1[site], this.sites.rs2[site], this.sites.rs3[site]];
  }

  private valueOf(register: number): bigint {
    return register < FLOAT_REGISTERS ? this.hart.getX(register) : this.hart.getF(register - FLOAT_REGISTERS);
  }
}
