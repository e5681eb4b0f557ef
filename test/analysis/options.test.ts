import { describe, expect, test } from 'vitest';
import { prepare } from '../../server/src/analysis/run/prepare';
import { formatProblem } from '../../server/src/base/problem';
import { countedLoop, READS_A_COUNT } from '../support/programs';
import { analyzeSource, memoryFiles, prepareSource } from '../support/run';

const LOOP = countedLoop(5);

test('settings, the nearest hunch.json, the comment and flags apply in rising priority', () => {
  const { options } = prepare({
    paths: ['/course/lab/main.s'],
    files: memoryFiles({
      '/hunch.json': '{ "entry": "ignored" }',
      '/course/hunch.json': '{ "btb": "none", "ras": "none", "predictor": "always" }',
      '/course/lab/main.s': `# hunch: ras=ras predictor=btfn\n${LOOP}`,
    }),
    settings: { pipeline: 'classic4', btb: 'perfect', preset: '', unrelated: true },
    overrides: { predictor: 'gshare' },
  });
  expect(options).toEqual({ pipeline: 'classic4', btb: 'none', ras: 'ras', predictor: 'gshare' });
});

describe('a hunch comment', () => {
  test.each([
    [
      '# hunch: predictor=gshare(history=8, entries=256) pipeline=classic4',
      { predictor: 'gshare(history=8, entries=256)', pipeline: 'classic4' },
    ],
    ['#hunch:update = commit, history=retired', { update: 'commit', history: 'retired' }],
    ['nop # Hunch: max-instructions=1,000 text-base=0x2000', { maxInstructions: 1000, textBase: 0x2000 }],
    ['// hunch: maxInstructions=1e6 # and why', { maxInstructions: 1_000_000 }],
    ['# hunch: btb=none\r\n# hunch: define=A=1 define=B', { btb: 'none', define: { A: '1', B: '1' } }],
    ['# hunch:\u00a0include="my macros"', { include: ['my macros'] }],
    ['# my hunch: btb=none', {}],
    ['.data\n.ascii "# hunch: btb=none"\n.text', {}],
  ])('%j', (comment, options) => {
    const prepared = prepareSource(`${comment}\n${LOOP}`);
    expect(prepared.problems).toEqual([]);
    expect(prepared.options).toEqual(options);
  });

  test('reports a wrong ISA string where it stands', () => {
    const { problems } = prepareSource(`nop\n# hunch: march=rv99\n${LOOP}`);
    expect(problems.map(formatProblem)).toEqual([
      expect.stringMatching(/^main.s:2:16: error: 'rv99' is not/),
    ]);
  });

  test('reports every mistake where it stands', () => {
    const { problems } = prepareSource(
      `# hunch: predicter=gshare update=late gshare btb=btb(ways=3)\n${LOOP}`,
    );
    expect(problems.map(formatProblem)).toEqual([
      "main.s:1:10: error: unknown key 'predicter'; did you mean 'predictor'?",
      'main.s:1:34: error: update must be one of immediate, execute, commit, not "late"',
      expect.stringMatching(/^main.s:1:39: error: expected key=value/),
      expect.stringMatching(/^main.s:1:50: error: btb: ways must be/),
    ]);
  });

  test('gives a lone function doubles and floats', () => {
    const body = 'f: fcvt.d.s fa1, fa1\nfmul.d fa0, fa0, fa1\nfcvt.w.d a0, fa0\nret';
    expect(analyzeSource(`# hunch: entry=f fa0=2.5 fa1=1.2e1f\n${body}`).stop.exitCode).toBe(30);
    expect(analyzeSource(`# hunch: entry=f fa0=f\n${body}`).diagnostics).toMatchObject([
      { line: 1, message: expect.stringContaining('fa0 takes a double') },
    ]);
  });

  test('runs a lone function with numbers and labels in registers', () => {
    const source = `# hunch: entry=pick a0=table a1=0x4 x12=-2
      .data
table: .word 10, 20
      .text
other: ret
pick: add a0, a0, a1
      lw a0, 0(a0)
      add a0, a0, a2
      ret`;
    expect(analyzeSource(source).stop).toEqual({ reason: 'exit', exitCode: 18 });
  });

  test('names an input file', () => {
    const report = analyzeSource(`${READS_A_COUNT}# hunch: stdin=count.txt`, {
      files: { 'count.txt': '\ufeff12\r\n' },
    });
    expect(report.stdout).toBe('12');
  });

  test('links other files', () => {
    const files = { 'lib.s': '.globl five\nfive: li a0, 5\nret' };
    const report = analyzeSource('# hunch: link=lib.s link=main.s\n_start: call five\nli a7, 93\necall', {
      files,
    });
    expect(report.stop.exitCode).toBe(5);
  });

  test('cannot grant a folder', () => {
    expect(prepareSource(`# hunch: folder=/\n${LOOP}`).problems[0].message).toMatch(/unknown key 'folder'/);
  });
});

describe('hunch.json', () => {
  const withConfig = (text: string | Uint8Array) => prepareSource(LOOP, { files: { 'hunch.json': text } });

  test('may have a mark, comments and trailing commas, and be UTF-16', () => {
    const text =
      '\ufeff// lab 3\r\n{ "$schema": "x", "max-instructions": 50, /* why */ "predictor": "never", }';
    for (const saved of [text, Buffer.from(text, 'utf16le')]) {
      expect(withConfig(saved).options).toEqual({ maxInstructions: 50, predictor: 'never' });
    }
  });

  test.each([
    ['{\n  "predictr": "gshare"\n}', /^hunch.json:2:3: error: unknown key 'predictr'/],
    ['{ "maxInstructions": -1 }', /^hunch.json:1:22: error: max-instructions must be a whole number/],
    ['{ "btb": "none" "ras": "none" }', /^hunch.json:1:17: error: not valid JSON: comma expected/],
    ['[]', /^hunch.json:1:1: error: expected an object/],
    ['['.repeat(100_000), /^hunch.json: error: .* nested too deeply/],
  ])('mistake %#', (text, message) => {
    expect(formatProblem(withConfig(text).problems[0])).toMatch(message);
  });
});
