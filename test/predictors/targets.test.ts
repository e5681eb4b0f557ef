import { describe, expect, test } from 'vitest';
import { Kind } from '../../server/src/machine/sites';
import { parseBtb } from '../../server/src/predictors/targets/btb';
import { parseRas } from '../../server/src/predictors/targets/ras';

function btbOf(spec: string, ...writers: number[]) {
  const btb = parseBtb(spec).create({ shift: 2 })!;
  for (const pc of writers) btb.write(pc, pc + 0x100, Kind.Call);
  const targetOf = (pc: number) => (btb.find(pc) < 0 ? 'miss' : btb.target(btb.find(pc), pc + 4));
  return { btb, targetOf };
}

describe('a BTB', () => {
  test('evicts the least recently used way, and a look alone is no use', () => {
    const { btb, targetOf } = btbOf('btb(entries=4,ways=2)', 0, 8, 4);
    btb.touch(btb.find(0));
    btb.find(8);
    btb.write(16, 0x110, Kind.Jump);
    expect([0, 4, 8, 16].map(targetOf)).toEqual([0x100, 0x104, 'miss', 0x110]);
  });

  test('with a partial tag confuses addresses that differ only above it', () => {
    const { btb, targetOf } = btbOf('btb(entries=4,ways=1,tag=2)', 0);
    expect([16, 48, 64].map(targetOf)).toEqual(['miss', 'miss', 0x100]);
    expect(btb.writer(btb.find(64))).toBe(0);
  });

  test('with a full tag tells apart addresses that differ only above bit 31', () => {
    expect([0x40, 2 ** 32 + 0x40].map(btbOf('btb', 0x40).targetOf)).toEqual([0x140, 'miss']);
  });

  test.each([
    ['zero', 0],
    ['next', 8],
    ['miss', 'miss'],
  ])('without tags and with cold=%s gives %s from an unwritten entry', (cold, target) => {
    expect([4, 16].map(btbOf(`btb(entries=4,tag=0,cold=${cold})`, 0).targetOf)).toEqual([target, 0x100]);
  });

  test('holds the kind only when typed', () => {
    expect(['btb', 'btb(typed=false)'].map((spec) => btbOf(spec, 0).btb.kind(0))).toEqual([
      Kind.Call,
      Kind.None,
    ]);
  });

  test('counts valid, tag, target, kind and LRU bits', () => {
    expect(btbOf('btb').btb.storageBits).toBe(256 * (1 + 24 + 32 + 2 + 2));
    expect(btbOf('btb(entries=1024,tag=0,typed=false)').btb.storageBits).toBe(1024 * 32);
  });

  test('explains a hit and a miss', () => {
    const { btb } = btbOf('btb', 0x10008);
    expect(btb.explain(0x10008)).toMatchObject({
      arithmetic: 'set (0x10008 >> 2) mod 64 = 2, way 0, tag 0x100',
      state: 'target 0x10108, call',
    });
    expect(btb.explain(0x10108).index).toBeUndefined();
  });
});

describe('a RAS of three entries', () => {
  const returnsAfter = (options: string, calls: number[]) => {
    const ras = parseRas(`ras(depth=3,${options})`).create({ shift: 2 })!;
    for (const address of calls) ras.push(address, address - 4);
    return calls.map(() => ras.pop());
  };

  test('that wraps loses the oldest returns', () => {
    expect(returnsAfter('overflow=wrap', [1, 2, 3, 4, 5])).toEqual([5, 4, 3, NaN, NaN]);
  });

  test('that drops is out of step for every return', () => {
    expect(returnsAfter('overflow=drop', [1, 2, 3, 4, 5])).toEqual([3, 2, 1, NaN, NaN]);
  });

  test('with counters holds 256 equal calls in each entry', () => {
    const recursion = (depth: number) => [1, ...new Array<number>(depth).fill(2)];
    expect(returnsAfter('counters=true', recursion(512))).toEqual(recursion(512).reverse());
    expect(returnsAfter('counters=true', recursion(513)).slice(-2)).toEqual([2, NaN]);
  });
});
