import fc from 'fast-check';
import { disassemble } from '../../server/src/isa/disassemble';
import { encode } from '../../server/src/isa/encode';
import { type Instruction, Unit } from '../../server/src/isa/instruction';
import { parseIsa, supports } from '../../server/src/isa/isa-string';
import { type Operand, operandFits, type Xlen } from '../../server/src/isa/operands';
import { INSTRUCTIONS } from '../../server/src/isa/table';
import { EXIT } from '../support/programs';

// Random programs, drawn from the instruction table. They compute in a0 to a4 and fa0 to fa3, so that neighbours
// often depend on each other. sp and s0 point to data, s1 counts the trips, and t1 and t2 are for set-up.

export const ISAS = ['rv32g', 'rv32gc', 'rv64g', 'rv64gc'].map((base) => `${base}_zba_zbb_zbs_zicond`);

const [SP, S0] = [2, 8];
const [MSCRATCH, FFLAGS] = [0x340, 0x001];
const OFFSETS = [0, 4, 8, 16, 64, 128, 1024];

const VALUES: Record<Operand['kind'], number[]> = {
  x: [10, 11, 12, 13, 14],
  f: [10, 11, 12, 13],
  immediate: [1, 3, 16, 31, -7, -32],
  target: [0],
  csr: [MSCRATCH, MSCRATCH, FFLAGS],
  rounding: [7, 1],
  fence: [15, 3],
};

/** The trap handler goes on at t1, in machine mode. */
const trapping = (text: string) => `la t1, 2f\n ${text}\n nop\n2:`;

function operandValues(row: Instruction, operand: Operand, xlen: Xlen) {
  if (operand.pieces.length === 0) return [SP];
  if (operand.base) return [S0];
  const values = row.width && operand.kind === 'immediate' ? OFFSETS : VALUES[operand.kind];
  return values.filter((value) => operandFits(operand, value, xlen));
}

/** A row with random operands, and whatever it needs around it. Control comes out at the end. */
export function usesOf(row: Instruction, xlen: Xlen): fc.Arbitrary<string> {
  const { mnemonic } = row;
  const operation = (row.expansion?.row ?? row).mnemonic;
  if (operation === 'jalr') {
    const links = row.expansion ? [''] : ['zero, ', 'ra, ', 't0, ', 'a0, '];
    return fc.constantFrom(...links).map((link) => `la t1, 2f\n ${mnemonic} ${link}t1\n nop\n2:`);
  }
  if (operation === 'ecall' || operation === 'ebreak') return fc.constant(trapping(mnemonic));
  if (row.unit === Unit.TrapReturn) {
    // Only a trap leads back from a lower mode.
    return fc.constant(`la t1, 3f\n csrw ${mnemonic[0]}epc, t1\n ${mnemonic}\n nop\n3: ${trapping('ecall')}`);
  }
  const operands = row.operands.map((operand) => fc.constantFrom(...operandValues(row, operand, xlen)));
  return fc.tuple(...operands).map((values) => {
    const text = disassemble(encode(row, values), 0, xlen, () => '2f');
    if (row.unit === Unit.Branch) return `${text}\n nop\n2:`;
    return mnemonic === 'c.addi16sp' ? `${text}\n mv sp, s0` : text;
  });
}

/** Rows that a pipeline, or the machine, may treat alike. */
export function classOf({ extension, unit, operands }: Instruction) {
  return `${extension}, unit ${unit}${operands.some(({ slot }) => slot === 'rs3') ? ', fused' : ''}`;
}

export const rowsOf = (march: string) => INSTRUCTIONS.filter((row) => supports(parseIsa(march), row));

