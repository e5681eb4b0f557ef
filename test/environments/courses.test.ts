import { describe, expect, test } from 'vitest';
import { environmentCalls } from '../../server/src/environments/calls/tables';
import { ecall, folderWith, load, outcome, SHOW } from './support';

const rars = { dialect: 'rars' };
const venus = (...args: (string | number)[]) => `${load(...args)}ecall\n`;

test.each([
  ['rars', '2147479548 268468224 '],
  ['ripes', '2147483632 268435456 '],
  ['qtrvsim', '-1073742080 0 '],
])('%s starts with its own sp and gp', (dialect, stdout) => {
  expect(outcome(`mv a0, sp\n${SHOW}mv a0, gp\n${SHOW}${ecall(10)}`, { dialect }).stdout).toBe(stdout);
});

test.each([
  ['rars', { reason: 'exit', exitCode: 0 }],
  ['ripes', { reason: 'exit', exitCode: 0 }],
  ['venus', { reason: 'exit', exitCode: 5 }],
  ['qtrvsim', { reason: 'fault', line: 2 }],
  ['gnu', { reason: 'fault', line: 2 }],
])('running off the end in %s', (dialect, stop) => {
  expect(outcome('_start: nop\nli a0, 5\n', { dialect })).toMatchObject(stop);
});

test.each([
  ['rars', { reason: 'exit', exitCode: 3 }],
  ['qtrvsim', { reason: 'exit', exitCode: 0 }],
  ['gnu', { reason: 'fault', line: 1 }],
])('ebreak in %s', (dialect, stop) => {
  expect(outcome(`ebreak\n${ecall(93, 3)}`, { dialect })).toMatchObject(stop);
});

test.each([
  ['rars', 'fault', 'fault'],
  ['gnu', 'fault', 'exit'],
  ['ripes', 'exit', 'exit'],
  [undefined, 'exit', 'exit'],
])('in %s a null pointer ends in %s, and a misaligned load in %s', (dialect, nullPointer, misaligned) => {
  const reasonOf = (access: string) => outcome(`${access}\n${ecall(10)}`, { dialect }).reason;
  expect([reasonOf('lw a0, 0(zero)'), reasonOf('lw a0, -7(sp)')]).toEqual([nullPointer, misaligned]);
});

test('each dialect lists its own meaning of a number', () => {
  const nameOf = (dialect: 'rars' | 'venus' | 'gnu') =>
    environmentCalls(dialect).find((c) => c.number === 17)?.name;
  expect([nameOf('rars'), nameOf('venus'), nameOf('gnu')]).toEqual(['GetCWD', 'exit2', 'getcwd']);
});

