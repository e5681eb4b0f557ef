import { type Operand, operandMask, OPERANDS, type Slot, type Xlen } from './operands';

/** One row of the instruction table. */
export interface Instruction {
  readonly mnemonic: string;
  /** The mnemonic without an `.aq`, `.rl` or `.aqrl`. */
  readonly operation: string;
  /** An encoding is this instruction if `(bits & mask) === match` and its operands fit. Both are int32. */
  readonly match: number;
  readonly mask: number;
  /** In bytes. */
  readonly length: 2 | 4;
  /** In the order in which they are written. */
  readonly operands: readonly Operand[];
  /** Lower case, as in an ISA string. The compressed floating-point accesses are `zcf` and `zcd`. */
  readonly extension: Extension;
  /** Absent if both widths have it. */
  readonly xlen?: Xlen;
  readonly unit: Unit;
  /** Bytes that a load, store or atomic accesses, else 0. */
  readonly width: number;
  /** One line, which calls the operands by their slots: rd, rs1, rs2, rs3, imm, csr. */
  readonly meaning: string;
  /** Of a compressed row: its 32-bit row, and for each operand of that a slot of this row or a constant. */
  readonly expansion?: { readonly row: Instruction; readonly sources: readonly (Slot | number)[] };
}

export type Extension =
  | 'i'
  | 'm'
  | 'a'
  | 'f'
  | 'd'
  | 'c'
  | 'zcf'
  | 'zcd'
  | 'zicsr'
  | 'zifencei'
  | 'zba'
  | 'zbb'
  | 'zbs'
  | 'zicond'
  | 'privileged';

/** The functional unit that an instruction needs. */
export const enum Unit {
  /** Also an `ecall` that the environment serves. */
  Alu,
  Branch,
  Multiply,
  Divide,
  Load,
  Store,
  Atomic,
  Float,
  Csr,
  /** `fence`, `fence.i` and `sfence.vma`. */
  Fence,
  /** `mret` and `sret`. */
  TrapReturn,
}

/** The kinds of control transfer, by the ISA manual's hints for x1 and x5. */
export const enum Kind {
  None,
  Conditional,
  /** `jal` that does not link. */
  Jump,
  /** `jal` or `jalr` that pushes and does not pop. */
  Call,
  /** `jalr` that pops. */
  Return,
  /** Any other `jalr`. */
  Indirect,
}

export const KIND_NAMES = ['none', 'conditional', 'jump', 'call', 'return', 'indirect'] as const;

interface Details {
  readonly xlen?: Xlen;
  readonly width?: number;
  /** Bits that are written as zero and may be anything when read. */
  readonly ignored?: number;
}

/** The syntax names entries of OPERANDS, as in "rd, immI(rs1)". Every other bit is fixed by `match`. */
export type Row = readonly [
  mnemonic: string,
  match: number,
  syntax: string,
  meaning: string,
  details?: Details,
];

export const RV32: Details = { xlen: 32 };
export const RV64: Details = { xlen: 64 };

export function rows(extension: Extension, unit: Unit, list: readonly Row[]): Instruction[] {
  return list.map(([mnemonic, match, syntax, meaning, { xlen, width = 0, ignored = 0 } = {}]) => {
    const operands = (syntax.match(/\(?\w+/g) ?? []).map((name) =>
      name.startsWith('(') ? { ...OPERANDS[name.slice(1)], base: true } : OPERANDS[name],
    );
    const length = (match & 3) === 3 ? 4 : 2;
    const free = operands.reduce((bits, operand) => bits | operandMask(operand), ignored);
    const mask = ~free & (length === 2 ? 0xffff : -1);
    const operation = mnemonic.replace(/\.(aq|rl|aqrl)$/, '');
    return {
      mnemonic,
      operation,
      match: match | 0,
      mask,
      length,
      operands,
      extension,
      xlen,
      unit,
      width,
      meaning,
    };
  });
}
