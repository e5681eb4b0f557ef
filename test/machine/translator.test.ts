import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Kind, SiteFlag, Unit } from '../../server/src/machine/sites';
import { EXIT } from '../support/programs';
import { batchesOf, run, start } from './support/run';
import { randomStream, streamRows } from './support/streams';
import { Values } from './support/values';

afterEach(() => vi.restoreAllMocks());

/** All that a run shows: its output, and each instruction with its value where it has one. */
function observe(source: string, march: string, translateAfter: number, limit: number) {
  const { machine, output } = start(source, { march, translateAfter });
  const batches = batchesOf(machine, limit);
  const { unit, kind, flags } = machine.sites;
  const hasValue = (site: number) =>
    [Unit.Load, Unit.Store, Unit.Atomic, Unit.Divide].includes(unit[site]) ||
    kind[site] === Kind.Conditional ||
    flags[site] & SiteFlag.Indirect;
  const retired = batches.flatMap(({ sites, pcs, values }) =>
    sites.flatMap((site, i) => [pcs[i], hasValue(site) ? values[i] : 0]),
  );
  return { stop: machine.stop, output: output(), retired };
}

test.each([32, 64] as const)('translated RV%i code does what the interpreter does', (xlen) => {
  const instances = vi.spyOn(WebAssembly.Table.prototype, 'set');
  const known = streamRows(xlen);
  const limits = fc.constantFrom(Infinity, 1000, 97);
  const property = fc.property(fc.nat(), fc.boolean(), limits, (seed, isolated, limit) => {
    const values = new Values(seed);
    const rows = known.map((row) => ({ row, order: values.below(1000) })).sort((a, b) => a.order - b.order);
    const { source, march, difference } = randomStream({
      seed,
      xlen,
      isolated,
      trips: 24,
      rows: rows.map(({ row }) => row),
    });
    const interpreted = observe(source, march, Infinity, Infinity);
    instances.mockClear();
    const translated = observe(source, march, 1, limit);
    expect(instances).toHaveBeenCalled();
    expect([interpreted.stop, translated.stop]).toEqual(Array(2).fill({ reason: 'exit', exitCode: 0 }));
    expect(difference(translated.output, interpreted.output)).toBeUndefined();
    const unrecorded = run(source, { march, translateAfter: 1 });
    expect(difference(unrecorded.output(), interpreted.output)).toBeUndefined();
    expect(2 * unrecorded.machine.hart.instret).toBe(interpreted.retired.length);
    expect(translated.retired.length).toBe(interpreted.retired.length);
    expect(translated.retired.findIndex((value, i) => value !== interpreted.retired[i])).toBe(-1);
  });
  fc.assert(property, { seed: 1, numRuns: 4, endOnFailure: true });
});

test('code that was translated without a batch fills one that comes later', () => {
  const { machine, at } = start(`_start: li t0, 1000\n again: addi t0, t0, -1\n bnez t0, again\n ${EXIT}`);
  machine.run(1001);
  const pcs = batchesOf(machine).flatMap((batch) => batch.pcs);
  expect(pcs.slice(0, 1000)).toEqual(
    Array(500)
      .fill([at('again'), at('again') + 4])
      .flat(),
  );
});

test('a host that refuses WebAssembly memory still runs the program', () => {
  vi.spyOn(WebAssembly, 'Memory').mockImplementation(function () {
    throw new RangeError('could not allocate memory');
  });
  const { x } = run(
    `_start: li t0, 1000\n again: add s0, s0, t0\n addi t0, t0, -1\n bnez t0, again\n ${EXIT}`,
  );
  expect(x('s0')).toBe(500_500n);
});

test('random stores into running code take effect at once, however it is run', () => {
  // Each round overwrites some of eight words, whole or by halves, with additions of known constants.
  const addi = (amount: number) => 0x00050513 | (amount << 20);
  const twoShort = (amount: number) => (0x0501 | (amount << 2)) * 0x10001;
  let seed = 7;
  const below = (bound: number) => (seed = (seed * 48271) % 0x7fffffff) % bound;
  const amounts = Array<number>(8).fill(0);
  let sum = 0;
  const rounds = Array.from({ length: 100 }, () => {
    const stores = Array.from({ length: below(3) }, () => {
      const [slot, amount, isShort] = [below(8), 1 + below(3), below(3) === 0];
      amounts[slot] = isShort ? 2 * amount : amount;
      const store = below(2)
        ? `sw t1, ${4 * slot}(s0)`
        : `sh t1, ${4 * slot}(s0)\n srli t1, t1, 16\n sh t1, ${4 * slot + 2}(s0)`;
      return `li t1, ${isShort ? twoShort(amount) : addi(amount)}\n ${store}\n`;
    });
    sum += amounts.reduce((a, b) => a + b);
    return `${stores.join('')} call patched`;
  });
  const source = `patched: .rept 8\n addi a0, a0, 0\n .endr\n ret
    _start: la s0, patched\n li a0, 0\n ${rounds.join('\n')}\n li a7, 93\n ecall`;
  for (const translateAfter of [1, 3, Infinity]) {
    const { machine, x } = start(source, { translateAfter });
    batchesOf(machine);
    expect([x('a0'), run(source, { translateAfter }).x('a0')]).toEqual([BigInt(sum), BigInt(sum)]);
  }
});
