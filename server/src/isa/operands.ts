export type Xlen = 32 | 64;

/** Where a decoded instruction keeps an operand's value. */
export type Slot = 'rd' | 'rs1' | 'rs2' | 'rs3' | 'imm' | 'csr' | 'rm' | 'pred' | 'succ';

/** One operand: how it is written, and where its bits lie. Its value is always a number. */
export interface Operand {
  readonly slot: Slot;
  /**
   * - `x`, `f`: a register's number
   * - `immediate`: as written, so 20 unsigned bits for `lui`
   * - `target`: the distance in bytes from the instruction
   * - `csr`: a CSR's number; `rounding`: an index into ROUNDING_MODES; `fence`: i, o, r, w as bits 3 to 0
   */
  readonly kind: 'x' | 'f' | 'immediate' | 'target' | 'csr' | 'rounding' | 'fence';
  /** A base register, written in parentheses straight after its offset, if the instruction has one. */
  readonly base?: boolean;
  /** The value if it is left out, where it may be. */
  readonly default?: number;
  /** `max` is for RV64: see `operandRange`. Values are multiples of `step`. */
  readonly min: number;
  readonly max: number;
  readonly step: number;
  /** Values whose encoding is reserved or means another instruction. */
  readonly excludes?: readonly number[];
  /** A shift amount or bit number. */
  readonly belowXlen?: boolean;
  /** Negative values are written as unsigned ones of this many bits. */
  readonly writtenBits?: number;
  readonly pieces: readonly Piece[];
  /** The same bits, in the form that is quickest to move. */
  readonly runs: readonly Run[];
  /** What is added to the stored bits, such as 8 for the registers of compressed instructions. */
  readonly bias: number;
}

/** Adjacent bits of an instruction, from `high` to `low`, and the bits of the operand that they hold. */
interface Piece {
  readonly high: number;
  readonly low: number;
  /** In the manual's notation, such as "12|10:5". */
  readonly notation: string;
}

/** Bits that are adjacent both in the instruction and in the operand, by their lowest bit in each. */
interface Run {
  readonly inInstruction: number;
  readonly inOperand: number;
  readonly mask: number;
}

export const ROUNDING_MODES = ['rne', 'rtz', 'rdn', 'rup', 'rmm', undefined, undefined, 'dyn'] as const;

/** The instruction bits for a value. Bits that do not fit are dropped: ask `operandProblem` first. */
export function encodeOperand({ runs, bias }: Operand, value: number): number {
  let bits = 0;
  for (const run of runs) bits |= (((value - bias) >> run.inOperand) & run.mask) << run.inInstruction;
  return bits;
}

export function decodeOperand({ runs, bias, min, max, writtenBits }: Operand, bits: number): number {
  let value = 0;
  for (const run of runs) value |= ((bits >> run.inInstruction) & run.mask) << run.inOperand;
  if (min < 0 && value > max) value += 2 * min;
  return writtenBits ? value & (2 ** writtenBits - 1) : value + bias;
}

/** The instruction bits that an operand occupies. */
export function operandMask(operand: Operand): number {
  return encodeOperand(operand, operand.bias - 1);
}

export function operandRange({ min, max, belowXlen }: Operand, xlen: Xlen): [min: number, max: number] {
  return [min, belowXlen ? xlen - 1 : max];
}

export function operandFits(operand: Operand, value: number, xlen: Xlen): boolean {
  const { min, max, step, writtenBits, belowXlen, excludes } = operand;
  if (excludes?.includes(value) || value % step !== 0) return false;
  if (writtenBits) return decodeOperand(operand, encodeOperand(operand, value)) === value;
  return value >= min && value <= (belowXlen ? xlen - 1 : max);
}

/** Why a value does not fit, to follow the operand as written: "must be between -2048 and 2047". */
export function operandProblem(operand: Operand, value: number, xlen: Xlen): string | undefined {
  if (operandFits(operand, value, xlen)) return undefined;
  const { kind, step, writtenBits } = operand;
  const show = (number: number): string => (kind === 'x' || kind === 'f' ? kind : '') + number;
  const [min, max] = operandRange(operand, xlen);
  if (operand.excludes?.includes(value)) return `must not be ${show(value)}`;
  if (writtenBits) {
    const top = 2 ** writtenBits;
    return `must be between 1 and ${max} or between 0x${(top + min).toString(16)} and 0x${(top - 1).toString(16)}`;
  }
  if (min === max) return `must be ${show(min)}`;
  if (value < min || value > max) return `must be between ${show(min)} and ${show(max)}`;
  return `must be a multiple of ${step}`;
}

type Options = Partial<Pick<Operand, 'default' | 'excludes' | 'belowXlen' | 'writtenBits' | 'bias'>> & {
  signed?: boolean;
};

