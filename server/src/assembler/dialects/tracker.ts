import { hex } from '../../base/numbers';
import { CSR_BY_NAME } from '../../isa/csrs';
import { type Instruction, Unit } from '../../isa/instruction';
import { A0, A7, RA } from '../../isa/registers';
import type { Site } from '../source/line';
import type { Clue, Evidence } from './evidence';

/** An `ecall`, with the constants that reach it. */
export interface Call {
  readonly site: Site;
  readonly a0?: number;
  readonly a7?: number;
  /** Whether a7 was set since the last jump or call, and so for this one. */
  readonly setsA7: boolean;
}

const MOST_CALLS = 10_000;
const TRAP_VECTORS = ['mtvec', 'stvec'].map((name) => CSR_BY_NAME.get(name)!.number);
const PRINT_STRING = 4;
const RIPES_DATA = { start: 0x10000000, end: 0x10008000 };
/** Signed, as `lui` makes them. */
const TELLING_ADDRESSES: readonly { start: number; end: number; clues: readonly Clue[] }[] = [
  { start: 0, end: 0x10000, clues: ['low address', 'not rars'] },
  { ...RIPES_DATA, clues: ['ripes habit'] },
  // RARS's data and heap, and its devices.
  { start: 0x10010000, end: 0x10080000, clues: ['not ripes'] },
  { start: 0xffff0000 | 0, end: 0xffff0100 | 0, clues: ['not ripes'] },
  { start: 0xffffc000 | 0, end: 0xffffc200 | 0, clues: ['qtrvsim device'] },
];

/** Follows constants through the instructions in the order of the text, to see what the program calls. */
export class Tracker {
  readonly calls: Call[] = [];
  /** Whether control can pass from the latest instruction to the next. */
  fallsThrough = false;
  everSetsA7 = false;
  /** Whether it has any jump that may be a return. */
  hasReturn = false;
  /** Whether the first jump of all is a return. */
  startsWithSubroutine?: boolean;
  private readonly constants = new Array<number | undefined>(32).fill(undefined).fill(0, 0, 1);
  private setsA7 = false;

  constructor(private readonly evidence: Evidence) {}

  /** `values` are in the order of the row's operands, and NaN where they depend on an address. */
  see(row: Instruction, values: readonly number[], site: Site): void {
    const { mnemonic, operands, unit } = row;
    this.fallsThrough = true;
    if (mnemonic === 'ecall') this.call(site);
    else if (mnemonic === 'ebreak') this.evidence.note('ebreak', 'uses ebreak', site);
    else if (mnemonic === 'uret') this.evidence.note('rars', 'uses uret', site);
    else if (mnemonic === 'jal' || mnemonic === 'jalr') this.jump(values[0], values.at(2), site);
    else if (unit === Unit.Load || unit === Unit.Store) this.access(values[2], values[1], site);
    else if (unit === Unit.Csr && TRAP_VECTORS.includes(values[1])) {
      this.evidence.note('trap handler', 'installs a trap handler', site);
    }
    if (row.extension === 'f' || row.extension === 'd') {
      this.evidence.note('float', 'uses floating point', site);
      this.evidence.note('not ripes', 'uses floating point', site);
    }
    if (operands[0]?.slot === 'rd' && operands[0].kind === 'x' && values[0] !== 0) {
      const result = this.result(mnemonic, values);
      this.constants[values[0]] = Number.isNaN(result) ? undefined : result;
      if (values[0] === A7) this.everSetsA7 = this.setsA7 = true;
    }
  }

  private result(mnemonic: string, values: readonly number[]): number {
    if (mnemonic === 'lui') return Number.isNaN(values[1]) ? NaN : values[1] << 12;
    if (mnemonic === 'addi' || mnemonic === 'addiw') return this.known(values[1]) + values[2];
    if (mnemonic === 'add') return this.known(values[1]) + this.known(values[2]);
    return (mnemonic === 'ori' || mnemonic === 'xori') && values[1] === 0 ? values[2] : NaN;
  }

  private known(register: number): number {
    return this.constants[register] ?? NaN;
  }

  private call(site: Site): void {
    const { constants, setsA7 } = this;
    if (constants[A7] === PRINT_STRING) this.access(A0, 0, site);
    if (this.calls.length < MOST_CALLS)
      this.calls.push({ site, a0: constants[A0], a7: constants[A7], setsA7 });
    this.setsA7 = false;
  }

  /** `base` is absent for `jal`. */
  private jump(link: number, base: number | undefined, site: Site): void {
    const returnsHere = link !== 0;
    if (this.constants[A0] === RIPES_DATA.start) this.access(A0, 0, site);
    this.hasReturn ||= base !== undefined && !returnsHere;
    this.startsWithSubroutine ??= base === RA && !returnsHere && this.calls.length === 0;
    this.fallsThrough = returnsHere;
    for (let register = 1; register < 32; register++) this.constants[register] = undefined;
    this.setsA7 = false;
  }

  private access(base: number, offset: number, site: Site): void {
    const address = this.known(base) + offset;
    if (Number.isNaN(address)) return;
    for (const { start, end, clues } of TELLING_ADDRESSES) {
      if (address < start || address >= end) continue;
      for (const clue of clues) this.evidence.note(clue, `uses address ${hex(address >>> 0)}`, site);
    }
  }
}
