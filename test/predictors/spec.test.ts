import { describe, expect, test } from 'vitest';
import { parseBtb } from '../../server/src/predictors/targets/btb';
import { parseRas, RASES } from '../../server/src/predictors/targets/ras';
import { parsePredictor, PREDICTORS } from '../../server/src/predictors/registry';
import { resolveSpecPaths } from '../../server/src/spec/paths';
import { expandSweeps } from '../../server/src/spec/sweeps';

describe('a SPEC', () => {
  test.each([
    ['gshare()', 'gshare'],
    [' GShare ( History = 8 , entries = 4096, ) ', 'gshare(history=8)'],
    ['bimodal(init=1,entries=0x40)', 'bimodal(entries=64,init=1)'],
    ['bimodal(entries=4K)', 'bimodal(entries=4096)'],
    ['tournament(second=gshare(history=12), first=bimodal(bits=3))', 'tournament(first=bimodal(bits=3))'],
    ['tage-sc-l(budget=8KB)', 'tage-sc-l(budget=8kb)'],
    ['custom(path=C:\\work\\mine.ts)', 'custom(path=C:\\work\\mine.ts)'],
    [`custom(path='a (1), "b".ts')`, 'custom(path="a (1), ""b"".ts")'],
  ])('%s is written %s', (text, canonical) => {
    expect(parsePredictor(text).text).toBe(canonical);
    expect(parsePredictor(canonical).text).toBe(canonical);
  });

  test.each([
    ['gshar', /unknown predictor 'gshar' \(choose stall, .*bimodal.*\); did you mean 'gshare'\?/],
    ['gshare(hist=3)', /no option 'hist' \(it takes entries, history, bits, init, newest, align and shift\)/],
    ['always(bits=1)', /it takes none/],
    ['bimodal(constructor=1)', /no option 'constructor'/],
    ['bimodal(entries=1000)', /entries must be a power of two from 1 to 16,777,216, not '1000'/],
    ['bimodal(entries=1099511627776)', /from 1 to 16,777,216/],
    ['bimodal(entries=0)', /from 1 to/],
    ['bimodal(bits=-1)', /bits must be a whole number from 1 to 8/],
    ['bimodal(bits=1,init=2)', /init must be from 0 to 1 with bits=1/],
    ['bimodal(bits=1,bits=2)', /bits is given twice/],
    ['local(index=add)', /index must be concat or xor/],
    ['gshare(history=2..4)', /only compare sweeps a range/],
    ['gshare(history=2', /expected ',' or '\)', but found the end/],
    ['gshare(history=8 bits=3)', /a comma is missing before 'bits'/],
    ['gshare（history=8）', /write the full-width '（' as '\('/],
    [
      'tournament(entries=16m,first=gshare(entries=16m),second=tournament(entries=16m))',
      /50,331,648 entries in all/,
    ],
    ['gshare(8)', /expected '=' and a value after '8'/],
    ['gshare) x', /expected the end/],
    ['', /expected a name/],
    ['custom', /custom needs path=/],
    ['custom(path="a)', /expected a closing "/],
    ['tournament(first=stall)', /stall makes no prediction/],
    ['tage(tables=9,history=8)', /history must be at least 12/],
    ['tournament(first='.repeat(100), /nested at most 4 deep/],
  ])('%s is refused', (text, message) => {
    expect(() => parsePredictor(text)).toThrow(message);
  });

  test('of a BTB or RAS has its own names and limits', () => {
    expect(() => parseBtb('gshare')).toThrow('(choose btb, none or perfect)');
    expect(() => parseBtb('btb(entries=2,ways=4)')).toThrow('ways must be at most 2 with entries=2');
    expect(() => parseBtb('btb(tag=0,ways=2)')).toThrow('ways must be at most 1 with tag=0');
    expect(() => parseBtb('btb(tag=half)')).toThrow('tag must be full or a whole number from 0 to 32');
    expect(() => parseRas('ras(counters=2)')).toThrow('counters must be true or false');
  });
});

describe('a sweep', () => {
  test('doubles sizes and counts other numbers, at any depth', () => {
    expect(expandSweeps('tournament(first=bimodal(entries=2..8),init=1..2)', PREDICTORS)).toEqual(
      [2, 4, 8].flatMap((size) =>
        [1, 2].map((init) => `tournament(first=bimodal(entries=${size}),init=${init})`),
      ),
    );
    expect(expandSweeps('ras(depth=1..3)', RASES)).toEqual(['ras(depth=1)', 'ras(depth=2)', 'ras(depth=3)']);
  });

  test('leaves paths alone', () => {
    expect(expandSweeps('custom(path=1..2)', PREDICTORS)).toEqual(['custom(path=1..2)']);
  });

  test.each([
    ['gshare(history=8..2)', 'as 2..8'],
    ['gshare(history=1..99)', 'from 0 to 32'],
    ['bimodal(entries=3..9)', 'a power of two'],
    ['gshare(entries=1..1m,history=0..32,init=0..255)', 'at most 10,000'],
  ])('%s is refused', (text, message) => {
    expect(() => expandSweeps(text, PREDICTORS)).toThrow(message);
  });
});

test('paths are resolved at any depth, and quoted if need be', () => {
  const text = resolveSpecPaths('tournament(first=custom(path=a.ts))', (path) => `C:\\My (x86), é\\${path}`);
  expect(text).toBe('tournament(first=custom(path="C:\\My (x86), é\\a.ts"))');
  expect(parsePredictor(text).custom).toBe(true);
});

test('a tournament costs as much to simulate as its slower side', () => {
  const specs = ['tournament', 'tournament(first=tage)', 'tournament(second=custom(path=p.js))'];
  expect(specs.map((spec) => parsePredictor(spec).relativeCost)).toEqual([1, 10, 10]);
});
