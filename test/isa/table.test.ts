import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode } from '../../server/src/isa/decode';
import { disassemble, signature } from '../../server/src/isa/disassemble';
import { compress, encode } from '../../server/src/isa/encode';
import { encodingFields } from '../../server/src/isa/fields';
import { operandFits, operandProblem, operandRange } from '../../server/src/isa/operands';
import { findInstruction, instructionsFor } from '../../server/src/isa/table';

describe.each([32, 64] as const)('every RV%i row', (xlen) => {
  const samples = instructionsFor(xlen).flatMap((row) => {
    const operands = row.operands.map((operand) => {
      const [min, max] = operandRange(operand, xlen);
      return fc
        .integer({ min: min / operand.step, max: max / operand.step })
        .map((n) => (operand.writtenBits ? n & 0xfffff : n * operand.step))
        .filter((value) => operandFits(operand, value, xlen));
    });
    return fc.sample(fc.tuple(...operands), { seed: 1, numRuns: 12 }).map((values) => ({ row, values }));
  });

  test('decodes to what was encoded, so no two rows clash', () => {
    for (const { row, values } of samples) {
      const decoded = decode(encode(row, values), xlen)!;
      // These are each one case of a more general row.
      if (['c.nop', 'fence.tso'].includes(decoded.row.mnemonic) && decoded.row !== row) continue;
      expect([decoded.row.mnemonic, ...row.operands.map(({ slot }) => decoded[slot])]).toEqual([
        row.mnemonic,
        ...values,
      ]);
    }
  });

  test('has fields that spell out its encoding', () => {
    for (const { row, values } of samples) {
      const bits = encode(row, values);
      const spelt = encodingFields(decode(bits, xlen)!).map((field) => field.bits);
      expect(spelt.join(''), row.mnemonic).toBe(bits.toString(2).padStart(8 * row.length, '0'));
    }
  });
});

// The encodings below are GNU as 2.40's.
test.each([
  [0xfe010113, 'addi sp, sp, -32'],
  [0x00812083, 'lw ra, 8(sp)'],
  [0xfe059ee3, 'bne a1, zero, 0xffc'],
  [0x12345537, 'lui a0, 0x12345'],
  [0x0ff0000f, 'fence'],
  [0x0310000f, 'fence rw, w'],
  [0x06c525af, 'amoadd.w.aqrl a1, a2, (a0)'],
  [0x02b57553, 'fadd.d fa0, fa0, fa1'],
  [0xc2051553, 'fcvt.w.d a0, fa0, rtz'],
  [0x30529073, 'csrrw zero, mtvec, t0'],
  [0x8082, 'c.jr ra'],
  [0x757d, 'c.lui a0, 0xfffff'],
  [0x0000, '.half 0x0000'],
  [0xffffffff, '.word 0xffffffff'],
])('%i reads as %s', (bits, text) => {
  expect(disassemble(bits, 0x1000, 64)).toBe(text);
});

test('the same bits can mean different things in the two widths', () => {
  expect([32, 64].map((xlen) => decode(0x2505, xlen as 32 | 64)?.row.mnemonic)).toEqual(['c.jal', 'c.addiw']);
  expect(disassemble(0x02051513, 0, 64)).toBe('slli a0, a0, 32');
  expect(decode(0x02051513, 32)).toBeUndefined();
});

test.each([
  ['addi sp, sp, -32', 0xfe010113, 0x1101],
  ['addi sp, sp, -48', 0xfd010113, 0x7179],
  ['addi a0, a1, 0', 0x00058513, 0x852e],
  ['add a0, a1, a0', 0x00a58533, 0x952e],
  ['addi zero, zero, 0', 0x00000013, 0x0001],
  ['sub a0, a1, a0', 0x40a58533, undefined],
  ['slli a0, a0, 0', 0x00051513, undefined],
  ['addi zero, zero, 1', 0x00100013, undefined],
])('the compressed form of %s', (_, bits, short) => {
  expect(compress(bits, 64)).toBe(short);
});

test('an operand that does not fit is told what would', () => {
  const problem = (mnemonic: string, index: number, value: number) =>
    operandProblem(findInstruction(mnemonic, 32)!.operands[index], value, 32);
  expect(problem('addi', 2, 2047)).toBeUndefined();
  expect(problem('addi', 2, 2048)).toBe('must be between -2048 and 2047');
  expect(problem('slli', 2, 32)).toBe('must be between 0 and 31');
  expect(problem('c.lw', 0, 5)).toBe('must be between x8 and x15');
  expect(problem('c.lw', 1, 6)).toBe('must be a multiple of 4');
  expect(problem('c.lui', 1, 32)).toBe('must be between 1 and 31 or between 0xfffe0 and 0xfffff');
});

test('signatures show how operands are written', () => {
  const signatures = ['sw', 'sc.w', 'c.lwsp', 'beq'].map((name) => signature(findInstruction(name, 32)!));
  expect(signatures).toEqual([
    'sw rs2, imm(rs1)',
    'sc.w rd, rs2, (rs1)',
    'c.lwsp rd, imm(sp)',
    'beq rs1, rs2, target',
  ]);
});
