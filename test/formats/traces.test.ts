import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { formatProblem, InputError } from '../../server/src/base/problem';
import { looksLikeTrace, readTrace } from '../../server/src/formats/traces/read';
import { traceFooter, traceHeader, traceLine } from '../../server/src/formats/traces/write';
import { Kind } from '../../server/src/machine/sites';
import { branchesOf, BZIP2, CBP_SAMPLE, champSimSample, inChunks, SQUARES, XZ } from './trace-samples';

const TWO = ['400 t ? conditional', '404 n ? conditional'];
const PLAIN = '400 t\n404 n\n';

async function errorOf(content: string | Uint8Array) {
  const error = await branchesOf(content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return formatProblem(error.problem);
}

describe('text traces', () => {
  test.each<[string, string | Uint8Array]>([
    ['NC State', PLAIN],
    ['UC San Diego', '0x400 1\n0x404 0\n'],
    ['upper case', '0X400 T\n0X404 N\n'],
    ['CRLF and no final newline', '400 t\r\n404 n'],
    ['CR', '400 t\r404 n\r'],
    ['blank lines and comments', '# gcc\n\n  400\tt  # first\n \n// then\n; also\n404 n\n\n'],
    ['a title and a header', 'Branches of gcc\nPC,Outcome\n400,taken\n"404";"NT"\n'],
    ['a byte-order mark and no-break spaces', '\ufeff400\u00a0t\n404 n\n'],
    ['columns in the order of their names', 'taken,note,pc\nt,x,400\nn,y,404\n'],
    ['UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(PLAIN, 'utf16le').swap16()],
    ['gzip', gzipSync(PLAIN)],
    ['bzip2', BZIP2],
    ['xz', XZ],
  ])('%s', async (_, content) => {
    expect(looksLikeTrace(Buffer.from(content))).toBe(true);
    expect(await branchesOf(content, 3)).toEqual({ rows: TWO, instructions: undefined });
  });

  test.each([
    ['gzip', gzipSync(PLAIN)],
    ['bzip2', BZIP2],
    ['xz', XZ],
  ])('%s files joined with cat are read to the end', async (_, part) => {
    expect((await branchesOf(Buffer.concat([part, part, part]))).rows).toEqual([...TWO, ...TWO, ...TWO]);
  });

  test.each(SQUARES.map((bytes) => [bytes]))('compressed data with repeats: %#', async (bytes) => {
    const row = (i: number) =>
      `${(0x400 + 4 * (i ** 2 % 23)).toString(16)} ${i % 3 ? 't' : 'n'} ? conditional`;
    expect((await branchesOf(bytes, 5)).rows).toEqual(Array.from({ length: 200 }, (_, i) => row(i)));
  });

  test('wide addresses keep their low bits', async () => {
    const { rows } = await branchesOf(
      '0xfffffff1 1\n0x7fff12345679 0\n0xffffffff81000001 1\n0x1230000000000007 1\n',
    );
    expect(rows.map((row) => row.split(' ')[0])).toEqual([
      'fffffff1',
      '7fff12345679',
      '-7effffff',
      '-ffffffffffff9',
    ]);
  });

  test('Johns Hopkins has targets', async () => {
    expect((await branchesOf('7f4072aa223f 7f4072aa2280 N\n1 0 T\n')).rows).toEqual([
      '7f4072aa223f n 7f4072aa2280 conditional',
      '1 t 0 conditional',
    ]);
  });

  test('UC San Diego 2025 has kinds', async () => {
    const flags = ['0 1 0 0 1', '1 0 1 0 1', '1 0 0 1 0', '1 0 0 0 1', '1 0 0 0 0'];
    const { rows } = await branchesOf(
      flags.map((line) => `0x10 0x20 ${line}\n`.replaceAll(' ', '\t')).join(''),
    );
    expect(rows).toEqual([
      '10 n 20 conditional',
      '10 t 20 call',
      '10 t 20 return',
      '10 t 20 jump',
      '10 t 20 indirect',
    ]);
  });

  test('Penn has a line for each micro-operation', async () => {
    const trace = `1 48d1de -1 -1 13 - - - 0 0 48d1e2 0 SET ADD
      2 48d1de -1 -1 13 R - - 1 0 48d1e2 0 SET ADD_IMM
      1 48d1e2 -1 -1 -1 R N - -25 0 48d1e4 48d1cb J JMP_IMM
      1 48d1e4 -1 -1 -1 - T - 27 0 48d1e9 48d204 CALL JMP_IMM`;
    expect(await branchesOf(trace)).toEqual({
      rows: ['48d1e2 n 48d1cb conditional', '48d1e4 t 48d204 call'],
      instructions: 3,
    });
  });

  test('lines that straddle chunks and batches are all read', async () => {
    const pcs = Array.from({ length: 40_000 }, (_, i) => (0x1000 + 4 * i).toString(16));
    const { rows } = await branchesOf(pcs.map((pc) => `${pc} t\r\n`).join(''), 4099);
    expect(rows.join()).toBe(pcs.map((pc) => `${pc} t ? conditional`).join());
  });

  test("Hunch's own format reads back as written", async () => {
    const text =
      traceHeader(true) +
      traceLine({ pc: 0x10, target: 8, taken: false, kind: Kind.Conditional, length: 2, instructions: 5 }) +
      traceLine({ pc: -0x1000, target: NaN, taken: true, kind: Kind.Return, length: 4, instructions: 1 }) +
      traceFooter(3);
    expect(await branchesOf(text)).toEqual({
      rows: ['10 n 8 conditional', '-1000 t ? return'],
      instructions: 9,
    });
    const { value } = await readTrace(inChunks(Buffer.from(text), 99), '').next();
    expect([value.format, value.compressed, ...value.length.subarray(0, 2)]).toEqual(['hunch', true, 2, 4]);
    expect(await branchesOf(traceHeader(false) + traceFooter(7))).toEqual({ rows: [], instructions: 7 });
  });
});

describe('binary traces', () => {
  test.each([64, 96] as const)('ChampSim with records of %i bytes', async (size) => {
    expect(await branchesOf(champSimSample(size), 50)).toEqual({
      rows: [
        ...['104 n ? conditional', '106 t 200 conditional', '200 t 300 jump', '300 t 400 indirect'],
        ...['400 t 500 call', '500 t 600 call', '600 t 505 return'],
      ],
      instructions: 9,
    });
  });

  test.each([
    ['ChampSim', champSimSample(64)],
    ['CBP-2025', CBP_SAMPLE],
    ['UC San Diego 2025', Buffer.from('0x10 0x20 1 0 1 0 1\n0x20 0x30 1 0 1 0 0\n')],
  ])('%s tells a direct call from an indirect one', async (_, bytes) => {
    const indirect: number[] = [];
    for await (const batch of readTrace(inChunks(bytes, 999), '')) {
      indirect.push(
        ...batch.indirect.slice(0, batch.count).filter((_, row) => batch.kind[row] === Kind.Call),
      );
    }
    expect(indirect).toEqual([0, 1]);
  });

  test('CBP-2025', async () => {
    expect(await branchesOf(gzipSync(CBP_SAMPLE))).toEqual({
      rows: [
        ...['108 n ? conditional', '10c t 200 conditional', '200 t 300 jump', '300 t 400 indirect'],
        ...['400 t 500 call', '500 t 600 call', '600 t -7ffffafc return'],
      ],
      instructions: 9,
    });
  });

  test.each([
    ['ChampSim', champSimSample()],
    ['CBP-2025', CBP_SAMPLE],
  ])('%s records that straddle chunks and batches are all read', async (_, sample) => {
    const once = await branchesOf(sample);
    const many = await branchesOf(Buffer.concat(Array(3000).fill(sample)), 70_001);
    expect(many.instructions).toBe(27_000);
    expect(many.rows.join()).toBe(Array(3000).fill(once.rows).join());
  });
});

describe('bad traces', () => {
  test.each<[string | Uint8Array, string]>([
    [`${PLAIN}\r\n408 x\n`, 'trace:4:5: error: expected an outcome (t or n, 1 or 0), but found "x"'],
    [`${PLAIN}40g t\n`, 'trace:3:1: error: expected a hex address, but found "40g"'],
    [`3fc x\n${PLAIN}`, 'trace:1:5: error: expected an outcome'],
    [`${PLAIN}40`, 'trace:3:1: error: expected 2 fields (pc, outcome), but found 1'],
    [champSimSample().subarray(0, 200), 'trace: error: the record at offset 192 is cut off'],
    [champSimSample().fill(7, 329, 330), 'the record at offset 320 is not a ChampSim record'],
    [CBP_SAMPLE.subarray(0, 80), 'the record at offset 75 is cut off'],
    [Buffer.from(CBP_SAMPLE).fill(8, 83, 84), 'the record at offset 75 has the unknown instruction class 8'],
    [gzipSync(PLAIN).subarray(0, 25), 'the gzip data is cut off or damaged, at or before offset 25'],
    [BZIP2.subarray(0, 45), 'the bzip2 data is cut off or damaged, at or before offset 45'],
    [XZ.subarray(0, 60), 'the xz data is cut off or damaged, at or before offset 60'],
    ['PK\x03\x04', 'this is a zip file; unpack it first'],
    [gzipSync('main: ret\n'), 'this is not a branch trace'],
  ])('%#', async (content, message) => {
    expect(await errorOf(content)).toContain(message);
  });

  test.each([
    ['zeros', '\0', 'longer than any in a trace'],
    ['blank lines', `${' '.repeat(63)}\n`, 'nearly all blank lines and comments'],
  ])('endless %s after a good start end in an error', async (_, filler, message) => {
    async function* endless() {
      yield Buffer.from(PLAIN.repeat(64));
      for (const chunk = Buffer.alloc(1 << 16, filler); ;) yield chunk;
    }
    const drain = async () => {
      for await (const batch of readTrace(endless(), 'trace')) void batch;
    };
    await expect(drain()).rejects.toThrow(message);
  });

  test("the source's own failure is not blamed on the data", async () => {
    async function* failing() {
      yield gzipSync(PLAIN.repeat(20_000), { level: 0 }).subarray(0, 100_000);
      throw new Error('the disk is gone');
    }
    await expect(readTrace(failing(), 'trace').next()).rejects.toThrow('the disk is gone');
  });
});

test('assembly and ELF files are not traces', () => {
  const programs = join(import.meta.dirname, '../environments/fixtures');
  const files = readdirSync(programs).map((name) => readFileSync(join(programs, name)));
  const tricky = [
    '',
    'cycle,pc,mispredicted\n0,0x10,0\n',
    'b 1\n',
    'add a0 a1 0\n',
    '.data\nm: .word\n10 1\n11 0\n12 1\n',
  ].map((text) => Buffer.from(text));
  const elf = readFileSync(join(import.meta.dirname, 'fixtures/count64.elf'));
  expect([...files, ...tricky, elf].filter(looksLikeTrace)).toEqual([]);
});
