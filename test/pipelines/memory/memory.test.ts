import { describe, expect, test } from 'vitest';
import { Cost } from '../../../server/src/pipelines/ledger';
import { EXIT } from '../../support/programs';
import { record, sum } from '../support';

const breakdown = (source: string, pipeline: string) => record(source, { pipeline }).report.breakdown!;

/** Accesses at these offsets into aligned data, with no result used. */
const accesses = (name: string, offsets: number[]) =>
  `_start: la s0, data\n ${offsets.map((offset) => `${name} zero, ${offset}(s0)`).join('\n')}\n ${EXIT}
   .data\n .balign 256\n data: .zero 256`;

describe.each(['classic4', 'classic5'])('%s', (name) => {
  const misses = (source: string, options: string) =>
    (breakdown(source, `${name}(dcache=cache(size=64, line=16, miss=10, ${options}))`).dcache ?? 0) / 10;

  test('a line is missed once', () => {
    expect(misses(accesses('lw', [0, 4, 12, 16, 0]), 'ways=1')).toBe(2);
  });

  test('two lines of one set evict each other, unless it has two ways', () => {
    const source = accesses('lw', [0, 64, 0, 64]);
    expect([misses(source, 'ways=1'), misses(source, 'ways=2')]).toEqual([4, 2]);
  });

  test('the least recently used line goes', () => {
    expect(misses(accesses('lw', [0, 64, 0, 128, 0, 64]), 'ways=2')).toBe(4);
  });

  test('a store misses only if it allocates', () => {
    const source = accesses('sw', [0, 4, 16]);
    expect([misses(source, 'ways=1'), misses(source, 'ways=1, allocate=true')]).toEqual([0, 2]);
  });

  test('an atomic misses as a load does', () => {
    expect(misses(accesses('amoadd.w zero,', [0, 0]), 'ways=1')).toBe(1);
  });

  test('the I$ misses once for each line of a loop, and again after fence.i', () => {
    const loop = (first: string) => `.balign 16\n _start: li t0, 3; nop; nop; nop
      loop: ${first}; nop; addi t0, t0, -1; bnez t0, loop\n ${EXIT}`;
    const pipeline = `${name}(icache=cache(miss=7))`;
    expect(breakdown(loop('nop'), pipeline).icache).toBe(3 * 7);
    expect(breakdown(loop('fence.i'), pipeline).icache).toBe((3 + 3) * 7);
  });
});

test("on CVA6 a miss delays the load's consumer, and is charged to the load", () => {
  const source = `_start: la s0, data\n ld a0, 0(s0)\n addi a1, a0, 1\n ${EXIT}\n .data\n data: .dword 0`;
  const { report } = record(source, { pipeline: 'cva6(dcache=cache(miss=20))' });
  expect(report.cycles).toBe(record(source, { pipeline: 'cva6' }).report.cycles! + 20);
  expect(report.lines.map(({ breakdown }) => [breakdown.dcache, breakdown.loadUse]).slice(1, 3)).toEqual([
    [20, undefined],
    [undefined, 2],
  ]);
});

test('on CVA6 an atomic empties its set of the D$', () => {
  const misses = (offset: number) => {
    const source = `_start: la s0, data; addi s1, s0, ${offset}
      ld a0, 0(s0); mv a1, a0; amoadd.d a2, a0, (s1); ld a0, 0(s0); mv a1, a0
      ${EXIT}\n .data\n .balign 64\n data: .zero 128`;
    return breakdown(source, 'cva6(dcache=cache(size=64, ways=2, miss=10))').dcache! / 10;
  };
  expect([misses(32), misses(16)]).toEqual([2, 1]);
});

