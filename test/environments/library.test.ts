import { expect, test } from 'vitest';
import { analyzeSource, branchOn, type Setup } from '../support/run';
import { folderWith, interactive, load, outcome } from './support';

const call = (name: string, ...args: (string | number)[]) => `${load(...args)}call ${name}\n`;
const show = `mv a1, a0\n${call('printf', 'decimal')}`;
const main = (body: string, data = '') =>
  `.globl main\nmain: mv s11, ra\n${body}li a0, 0\nmv ra, s11\nret\n.data\nbuffer: .space 32\ndecimal: .string "%d "\n${data}`;
const printed = (body: string, data?: string, setup?: Setup) => outcome(main(body, data), setup).stdout;

test('main returns its status, and a lone function gets its registers', () => {
  expect(outcome('.globl main\n.type main, @function\nmain: addi a0, a0, 260\nret').exitCode).toBe(5);
  expect(outcome('# hunch: entry=twice a0=21\ntwice: add a0, a0, a0\nret').exitCode).toBe(42);
});

test("rand gives glibc's numbers", () => {
  const body =
    call('rand') + show + call('srand', 42) + call('rand') + show + call('srand', -5) + call('rand') + show;
  expect(printed(body)).toBe('1804289383 71876166 1469203335 ');
});

test('on RV32 a variadic double starts at an even register', () => {
  expect(printed(call('printf', 'format', 7, 0, 0x40040000), 'format: .string "%+06.2f"')).toBe('+02.50');
});

test('scanf reports a mismatch and the end of the input', () => {
  const scan = call('scanf', 'number', 'buffer') + show;
  const body = `${scan}lw a0, buffer\n${show}${scan}${call('getchar')}${show}${scan}`;
  expect(printed(body, 'number: .string "%i"', { input: ' 0x1F\nz\n' })).toBe('1 31 0 122 -1 ');
});

test('scanf waits for all of its fields', () => {
  const body = `${call('scanf', 'pair', 'buffer', 'buffer+4')}lw a0, buffer\nlw a1, buffer+4\nsub a0, a0, a1\n${show}`;
  const { machine, terminal } = interactive(main(body, 'pair: .string "%d%d"'));
  terminal.typed = '50\n';
  machine.run(1000);
  expect(machine.stop).toMatchObject({ reason: 'input', message: expect.stringContaining('scanf') });
  terminal.typed += '8\n';
  machine.run(1000);
  expect(terminal.printed).toBe('42 ');
});

test('stdin, stderr and files are streams', () => {
  const { folder, written } = folderWith();
  const body = `lw a2, stdin\n${call('fgets', 'buffer', 32)}lw a1, stderr\n${call('fputs', 'buffer')}
    ${call('fopen', 'name', 'mode')}mv s0, a0\n${call('fprintf', '=s0', 'decimal', 5)}${call('fclose', '=s0')}`;
  const source = main(body, 'name: .string "out"\nmode: .string "w"');
  expect(outcome(source, { input: 'one\ntwo\n', folder })).toMatchObject({
    stdout: '',
    stderr: 'one\n',
    exitCode: 0,
  });
  expect(written()).toEqual({ out: '5 ' });
});

test('freed memory is used again, and too much is null', () => {
  const body = `${call('malloc', 100)}mv s0, a0\nsw s0, 0(s0)\n${call('free')}${call('calloc', 10, 10)}
    sub a0, a0, s0\n${show}lw a0, 0(s0)\n${show}${call('malloc', -1)}${show}`;
  expect(printed(body)).toBe('0 0 0 ');
});

test.each([
  ['has been freed already', `${call('malloc', 8)}mv s0, a0\n${call('free')}${call('free', '=s0')}`],
  ['is not a block from malloc', call('free', 'decimal')],
  ['one call moves at most 256 MiB', call('memset', 'buffer', 0, -1)],
  ['0x00000000', call('strlen', 0)],
  ['setjmp has not filled', call('longjmp', 'buffer', 1)],
  ['the program aborted', call('abort')],
])('a fault that says "%s" is on the line of the call', (message, body) => {
  const line = 2 + body.trimEnd().split('\n').length;
  expect(outcome(main(body))).toMatchObject({
    reason: 'fault',
    message: expect.stringContaining(message),
    line,
  });
});