export const programOf = (march: string, body: string, leaf = '', trips = 1) => `
          .attribute arch, "${march}"
  _start: la s0, data
          mv sp, s0
          la t1, handler
          csrw mtvec, t1
          li s1, ${trips}
  loop:   ${body}
          addi s1, s1, -1
          bnez s1, loop
          csrw mtvec, zero
          ${EXIT}
  outer:  mv s2, ra
          jal leaf
          mv ra, s2
          ret
  leaf:   ${leaf}
          ret
          .balign 4
  handler: csrw mie, zero
          csrw mepc, t1
          li t1, 3 << 11
          csrs mstatus, t1
          mret
          .data
          .balign 8
  data:   .zero 2048`;

function loops(march: string, trips: fc.Arbitrary<number>) {
  const { xlen } = parseIsa(march);
  /** Each class is as likely as any other, however many rows it has. */
  const anyOf = (...units: Unit[]) => {
    const rows = rowsOf(march).filter(({ unit }) => units.includes(unit));
    const classes = [...new Set(rows.map(classOf))].map((name) =>
      fc.oneof(...rows.filter((row) => classOf(row) === name).map((row) => usesOf(row, xlen))),
    );
    return fc.oneof(...classes);
  };
  const simple = fc.oneof(
    { weight: 3, arbitrary: anyOf(Unit.Alu) },
    { weight: 2, arbitrary: anyOf(Unit.Multiply, Unit.Divide) },
    { weight: 5, arbitrary: anyOf(Unit.Load, Unit.Store) },
    { weight: 3, arbitrary: anyOf(Unit.Float) },
  );
  const straight = fc.array(simple, { maxLength: 5 }).map((lines) => lines.join('\n'));
  // Timings are reused only between flushes, so these stay rare.
  const flushing = fc.oneof(
    { weight: 4, arbitrary: anyOf(Unit.Atomic, Unit.Csr, Unit.Fence, Unit.TrapReturn) },
    fc.constantFrom(
      'rdcycle a0',
      trapping('lw a0, 0(zero)'),
      trapping('unimp'),
      trapping('csrwi mie, 2\n csrsi mip, 2\n csrsi mstatus, 8'),
    ),
  );
  const piece = fc.oneof(
    { weight: 4, arbitrary: straight },
    { weight: 2, arbitrary: anyOf(Unit.Branch) },
    { weight: 2, arbitrary: flushing },
    simple.map((skipped) => `andi a0, s1, 1\n beqz a0, 1f\n ${skipped}\n nop\n1:`),
    fc.constantFrom('jal leaf', 'call leaf', 'jal outer'),
    // An irregular branch, and an address that only sometimes meets another.
    fc
      .constantFrom('jal leaf', 'sw a0, 0(t2)', 'lw a1, 0(t2)', 'sw a0, 8(s0)\n lw a1, 0(t2)')
      .map((maybe) => `mul t2, s1, s1\n andi t2, t2, 24\n beqz t2, 1f\n add t2, t2, s0\n ${maybe}\n1:`),
  );
  return fc
    .tuple(fc.array(piece, { minLength: 1, maxLength: 10 }), straight, trips)
    .map(([body, leaf, trips]) => programOf(march, body.join('\n'), leaf, trips));
}

const loopsOf = (min: number, max: number) =>
  fc.noBias(fc.oneof(...ISAS.map((march) => loops(march, fc.integer({ min, max })))));

/** Short loops with every kind of hazard, transfer and trap. No branch or jump goes to the next instruction. */
export const programs = loopsOf(1, 6);

/** The same, run for long enough that the core's states recur. */
export const longPrograms = loopsOf(30, 60);

export const predictorSetups = fc.record({
  predictor: fc.constantFrom('bimodal', 'gshare(history=3)', 'btfn', 'always', 'stall', 'tournament'),
  btb: fc.constantFrom(
    'btb',
    'none',
    'perfect',
    'btb(entries=2,ways=1,tag=0)',
    'btb(entries=4,ways=2)',
    'btb(typed=false)',
  ),
  ras: fc.constantFrom('ras', 'none', 'ras(depth=1)'),
  update: fc.constantFrom('immediate', 'execute', 'commit'),
  history: fc.constantFrom('speculative', 'retired'),
});
