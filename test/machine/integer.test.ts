import { describe, expect, test } from 'vitest';
import { EXIT } from '../support/programs';
import { run, TIERS } from './support/run';

const LEAST = -(2n ** 63n);

// From the ISA manual. The oracles hold the rest against qemu.
const CASES: [instruction: string, a1: bigint, a2: bigint, result: bigint][] = [
  ['czero.eqz a0, a1, a2', 7n, 0n, 0n],
  ['czero.eqz a0, a1, a2', 7n, 2n ** 32n, 7n],
  ['czero.nez a0, a1, a2', 7n, 0n, 7n],
  ['czero.nez a0, a1, a2', 7n, 2n ** 32n, 0n],
  ['ctzw a0, a1', 2n ** 40n, 0n, 32n],
  ['ctzw a0, a1', 48n, 0n, 4n],
  ['div a0, a1, a2', 7n, 0n, -1n],
  ['rem a0, a1, a2', -7n, 0n, -7n],
  ['div a0, a1, a2', LEAST, -1n, LEAST],
  ['remuw a0, a1, a2', 2n ** 31n, 2n ** 32n, -(2n ** 31n)],
  ['mulhsu a0, a1, a2', -1n, -1n, -1n],
  ['mulhu a0, a1, a2', -1n, -1n, -2n],
  ['sraw a0, a1, a2', 2n ** 31n, 33n, -(2n ** 30n)],
];

describe.each(TIERS)('$tier', ({ translateAfter }) => {
  test.each(CASES)('%s on %s and %s', (instruction, a1, a2, result) => {
    const { x } = run(
      `_start: li s0, 4
               li a1, ${a1}
               li a2, ${a2}
       again:  ${instruction}
               addi s0, s0, -1
               bnez s0, again
               ${EXIT}`,
      { march: 'rv64g_zbb_zicond', translateAfter },
    );
    expect(x('a0')).toBe(result);
  });
});
