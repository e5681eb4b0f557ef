import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { project } from '../support/cli';
import { ALTERNATING, countedLoop, READS_A_COUNT } from '../support/programs';

test('annotates the source, and sums up', () => {
  const { status, stdout } = project({ 'alt.s': ALTERNATING }).hunch('analyze alt.s');
  expect(status).toBe(0);
  expect(stdout).toMatch(/loop: beqz s1, even\n *\| {7}\^ mispredicted 25 of 50, 50 cycles lost\n/);
  // 1 + 50 × 4 + 25 + 2 instructions, then 4 to fill and 2 for each of 25 + 3 misses.
  expect(stdout).toMatch(/instructions +228\n +cycles +288 /);
  expect(stdout).toMatch(/Where the cycles went\n +useful work +228/);
});

test('names each branch where a line has several', () => {
  const source = '_start: li t0, 2\nloop: addi t0, t0, -1; beqz t0, done; j loop\ndone: li a7, 93\necall';
  const { stdout } = project({ 'a.s': source }).hunch('analyze a.s');
  expect(stdout).toContain('^ beq t0, zero, 0x10010 at 0x10008: mispredicted 1 of 2');
  expect(stdout).toContain('^ jal zero, 0x10004 at 0x1000c: redirected 1 of 1');
});

test('places a branch by its symbol in an ELF file that has no lines', () => {
  const { hunch } = project({
    'a.s': '_start: li t0, 9\nspin: addi t0, t0, -1\nbnez t0, spin\nli a7, 93\necall',
  });
  hunch('assemble a.s -o a.elf');
  expect(hunch('analyze a.elf --json').json()).toMatchObject({
    branches: [{ line: null, symbol: 'spin+4' }],
  });
  expect(hunch('analyze a.elf').stdout).toContain('0x10008 <spin+4>  bne');
});

test("a program's text cannot steer the terminal", () => {
  const source = `li a0, 27 # \x1b[2J\nli a7, 11\necall\nli a7, 10\necall`;
  expect(project({ 'a.s': source }).hunch('analyze a.s').stdout).not.toContain('\x1b');
});

test('reads the input from stdin', () => {
  const report = project({ 'a.s': READS_A_COUNT }).hunch('analyze a.s --json', '37\n').json();
  expect(report).toMatchObject({ stdout: '37', mispredicts: 3 });
});

test('finds hunch.json above the working folder', () => {
  const { hunch } = project({ 'hunch.json': '{ "predictor": "never" }', 'a/b/loop.s': countedLoop(37) });
  expect(hunch('analyze a/b/loop.s --json').json().mispredicts).toBe(36);
});

test('prints the report also when the input is wrong', () => {
  const { status, stderr, json } = project({ 'a.s': 'nop\nj nowhere\nfrob' }).hunch('analyze a.s --json');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^a.s:2:3: error: .*\na.s:3:1: error: /);
  expect(json().diagnostics).toMatchObject([
    { file: 'a.s', line: 2, column: 3, severity: 'error' },
    { file: 'a.s', line: 3, column: 1, severity: 'error' },
  ]);
});

test.each([
  ['', /Usage: hunch/],
  ['analyse a.s', /Did you mean analyze/],
  ['analyze', /missing required argument/],
  ['analyze a.s --predictor gshaer', /did you mean 'gshare'/],
  ['analyze a.s --max-instructions many', /must be a whole number/],
  ['trace a.s --format pdf', /branches, commits, kanata/],
  ['compare a.s --shard 0/4', /I from 1 to N/],
])('"hunch %s" is wrong usage', (args, message) => {
  const result = project({ 'a.s': countedLoop(3) }).hunch(args);
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('models lists what a SPEC may say', () => {
  expect(project({}).hunch('models').stdout).toMatch(/gshare: .*\n +entries=4096 [^]*dcache= in[^]* ways=8 /);
});

describe('a branch trace', () => {
  const trace = `${'302d28 t\n'.repeat(36)}302d28 n\n`;

  test('gives counts, and null for what it cannot know', () => {
    const { hunch } = project({ 'loop.dat': gzipSync(trace) });
    const expected = {
      stop: { reason: 'exit' },
      instructions: null,
      cycles: null,
      mpki: null,
      directionMisses: 3,
      mispredicts: 3,
      branches: [
        { pc: '0x302d28', line: null, executed: 37, taken: 36, causes: { cold: 2, 'loop-exit': 1 } },
      ],
    };
    expect(hunch('analyze loop.dat --json').json()).toMatchObject(expected);
    expect(hunch('analyze - --json', trace).json()).toMatchObject(expected);
    expect(hunch('analyze loop.dat').stdout).toContain('mispredicted 3 of 37');
  });

  test('that is malformed names its line', () => {
    const result = project({ 't.txt': `${trace}302d28 maybe\n` }).hunch('analyze t.txt');
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/^t.txt:38:/) });
  });

  test('refuses options that need a program', () => {
    const { hunch } = project({ 't.txt': trace });
    expect(hunch('analyze t.txt --from main')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no labels'),
    });
    expect(hunch('analyze t.txt --predictor btfn')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('targets'),
    });
  });
});