// After a walk, CVA6's RTL takes 1 more cycle to fetch again, 3 more to load again and 2 to store.
describe.each([
  ['classic5', 0, 0, 0],
  ['cva6', 1, 3, 2],
])('page walks on %s', (name, refetch, reload, restore) => {
  const WALK = 3 * 10 + reload;
  /** Supervisor code in a one-to-one gigapage, with three 4 KiB pages from address 0. */
  const paged = (body: string) => `
    _start: la t0, root; la t1, middle; la t2, leaves
            srli t3, t1, 2; ori t3, t3, 1; sd t3, 0(t0)
            srli t3, t2, 2; ori t3, t3, 1; sd t3, 0(t1)
            li t3, 0x200000cf; sd t3, 16(t0); sd t3, 0(t2); sd t3, 8(t2); sd t3, 16(t2)
            srli t0, t0, 12; li t1, 8 << 60; or t0, t0, t1; csrw satp, t0
            li t0, -1; csrw pmpaddr0, t0; csrwi pmpcfg0, 0x1f
            li t0, 0x800; csrw mstatus, t0; la t0, 1f; csrw mepc, t0
            li s1, 4096; li s2, 8192
            mret
    1:      ${body}
            ${EXIT}
            .data
            .balign 4096
    root:   .zero 4096
    middle: .zero 4096
    leaves: .zero 4096`;
  const setup = { march: 'rv64im_zicsr', textBase: '0x80000000', dataBase: '0x80010000' };
  const walked = (body: string, options: string) =>
    record(paged(body), { ...setup, pipeline: `${name}(${options})` }).report.breakdown!.tlb;
  const loads = (...bases: string[]) => bases.map((base) => `ld a0, 0(${base}); mv a1, a0`).join('\n');

  test('cost one step for each level', () => {
    expect(walked('nop', 'itlb=tlb(walk=10)')).toBe(10 + refetch);
    expect(walked(loads('zero', 's1', 'zero'), 'dtlb=tlb(walk=10)')).toBe(2 * WALK);
  });

  test('come again after an eviction or sfence.vma', () => {
    expect(walked(loads('zero', 's1', 's2', 'zero'), 'dtlb=tlb(entries=2, walk=10)')).toBe(4 * WALK);
    expect(walked(`${loads('s1')}; sfence.vma; ${loads('s1')}`, 'dtlb=tlb(walk=10)')).toBe(2 * WALK);
  });

  test('hold a store up too', () => {
    const { retired } = record(paged('sd a0, 0(s1)'), { ...setup, pipeline: `${name}(dtlb=tlb(walk=10))` });
    const stalls = retired.flatMap((flight) => flight.stalls).filter(({ cost }) => cost === Cost.Tlb);
    expect(sum(stalls.map(({ first, last }) => last + 1 - first))).toBe(3 * 10 + restore);
  });

  test('evict the page that was used least recently', () => {
    expect(walked(loads('zero', 's1', 'zero', 's2', 'zero'), 'dtlb=tlb(entries=2, walk=10)')).toBe(3 * WALK);
  });

  test('bring in a whole superpage', () => {
    const body = `la s1, root; la s2, leaves; ${loads('s1', 's2')}`;
    expect(walked(body, 'dtlb=tlb(walk=10)')).toBe(10 + reload);
  });

  test.each(['sfence.vma', 'csrr t0, satp; csrw satp, t0'])('come again in both TLBs after %s', (flush) => {
    expect(walked(flush, 'itlb=tlb(walk=10)')).toBe(2 * (10 + refetch));
    expect(walked(`${loads('s1')}; ${flush}; ${loads('s1')}`, 'dtlb=tlb(walk=10)')).toBe(2 * WALK);
  });

  test('give the D$ physical addresses, so two pages on one frame share its lines', () => {
    const { report } = record(paged(loads('s1', 's2')), {
      ...setup,
      pipeline: `${name}(dcache=cache(miss=7))`,
    });
    expect(report.breakdown!.dcache).toBe(7);
  });

  test('read the page tables through the D$', () => {
    expect(walked(loads('zero', 's1'), 'dtlb=tlb(walk=10), dcache=cache(miss=7)')).toBe(2 * WALK + 3 * 7);
  });
});