/** `layout` maps the top instruction bit of each piece to the operand's bits, as the manual draws them. */
function operand(
  slot: Slot,
  kind: Operand['kind'],
  layout: Record<number, string>,
  options: Options = {},
): Operand {
  const { signed = false, bias = 0, excludes, belowXlen, writtenBits } = options;
  const runs: Run[] = [];
  const pieces = Object.entries(layout).map(([top, notation]) => {
    let inInstruction = Number(top) + 1;
    for (const range of notation.split('|')) {
      const [from, to = from] = range.split(':').map(Number);
      inInstruction -= from - to + 1;
      runs.push({ inInstruction, inOperand: to, mask: (2 << (from - to)) - 1 });
    }
    return { high: Number(top), low: inInstruction, notation };
  });
  const held = runs.reduce((bits, { inOperand, mask }) => bits | (mask << inOperand), 0);
  const step = held & -held || 1;
  const span = held + step;
  const min = signed ? -span >> 1 : bias;
  const max = min + span - step;
  // Every field is present, so that all operands have one shape and the code that reads them stays fast.
  const quirks = { base: undefined, default: options.default, excludes, belowXlen, writtenBits };
  return { slot, kind, pieces, runs, bias, step, min, max, ...quirks };
}

const signed = { signed: true };
const nonzero = { excludes: [0] };
const popular = { bias: 8 };
const immediate = (layout: Record<number, string>, options?: Options): Operand =>
  operand('imm', 'immediate', layout, options);

/** By the names that the instruction tables use. Those of compressed instructions start with `c`. */
export const OPERANDS: Readonly<Record<string, Operand>> = {
  rd: operand('rd', 'x', { 11: '4:0' }),
  rs1: operand('rs1', 'x', { 19: '4:0' }),
  rs2: operand('rs2', 'x', { 24: '4:0' }),
  fd: operand('rd', 'f', { 11: '4:0' }),
  fs1: operand('rs1', 'f', { 19: '4:0' }),
  fs2: operand('rs2', 'f', { 24: '4:0' }),
  fs3: operand('rs3', 'f', { 31: '4:0' }),
  rm: operand('rm', 'rounding', { 14: '2:0' }, { default: 7, excludes: [5, 6] }),
  immI: immediate({ 31: '11:0' }, signed),
  immS: immediate({ 31: '11:5', 11: '4:0' }, signed),
  immU: immediate({ 31: '19:0' }),
  immB: operand('imm', 'target', { 31: '12|10:5', 11: '4:1|11' }, signed),
  immJ: operand('imm', 'target', { 31: '20|10:1|11|19:12' }, signed),
  shamt: immediate({ 25: '5:0' }, { belowXlen: true }),
  shamtW: immediate({ 24: '4:0' }),
  uimm: immediate({ 19: '4:0' }),
  csr: operand('csr', 'csr', { 31: '11:0' }),
  pred: operand('pred', 'fence', { 27: '3:0' }, { default: 15 }),
  succ: operand('succ', 'fence', { 23: '3:0' }, { default: 15 }),
  vaddr: operand('rs1', 'x', { 19: '4:0' }, { default: 0 }),
  asid: operand('rs2', 'x', { 24: '4:0' }, { default: 0 }),

  cRdNonzero: operand('rd', 'x', { 11: '4:0' }, nonzero),
  cRdNotSp: operand('rd', 'x', { 11: '4:0' }, { excludes: [2] }),
  cRdSp: operand('rd', 'x', {}, { bias: 2 }),
  cSp: operand('rs1', 'x', {}, { bias: 2 }),
  cRs1: operand('rs1', 'x', { 11: '4:0' }, nonzero),
  cRs2: operand('rs2', 'x', { 6: '4:0' }),
  cRs2Nonzero: operand('rs2', 'x', { 6: '4:0' }, nonzero),
  cFs2: operand('rs2', 'f', { 6: '4:0' }),
  cRdLow: operand('rd', 'x', { 4: '2:0' }, popular),
  cFdLow: operand('rd', 'f', { 4: '2:0' }, popular),
  cRs2Low: operand('rs2', 'x', { 4: '2:0' }, popular),
  cFs2Low: operand('rs2', 'f', { 4: '2:0' }, popular),
  cRdHigh: operand('rd', 'x', { 9: '2:0' }, popular),
  cRs1High: operand('rs1', 'x', { 9: '2:0' }, popular),
  cImm: immediate({ 12: '5', 6: '4:0' }, signed),
  cShamt: immediate({ 12: '5', 6: '4:0' }, { belowXlen: true }),
  cUpper: immediate({ 12: '5', 6: '4:0' }, { ...signed, ...nonzero, writtenBits: 20 }),
  cFrame: immediate({ 12: '9', 6: '4|6|8:7|5' }, { ...signed, ...nonzero }),
  cLocal: immediate({ 12: '5:4|9:6|2|3' }, nonzero),
  cWord: immediate({ 12: '5:3', 6: '2|6' }),
  cDouble: immediate({ 12: '5:3', 6: '7:6' }),
  cLoadWordSp: immediate({ 12: '5', 6: '4:2|7:6' }),
  cLoadDoubleSp: immediate({ 12: '5', 6: '4:3|8:6' }),
  cStoreWordSp: immediate({ 12: '5:2|7:6' }),
  cStoreDoubleSp: immediate({ 12: '5:3|8:6' }),
  cBranch: operand('imm', 'target', { 12: '8|4:3', 6: '7:6|2:1|5' }, signed),
  cJump: operand('imm', 'target', { 12: '11|4|9:8|10|6|7|3:1|5' }, signed),
};
