import { describe, expect, test } from 'vitest';
import { Unit } from '../../server/src/isa/instruction';
import { run, TIERS } from '../machine/support/run';
import { randomStream, streamRows, type StreamOptions } from '../machine/support/streams';
import { Values } from '../machine/support/values';
import { Workshop } from './toolchain';

/** Set HUNCH_SEED to try other streams. */
const SEED = Number(process.env.HUNCH_SEED ?? 1);

function expectSameAsQemu(options: StreamOptions) {
  const { source, march, difference } = randomStream(options);
  const shop = new Workshop();
  const expected = shop.qemu(shop.link(source, march), options.xlen);
  expect(expected.status).toBe(0);
  for (const { tier, translateAfter } of TIERS) {
    const { stop, output } = run(shop.read('program.elf'), { translateAfter });
    expect(stop, tier).toEqual({ reason: 'exit', exitCode: 0 });
    expect(difference(output(), expected.bytes), tier).toBeUndefined();
  }
}

describe.each([32, 64] as const)('RV%i against qemu', (xlen) => {
  // qemu 7.2 is older than Zicond, and its ctzw counts past 32 when the low word is 0.
  const known = streamRows(xlen).filter((row) => row.extension !== 'zicond' && row.mnemonic !== 'ctzw');

  test('every instruction, on edge values', () => {
    expectSameAsQemu({ seed: SEED, xlen, rows: [...known, ...known, ...known], trips: 150, isolated: true });
  });

  test.each([1, 2, 3])('random stream %i', (stream) => {
    const seed = 100 * SEED + stream;
    const values = new Values(seed);
    const rows = Array.from({ length: 1500 }, () => values.pick(known));
    expectSameAsQemu({ seed, xlen, rows, trips: 30, isolated: false });
  });

  test('floating point, in every rounding mode, with its flags', () => {
    const rows = known.filter(({ unit }) => unit === Unit.Float).flatMap((row) => Array(12).fill(row));
    expectSameAsQemu({ seed: SEED, xlen, rows, trips: 600, isolated: true });
  });
});
