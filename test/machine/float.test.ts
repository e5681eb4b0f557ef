import { describe, expect, test } from 'vitest';
import { EXIT } from '../support/programs';
import { run, TIERS } from './support/run';

const [NX, UF, OF, DZ, NV] = [1, 2, 4, 8, 16];
const single = (bits: number) => 0xffffffff00000000n | BigInt(bits);
const double = (value: number) => new BigUint64Array(Float64Array.of(value).buffer)[0];
const [ONE, HALF_ULP, LARGEST] = [single(0x3f800000), single(0x33800000), single(0x7f7fffff)];
const [QUIET, SIGNALING] = [single(0x7fc00000), single(0x7f800001)];

// Worked out on paper from IEEE 754 and the ISA manual. The operands are fa1 to fa3, and a1 for the first.
const CASES: [instruction: string, operands: bigint[], result: bigint, flags: number][] = [
  ['fadd.s fa0, fa1, fa2, rne', [ONE, HALF_ULP], ONE, NX],
  ['fadd.s fa0, fa1, fa2, rmm', [ONE, HALF_ULP], ONE + 1n, NX],
  ['fadd.s fa0, fa1, fa2, rup', [ONE, HALF_ULP], ONE + 1n, NX],
  ['fsub.s fa0, fa1, fa2, rdn', [ONE, ONE], single(0x80000000), 0],
  ['fadd.s fa0, fa1, fa2, rne', [LARGEST, LARGEST], single(0x7f800000), OF | NX],
  ['fadd.s fa0, fa1, fa2, rtz', [LARGEST, LARGEST], LARGEST, OF | NX],
  ['fadd.s fa0, fa1, fa2', [0x3f800000n, ONE], QUIET, 0],
  ['fmul.d fa0, fa1, fa2', [double(1.5), double(6)], double(9), 0],
  ['fmul.d fa0, fa1, fa2', [3n, double(0.5)], 2n, UF | NX],
  ['fmul.d fa0, fa1, fa2', [double(2 ** -1022) + 1n, double(1) - 2n], double(2 ** -1022), NX],
  ['fdiv.d fa0, fa1, fa2', [double(1), double(3)], 0x3fd5555555555555n, NX],
  ['fdiv.d fa0, fa1, fa2', [double(-1), 0n], double(-Infinity), DZ],
  ['fsqrt.d fa0, fa1', [double(6.25)], double(2.5), 0],
  ['fsqrt.s fa0, fa1', [single(0xbf800000)], QUIET, NV],
  ['fmsub.d fa0, fa1, fa1, fa2', [double(1 + 2 ** -30), double(1 + 2 ** -29)], double(2 ** -60), 0],
  ['fmadd.d fa0, fa1, fa1, fa2', [double(1 + 2 ** -52), double(2 ** -53)], double(1 + 3 * 2 ** -52), NX],
  [
    'fmadd.s fa0, fa1, fa2, fa3',
    [single(0x3f800800), single(0x3f800800), single(0x00800000)],
    single(0x3f801001),
    NX,
  ],
  ['fmadd.s fa0, fa1, fa2, fa3', [single(0), single(0x7f800000), QUIET], QUIET, NV],
  ['fmin.s fa0, fa1, fa2', [SIGNALING, ONE], ONE, NV],
  ['fmin.d fa0, fa1, fa2', [0n, double(-0)], double(-0), 0],
  ['feq.s a0, fa1, fa1', [QUIET], 0n, 0],
  ['flt.s a0, fa1, fa1', [QUIET], 0n, NV],
  ['fcvt.w.d a0, fa1', [double(2.5)], 2n, NX],
  ['fcvt.w.d a0, fa1, rmm', [double(-2.5)], -3n, NX],
  ['fcvt.wu.d a0, fa1, rtz', [double(-0.5)], 0n, NX],
  ['fcvt.wu.d a0, fa1, rtz', [double(2 ** 32)], -1n, NV],
  ['fcvt.l.s a0, fa1', [QUIET], 2n ** 63n - 1n, NV],
  ['fcvt.s.l fa0, a1', [2n ** 60n + 2n ** 36n + 1n], single(0x5d800001), NX],
  ['fclass.d a0, fa1', [1n], 1n << 5n, 0],
];

describe.each(TIERS)('$tier', ({ translateAfter }) => {
  test.each(CASES)('%s on %s', (instruction, operands, result, flags) => {
    const { machine, x } = run(
      `_start: li s0, 4
       ${operands.map((bits, i) => `li a${i + 1}, ${bits}\n fmv.d.x fa${i + 1}, a${i + 1}`).join('\n')}
       again:  fsflags zero
               ${instruction}
               frflags s1
               addi s0, s0, -1
               bnez s0, again
               ${EXIT}`,
      { march: 'rv64g', translateAfter },
    );
    expect([instruction.includes(' fa0') ? machine.hart.getF(10) : x('a0'), Number(x('s1'))]).toEqual([
      result,
      flags,
    ]);
  });
});