describe('RARS', () => {
  test('each read takes a line, and a string keeps its newline if that fits', () => {
    const readString = (size: number) => ecall(8, 'buffer', size) + ecall(4, 'buffer');
    const source = `.data\nbuffer: .space 16\n.text\n${readString(4)}${readString(16)}${ecall(12)}${SHOW}${ecall(5)}${SHOW}`;
    expect(outcome(source, { ...rars, input: 'abcdef\r\nxy\nAB\n -7 ' }).stdout).toBe('abcxy\n65 -7 ');
  });

  test('a byte-order mark before the input is skipped', () => {
    expect(outcome(ecall(5) + SHOW, { ...rars, input: '\ufeff12\r\n' }).stdout).toBe('12 ');
  });

  test('two numbers on a line are a fault', () => {
    expect(outcome(ecall(5), { ...rars, input: '1 2\n' })).toMatchObject({ reason: 'fault', line: 2 });
  });

  test('reading past the end of the input says what was wanted', () => {
    const { reason, message, line } = outcome(ecall(5) + ecall(7), { ...rars, input: '1\n' });
    expect([reason, line]).toEqual(['input', 4]);
    expect(message).toContain('waiting to read a double, but the input has run out');
  });

  test('a seeded generator gives the numbers of java.util.Random', () => {
    const draws = [ecall(41, 3) + SHOW, ecall(42, 3, 100) + SHOW, ecall(42, 3, 64) + SHOW];
    const reals = ecall(43, 3) + ecall(2) + ecall(11, 32) + ecall(44, 3) + ecall(3);
    expect(outcome(ecall(40, 3, 42) + draws.join('') + reals, rars).stdout).toBe(
      '-1170105035 63 43 0.0479393 0.30871945533265976',
    );
  });

  test('sbrk starts at 0x10040000 and rounds up to 4', () => {
    expect(outcome(ecall(9, 5) + ecall(34) + ecall(9, 0) + ecall(34), rars).stdout).toBe(
      '0x100400000x10040008',
    );
  });

  test('sleeping moves the simulated time on', () => {
    const source = `${ecall(30)}mv s0, a0\n${ecall(32, 250)}${ecall(30)}sub a0, a0, s0\n${SHOW}`;
    expect(outcome(source, rars).stdout).toBe('250 ');
  });

  test('dialogs use the console', () => {
    const source = `.data\nask: .string "n?"\n.text\n${ecall(51, 'ask')}mv s0, a0\n${ecall(56, 'ask', '=s0')}`;
    expect(outcome(source, { ...rars, input: '12\n' }).stdout).toBe('n?\nn?12\n');
  });

  test('an unknown call is a fault', () => {
    expect(outcome(ecall(777), rars)).toMatchObject({
      reason: 'fault',
      message: expect.stringContaining('777'),
    });
  });
});

test('Ripes prints in its own formats and counts cycles', () => {
  const source =
    ecall(34, 255) + ecall(11, 32) + ecall(2, 0x4b3c614e) + ecall(11, 32) + ecall(214, 0x10000) + SHOW;
  expect(outcome(source, { dialect: 'ripes' }).stdout).toBe('0x00ff 1.23457e+07 0 ');
  const timed = `${ecall(31)}mv s0, a0\nnop\nnop\necall\nsub a0, a0, s0\n${SHOW}`;
  expect(outcome(timed, { dialect: 'ripes' }).stdout).toBe('4 ');
});

test('Ripes reads a line at a time, and waits once it has been told of the end', () => {
  const source = `.data\nbuffer: .zero 16\n.text\nagain: ${ecall(63, 0, 'buffer', 16)}${SHOW}j again`;
  expect(outcome(source, { dialect: 'ripes', input: 'ab\nc' })).toMatchObject({
    stdout: '3 1 0 ',
    reason: 'input',
  });
});

describe('Venus', () => {
  const show = `mv a1, a0\n${venus(1)}${venus(11, 32)}`;

  test('atoi, sbrk, the heap library and an unknown call', () => {
    const heap = (which: number, argument: string | number) => `li a6, ${which}\n${venus(0x3cc, argument)}`;
    const source = `.data\ntext: .string "-42"\n.text\n${venus(5, 'text')}${show}${venus(9, 3)}${show}${venus(9, 0)}${show}
      ${heap(1, 8)}${heap(1, 8)}mv s0, a0\n${heap(4, '=s0')}${heap(5, 0)}${show}${venus(99)}${venus(17, 3)}`;
    expect(outcome(source, { dialect: 'venus' })).toMatchObject({
      stdout: '-42 268468224 268468227 1 Invalid ecall 99',
      exitCode: 3,
    });
  });

  test('files', () => {
    const { folder, written } = folderWith({ in: 'abcd' });
    const source = `.data\nfrom: .string "in"\nto: .string "out"\nbuffer: .space 8\n.text
      ${venus(13, 'from', 0)}${venus(14, 3, 'buffer', 8)}${show}${venus(14, 3, 'buffer', 8)}${show}
      ${venus(13, 'to', 1)}${venus(15, 4, 'buffer', 2, 2)}${show}${venus(16, 4)}${venus(10)}`;
    expect(outcome(source, { dialect: 'venus', folder }).stdout).toBe('4 -1 2 ');
    expect(written()).toEqual({ out: 'abcd' });
  });
});