test('qsort calls the comparison with real calls, whose returns are predicted', () => {
  const source = `compare: lb a0, 0(a0)\nlb a1, 0(a1)\nsub a0, a0, a1\nret\n${main(
    call('qsort', 'letters', 7, 1, 'compare') + call('puts', 'letters'),
    'letters: .string "gcafdbe"',
  )}`;
  const report = analyzeSource(source);
  expect(report.stdout).toBe('abcdefg\n');
  expect(branchOn(report, 4).mispredicts).toBeLessThanOrEqual(1);
  expect(report.branches.filter(({ line }) => line === null)).toEqual([]);
});

test.each([
  ['returns', 'li a0, 3\nmv ra, s11\nret\n'],
  ['calls exit', call('exit', 3)],
])('exit handlers run, the latest first, when main %s', (_, ending) => {
  const handlers = `a: li a0, 'a'\ntail putchar\nb: li a0, 'b'\ntail putchar\n`;
  const source = handlers + main(call('atexit', 'a') + call('atexit', 'b') + ending);
  expect(outcome(source)).toMatchObject({ stdout: 'ba', exitCode: 3 });
});

test('longjmp brings back the saved registers', () => {
  const body = `li s3, 5\n${call('setjmp', 'buffer')}mv s4, a0\nadd a0, a0, s3\n${show}bnez s4, 1f
    li s3, 50\n${call('longjmp', 'buffer', 2)}1:\n`;
  expect(printed(body)).toBe('5 7 ');
});

test('getline enlarges its buffer, and reports the end', () => {
  const next = `lw a2, stdin\n${call('getline', 'buffer', 'buffer+4')}${show}`;
  const body = `${next}${next}lw a0, buffer\n${call('puts')}${next}`;
  const long = 'x'.repeat(99);
  expect(printed(body, '', { input: `a\n${long}` })).toBe(`2 99 ${long}\n-1 `);
});

test('atomics in software act on their own bytes only', () => {
  const swap = call('__atomic_compare_exchange_1', 'word', 'buffer', 9) + show;
  const body = `${call('__atomic_fetch_add_1', 'word', 2)}${show}${swap}${swap}lw a0, word\n${show}`;
  expect(printed(body, '.align 2\nword: .word 0x1ff')).toBe('255 0 1 265 ');
});

test('strlcpy and strlcat cut the text, and return its whole length', () => {
  const body = ['strlcpy', 'strlcat'].map((name) => call(name, 'buffer', 'text', 6) + show).join('');
  expect(printed(body + call('puts', 'buffer'), 'text: .string "abc"')).toBe('3 6 abcab\n');
});

test('calls that move memory for ever meet a limit', () => {
  const { machine } = interactive(
    main(`1: ${call('memset', 'buffer', 0, 32)}j 1b\n`),
    {},
    { maxTransfer: 3200 },
  );
  machine.run(10_000);
  expect(machine.stop).toMatchObject({ message: expect.stringContaining('raise max-instructions') });
});

test('a lone function gets its float registers', () => {
  const registers = new Map([[32 + 10, 0x4045n << 48n]]);
  const { machine } = interactive('f: fcvt.w.d a0, fa0\nret', { entry: 'f' }, { registers });
  machine.run(10);
  expect(machine.stop).toEqual({ reason: 'exit', exitCode: 42 });
});

test('the guard of a C++ static lets only the first caller in', () => {
  const acquire = call('__cxa_guard_acquire', 'buffer') + show;
  expect(printed(acquire + call('__cxa_guard_release', 'buffer') + acquire)).toBe('1 0 ');
});

test('constructors run before main', () => {
  const source = `.section .init_array\n.word early\n.text\nearly: li s0, 9\nret\n.globl main\n.type main, @function\nmain: add a0, a0, s0\nret`;
  expect(outcome(source).exitCode).toBe(10);
});
