import { grown } from '../base/arrays';

export { Kind, KIND_NAMES, Unit } from '../isa/instruction';

export const enum SiteFlag {
  /** The target comes from a register, so decode cannot know it. */
  Indirect = 1,
  Push = 2,
  Pop = 4,
  /** In the stub of a supplied C function: simulated, but not reported as a branch. */
  Library = 8,
}

/** In the register columns x1 to x31 are 1 to 31, f0 to f31 are 32 to 63, and 0 is x0 or no register. */
export const FLOAT_REGISTERS = 32;

const BYTE_COLUMNS = ['length', 'unit', 'kind', 'flags', 'rd', 'rs1', 'rs2', 'rs3', 'width'] as const;

/** One instruction, in the terms of the columns of `Sites`. */
export type SiteRow = Record<(typeof BYTE_COLUMNS)[number] | 'bits' | 'target', number>;

/**
 * One row for each address that a run has decoded, in typed columns. A row's number, its site, is small and
 * never changes, so models keep per-instruction figures in arrays and the hot path needs no hashing.
 * A row is rewritten, between batches only, if the code at its address changes. Columns are replaced as
 * they grow: read them afresh for each batch.
 */
export class Sites {
  count = 0;
  pc = new Float64Array(0);
  /** The encoding as fetched: 16 bits if compressed. */
  bits = new Int32Array(0);
  /** In bytes. */
  length = new Uint8Array(0);
  unit = new Uint8Array(0);
  kind = new Uint8Array(0);
  flags = new Uint8Array(0);
  rd = new Uint8Array(0);
  rs1 = new Uint8Array(0);
  rs2 = new Uint8Array(0);
  rs3 = new Uint8Array(0);
  /** Bytes that a load, store or atomic accesses. */
  width = new Uint8Array(0);
  /** Of a conditional branch or `jal`. */
  target = new Float64Array(0);
  private readonly byPc = new Map<number, number>();

  /** The site of an address, or -1 if it has none. */
  find(pc: number): number {
    return this.byPc.get(pc) ?? -1;
  }

  /** The site of an address, with a blank row if it is new. */
  intern(pc: number): number {
    const known = this.find(pc);
    if (known >= 0) return known;
    const site = this.count++;
    if (site === this.pc.length) this.grow(Math.max(this.count, 64));
    this.pc[site] = pc;
    this.byPc.set(pc, site);
    return site;
  }

  /** Fills in a site's row. */
  write(site: number, row: SiteRow): void {
    this.length[site] = row.length;
    this.unit[site] = row.unit;
    this.kind[site] = row.kind;
    this.flags[site] = row.flags;
    this.rd[site] = row.rd;
    this.rs1[site] = row.rs1;
    this.rs2[site] = row.rs2;
    this.rs3[site] = row.rs3;
    this.width[site] = row.width;
    this.bits[site] = row.bits;
    this.target[site] = row.target;
  }

  private grow(rows: number): void {
    this.pc = grown(this.pc, rows);
    this.target = grown(this.target, rows);
    this.bits = grown(this.bits, rows);
    for (const column of BYTE_COLUMNS) this[column] = grown(this[column], rows);
  }
}
