import { describe, expect, test } from 'vitest';
import { type Form, FORMS, type Parameter } from '../../../server/src/assembler/instructions/forms';
import { operandText } from '../../../server/src/isa/disassemble';
import {
  type Operand,
  operandFits,
  operandRange,
  OPERANDS,
  type Xlen,
} from '../../../server/src/isa/operands';
import { findInstruction } from '../../../server/src/isa/table';
import { Workshop } from '../toolchain';
import { assembleAsGnu, expectSameAsGnu, type Random, randomSource } from './compare';

const CASES_PER_FORM = 40;
/** The registers that compression treats specially come up more often than the rest. */
const TELLING_REGISTERS = [0, 1, 2, 8, 9, 10, 15, 16];
const ALL_FORMS = [...FORMS.values()].flat();

const ISAS = [32, 64].flatMap((xlen) =>
  ['g', 'gc', 'g_zba_zbb_zbs', 'gc_zba_zbb_zbs'].map(
    (rest) => [`rv${xlen}${rest}_zihintpause`, xlen as Xlen] as const,
  ),
);

function randomOperand(random: Random, operand: Operand, xlen: Xlen, previous: number) {
  const [min, max] = operandRange(operand, xlen);
  const isRegister = operand.kind === 'x' || operand.kind === 'f';
  for (;;) {
    const choices = isRegister
      ? [previous, previous, random.pick(TELLING_REGISTERS), random.between(min, max)]
      : [
          min,
          max,
          0,
          random.between(-33, 33),
          4 * random.between(-130, 130),
          random.between(min, max),
          0xfffe0 + random.between(0, 31),
        ];
    const value = random.pick(choices);
    // GNU as has no way to write an empty fence or a compressed shift by nothing.
    const needsMore = operand.kind === 'fence' || operand === OPERANDS.cShamt;
    if (operandFits(operand, value, xlen) && (value !== 0 || !needsMore)) return value;
  }
}

/** The operand of the real instruction that a pseudo-instruction's parameter ends up as. */
function operandFor({ row, pseudo }: Form, { name, kind }: Parameter, index: number): Operand {
  if (row) return row.operands[index];
  if (kind === 'x' || kind === 'f') return findInstruction(kind === 'x' ? 'add' : 'fadd.s', 64)!.operands[0];
  const [mnemonic, ...words] = pseudo.expansion.split(/[ ,()]+/);
  return findInstruction(mnemonic, 64)!.operands[words.indexOf(name)];
}

function randomStatement(random: Random, form: Form, xlen: Xlen) {
  let previous = 8;
  let text = `1: ${form.mnemonic}`;
  form.parameters.forEach((parameter, index) => {
    let written: string;
    if (parameter.kind === 'target') written = random.pick(['1b', '1f', '1b + 4']);
    else if (parameter.kind === 'symbol') written = random.pick(['1b', 'variable', 'variable + 2044']);
    else {
      const operand = operandFor(form, parameter, index);
      const value = randomOperand(random, operand, xlen, previous) || Number(form.mnemonic === 'c.nop');
      if (operand.kind === 'x') previous = value;
      written = operandText(operand, value);
    }
    const followsOffset = parameter.base && form.parameters[index - 1]?.kind === 'immediate';
    text += (followsOffset ? '' : index === 0 ? ' ' : ', ') + (parameter.base ? `(${written})` : written);
  });
  return text;
}

function isKnownToGnu({ row, pseudo, mnemonic, parameters, xlen: only }: Form, march: string, xlen: Xlen) {
  const real = row ?? findInstruction(pseudo.expansion.split('; ').at(-1)!.split(' ')[0] || 'addi', 64)!;
  const extension = real.length === 2 ? 'c' : real.extension;
  if ((only ?? real.xlen ?? xlen) !== xlen || extension === 'zicond' || pseudo?.clue) return false;
  if (extension === 'c' || mnemonic === 'c.unimp') return march.includes('gc');
  if (extension.startsWith('zb')) return march.includes(extension);
  // These have tests of their own, or are for other assemblers' sake.
  return (
    !/^(li|la\.tls\...)$/.test(mnemonic) && !parameters.some(({ name }) => name === 'note' || name === 'mode')
  );
}

describe.each(ISAS)('%s', (march, xlen) => {
  const program = (lines: string[]) => `${lines.join('\n')}\n1: nop\n.data\nvariable: .word 1\n`;

  test.each(['row', 'pseudo'] as const)('every %s has the bytes that GNU as gives it', (kind) => {
    const random = randomSource(xlen + march.length);
    const forms = ALL_FORMS.filter((form) => form[kind] && isKnownToGnu(form, march, xlen));
    const lines = forms.flatMap((form) =>
      Array.from({ length: CASES_PER_FORM }, () => randomStatement(random, form, xlen)),
    );
    expect(forms.length).toBeGreaterThan(100);
    expectSameAsGnu(new Workshop(), program(lines), march);
  });

  test('li and la load constants as GNU as does', () => {
    const random = randomSource(xlen);
    const lines = Array.from({ length: 4000 }, () => {
      let value = 0n;
      for (let parts = random.between(1, 4); parts > 0; parts--) {
        value +=
          BigInt(random.pick([1, -1, 0x800, 0x7ff, random.between(-5000, 5000)])) <<
          BigInt(random.pick([0, 12, 31, 32, random.between(0, xlen + 8)]));
      }
      value = random.pick([BigInt.asIntN, BigInt.asUintN])(random.pick([xlen, 64]), value);
      const mnemonic = BigInt.asIntN(32, value) === value ? random.pick(['li', 'li', 'la']) : 'li';
      return `${mnemonic} x${random.pick(TELLING_REGISTERS)}, ${value}`;
    });
    expectSameAsGnu(new Workshop(), program(lines), march);
  });

  test.each([1, 2, 3])(
    'branches near the end of their reach take the sizes that GNU as gives them (%i)',
    (seed) => {
      const random = randomSource(seed);
      const labels = 1500;
      const lines = Array.from({ length: labels }, (_, i) => {
        const distance =
          random.pick([-1, 1]) *
          random.pick([random.between(10, 30), random.between(120, 170), random.between(250, 330)]);
        const target = `l${Math.min(Math.max(i + distance, 0), labels - 1)}`;
        const branch = random.pick(['beqz a0,', 'bnez s0,', 'bltu t0, t1,', 'j', 'jal']);
        const filler = random.pick([
          'nop',
          'addi t0, t1, 99',
          'call l0',
          '.p2align 3',
          '.p2align 4,,6',
          `.zero ${4 * random.between(0, 14)}`,
        ]);
        return `l${i}: ${branch} ${target}\n${filler}`;
      });
      expectSameAsGnu(new Workshop(), program(lines), march);
    },
  );
});

test('Zicond, which GNU as 2.40 lacks, has the encodings of its specification', () => {
  const shop = new Workshop();
  const elf = shop.link('.insn r OP, 5, 7, a0, a1, a2\n.insn r OP, 7, 7, t0, s11, t6\n', 'rv64i');
  const { sections } = assembleAsGnu('czero.eqz a0, a1, a2\nczero.nez t0, s11, t6', 'rv64i_zicond');
  expect(sections[0].bytes).toEqual(shop.section(elf, '.text'));
});
