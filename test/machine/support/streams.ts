import { disassemble } from '../../../server/src/isa/disassemble';
import { encode } from '../../../server/src/isa/encode';
import { type Instruction, Unit } from '../../../server/src/isa/instruction';
import { type Operand, operandFits, operandRange, type Xlen } from '../../../server/src/isa/operands';
import { instructionsFor } from '../../../server/src/isa/table';
import { Values } from './values';

export interface StreamOptions {
  seed: number;
  xlen: Xlen;
  /** Each becomes one case, with random operands. */
  rows: readonly Instruction[];
  /** How often all the cases run, each time on other values. */
  trips: number;
  /** Whether each case gets fresh values and its own flags, rather than what the cases before it left. */
  isolated: boolean;
}

/** All that a user program can run without ending or depending on time. */
export function streamRows(xlen: Xlen) {
  return instructionsFor(xlen).filter(
    ({ extension, mnemonic }) => extension !== 'privileged' && !/ecall|ebreak|^lr\./.test(mnemonic),
  );
}

/** sp and s0 point to scratch memory; t4 is free for set-up; t5 reads the values; t6 writes the log. */
const [SP, S0, T4] = [2, 8, 29];
const FREE = [0, 1, 5, 6, 7, 9, 10, 11, 12, 13, 14, 15, 16, 21, 28];
const POOL = 32;
const SCRATCH = 8192;
/** A result and the flags. */
const RECORD_BYTES = 16;

/** A Linux program that prints a record for each case in each trip, then its scratch memory. */
export function randomStream(options: StreamOptions) {
  const { seed, xlen, rows, trips } = options;
  const values = new Values(seed);
  const cases = rows.map((row) => randomCase(row, values, options));
  const logBytes = RECORD_BYTES * trips * cases.length;
  const words = (count: number, make: (i: number) => bigint) =>
    Array.from({ length: count }, (_, i) => `.dword 0x${make(i).toString(16)}`).join('\n');
  const source = `
    .globl _start
    _start: la sp, scratch + ${SCRATCH / 2}
      mv s0, sp
      la t5, values
      la t6, log
      li s11, ${trips}
    trip:
      ${cases.map(({ lines }) => lines.join('\n')).join('\n')}
      addi t5, t5, 24
      addi s11, s11, -1
      beqz s11, 1f
      j trip
    1: li a0, 1
      la a1, scratch
      li a2, ${SCRATCH + logBytes}
      li a7, 64
      ecall
      li a0, 0
      li a7, 93
      ecall
    .data
    .balign 8
    values: ${words(3 * (trips + POOL), (i) => (i % 3 === 0 ? values.integer() : values.float(i % 3 === 2)))}
    scratch: ${words(SCRATCH / 8, () => values.integer())}
    log: .zero ${logBytes}
  `;
  /** Says where two outputs first differ. */
  const difference = (actual: Uint8Array, expected: Uint8Array) => {
    if (actual.length !== SCRATCH + logBytes) return `${actual.length} bytes were printed`;
    const at = actual.findIndex((byte, i) => i >= SCRATCH && byte !== expected[i]);
    if (at < 0) return Buffer.compare(actual, expected) === 0 ? undefined : 'the scratch memory differs';
    const record = Math.floor((at - SCRATCH) / RECORD_BYTES);
    const start = SCRATCH + record * RECORD_BYTES;
    const show = (bytes: Uint8Array) =>
      Buffer.from(bytes.subarray(start, start + 9))
        .reverse()
        .toString('hex');
    const trip = Math.floor(record / cases.length);
    return `${cases[record % cases.length].text} in trip ${trip}: ${show(actual)}, not ${show(expected)}`;
  };
  return { source, march: `rv${xlen}g`, difference };
}

function randomCase(row: Instruction, values: Values, { xlen, isolated }: StreamOptions) {
  const [load, store] = xlen === 32 ? ['lw', 'sw'] : ['ld', 'sd'];
  const operands = row.operands.map((operand) => randomOperand(row, operand, values, xlen));
  const bits = encode(row, operands);
  const text = disassemble(bits, 0, xlen);
  const full = row.expansion?.row ?? row;
  const isDouble = row.mnemonic.endsWith('.d') || (/\.d\./.test(row.mnemonic) && row.mnemonic !== 'fcvt.d.s');
  const lines: string[] = [];

  row.operands.forEach(({ kind, slot }, i) => {
    const isSource = slot !== 'rd' || row.length === 2;
    if (!isSource || (!isolated && values.below(2))) return;
    const offset = 24 * values.below(POOL);
    if (kind === 'x' && FREE.includes(operands[i])) lines.push(`${load} x${operands[i]}, ${offset}(t5)`);
    if (kind === 'f') lines.push(`fld f${operands[i]}, ${offset + (isDouble ? 16 : 8)}(t5)`);
  });
  if (row.operands.some(({ kind }) => kind === 'rounding') && values.below(isolated ? 1 : 8) === 0) {
    lines.push(`fsrmi ${values.below(2) && values.below(5)}`);
  }
  if (row.mnemonic.startsWith('sc.') && values.below(4)) lines.push(`lr.${row.mnemonic[3]} t4, (s0)`);
  if (full.mnemonic === 'jalr') lines.push('la t4, 1f');
  lines.push(`${row.length === 2 ? '.half' : '.word'} ${bits} # ${text}`);
  // A jump skips the count, and the log shows whether it did.
  if (row.unit === Unit.Branch) lines.push('addi s10, s10, 1', '1:');
  if (row.mnemonic === 'c.addi16sp') lines.push('mv t4, sp', 'mv sp, s0');

  const [first] = row.operands;
  const link = full.mnemonic.startsWith('jal') && (first?.slot === 'rd' ? operands[0] : 1);
  if (link) lines.push(`add s10, s10, x${link}`);
  if (row.unit === Unit.Branch) lines.push(`${store} s10, 0(t6)`);
  else if (row.mnemonic === 'c.addi16sp') lines.push(`${store} t4, 0(t6)`);
  else if (first?.slot === 'rd')
    lines.push(`${first.kind === 'f' ? 'fsd f' : `${store} x`}${operands[0]}, 0(t6)`);
  if (isolated || values.below(12) === 0) lines.push('fsflags t4, zero', 'sb t4, 8(t6)');
  lines.push(`addi t6, t6, ${RECORD_BYTES}`);
  return { text, lines };
}

function randomOperand(row: Instruction, operand: Operand, values: Values, xlen: Xlen) {
  const { kind, slot, base, step, pieces, writtenBits } = operand;
  const isJalr = (row.expansion?.row ?? row).mnemonic === 'jalr';
  if (pieces.length === 0) return SP;
  if (isJalr && slot !== 'rd') return kind === 'x' ? T4 : values.below(2);
  if (base) return S0;
  if (kind === 'target') return row.length + 4;
  if (kind === 'csr') return 1;
  if (kind === 'rounding') return values.pick([0, 1, 2, 3, 4, 7, 7, 7, 7]);
  const [min, max] = operandRange(operand, xlen);
  for (;;) {
    const number = values.below(4)
      ? min + step * values.below((max - min) / step + 1)
      : values.pick([min, 0, max]);
    const value = kind === 'x' ? values.pick(FREE) : writtenBits ? number & (2 ** writtenBits - 1) : number;
    if (operandFits(operand, value, xlen)) return value;
  }
}
