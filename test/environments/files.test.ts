import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { debugSource } from '../dap/debugging';
import { project } from '../support/cli';
import { HUNCH } from '../support/paths';
import { analyzeSource } from '../support/run';
import { ecall, folderWith, interactive, load, outcome, SHOW } from './support';

const [READ, WRITE, APPEND, BOTH] = [0, 0x241, 0x441, 0x42];
const AT_FDCWD = -100;
const DATA = `.data
  log: .string "log"\nother: .string "other"\ntext: .string "abcdef"\nw: .string "w"\nr: .string "r"
  buffer: .space 64\n.text\n`;
const program = (...parts: string[]) => `${DATA}_start:\n${parts.join('')}${ecall(93, 0)}`;
const open = (flags: number, name = 'log') => ecall(56, AT_FDCWD, name, flags, 0o644);
const write = (length: number, descriptor = 3) => ecall(64, descriptor, 'text', length);
const echo = (descriptor: number) =>
  `${ecall(63, descriptor, 'buffer', 64)}mv s0, a0\n${ecall(64, 1, 'buffer', '=s0')}`;
const call = (name: string, ...args: (string | number)[]) => `${load(...args)}call ${name}\n`;
const times = (count: number, body: string) => `li s1, ${count}\n9: ${body}addi s1, s1, -1\nbnez s1, 9b\n`;
const gnu = { dialect: 'gnu' };

describe('what a program wrote is on disk', () => {
  const semihost = (operation: number, ...block: (string | number)[]) =>
    `.data\n8: .word ${block.join(', ')}\n.text\n${load(operation, '8b')}slli zero, zero, 0x1f\nebreak\nsrai zero, zero, 7\n`;
  const WRITERS = [
    ['gnu', open(WRITE) + write(3)],
    ['rars', ecall(1024, 'log', 1) + write(3)],
    ['venus', `${load(13, 'log', 1)}ecall\n${load(15, 3, 'text', 3, 1)}ecall\n`],
    ['gnu', semihost(1, 'log', 4, 3) + semihost(5, 3, 'text', 3)],
    ['gnu', call('fopen', 'log', 'w') + `mv s0, a0\n${call('fwrite', 'text', 1, 3, '=s0')}`],
  ];

  test.each(WRITERS)('after the budget or a fault: %s %#', (dialect, body) => {
    for (const [end, reason] of [
      ['7: j 7b', 'limit'],
      ['csrw cycle, zero', 'fault'],
    ]) {
      const { folder, written } = folderWith({ log: 'old text' });
      const setup = { dialect, folder, maxInstructions: 1000 };
      expect(outcome(`${DATA}_start:\n${body}${end}`, setup).reason).toBe(reason);
      expect(written()).toEqual({ log: 'abc' });
    }
  });

  test.each(['SIGINT', 'SIGKILL'] as const)('after %s', async (signal) => {
    const { folder } = project({ 'main.s': program(open(WRITE), write(3), '7: j 7b\n'), log: 'old text' });
    const child = spawn(process.execPath, [HUNCH, 'run', 'main.s', '--folder', '.'], { cwd: folder });
    const text = () => readFileSync(join(folder, 'log'), 'utf8');
    await vi.waitUntil(() => text() === 'abc', { timeout: 30_000 }).finally(() => child.kill(signal));
    await once(child, 'exit');
    expect(text()).toBe('abc');
  });
});

test("appends keep another process's, and reads see them", () => {
  const { folder, path, written } = folderWith({ log: '<' });
  const wait = ecall(63, 0, 'buffer', 1);
  const source = program(open(APPEND), open(READ), write(2), echo(4), wait, write(1), echo(4));
  const { machine, terminal } = interactive(source, { ...gnu, folder });
  const start = machine.saveState();
  machine.run(1000);
  appendFileSync(join(path, 'log'), '!');
  terminal.typed = '\n';
  for (let pass = 0; pass < 2; pass++) {
    machine.run(1000);
    expect([terminal.printed, written()]).toEqual(['<ab!a', { log: '<ab!a' }]);
    start.restore();
  }
});

test('the supplied library reads ahead, but sees what the program writes meanwhile', () => {
  const { folder } = folderWith({ log: '123' });
  const get = call('fgetc', '=s0') + call('putchar');
  const source = program(call('fopen', 'log', 'r'), 'mv s0, a0\n', get, open(BOTH), write(2, 4), get, get);
  expect(outcome(source, { ...gnu, folder }).stdout).toBe('1b3');
});

test('files are renamed and removed, and without a folder call 35 still prints', () => {
  const { folder, written } = folderWith();
  const remove = ecall(35, AT_FDCWD, 'log', 0);
  const rename = ecall(276, AT_FDCWD, 'log', AT_FDCWD, 'other', 0);
  const source = program(open(WRITE), write(2), rename, write(1), open(WRITE), remove, SHOW, remove, SHOW);
  expect(outcome(source, { ...gnu, folder }).stdout).toBe('0 -2 ');
  expect(written()).toEqual({ other: 'aba' });
  expect(outcome(program(remove), gnu).stdout).toBe(`${'1'.repeat(25)}0011100`);
});

test('links and .. do not lead out of the folder', () => {
  const names = ['../secret', 'file', 'dangling', 'up/secret', 'up/new'];
  const tries = names.map((name, i) => {
    const moves = ecall(276, AT_FDCWD, 'log', AT_FDCWD, `n${i}`, 0) + SHOW + ecall(35, AT_FDCWD, `n${i}`, 0);
    const opens = open(READ, `n${i}`) + SHOW + open(WRITE, `n${i}`) + SHOW;
    return `.data\nn${i}: .string "${name}"\n.text\n${opens}${name.includes('/') ? moves + SHOW : ''}`;
  });
  const { folder, hunch } = project({ 'main.s': program(...tries), secret: 'kept', 'box/log': '' });
  symlinkSync(join(folder, 'secret'), join(folder, 'box/file'));
  symlinkSync(join(folder, 'new'), join(folder, 'box/dangling'));
  symlinkSync(folder, join(folder, 'box/up'), 'junction');
  expect(hunch('run --dialect gnu main.s --folder box').stdout).toBe(
    `-2 -13 -13 -13 ${'-2 -13 '.repeat(2)}${'-2 -13 -13 -13 '.repeat(2)}`,
  );
  expect(readdirSync(folder).sort()).toEqual(['box', 'main.s', 'secret']);
  expect(readFileSync(join(folder, 'secret'), 'utf8')).toBe('kept');
});

describe('limits', () => {
  /** Opens a file whose name is s1 in base 16. */
  const openNext = `la t0, buffer\n${[0, 1, 2, 3]
    .map((i) => `srli t1, s1, ${4 * i}\nandi t1, t1, 15\naddi t1, t1, 97\nsb t1, ${i}(t0)\n`)
    .join('')}${open(WRITE, 'buffer')}`;
  const close = ecall(57, 3);
  const ending = (source: string) => {
    const { folder, path } = folderWith();
    return { ...outcome(program(source), { ...gnu, folder }), files: readdirSync(path).length };
  };

  test('a program creates at most 10,000 files', () => {
    const message = expect.stringContaining('limit of 10,000 files');
    expect(ending(times(20_000, openNext + close))).toMatchObject({
      reason: 'fault',
      message,
      files: 10_000,
    });
  });

  test('it adds at most 1 GiB, and 256 MiB to one file', () => {
    const grow = ecall(46, 3, 200 << 20) + close;
    expect(ending(times(9, openNext + grow))).toMatchObject({
      message: expect.stringContaining('1,024 MiB'),
      files: 6,
    });
    expect(ending(times(9, openNext + grow + ecall(35, AT_FDCWD, 'buffer', 0))).reason).toBe('exit');
    expect(ending(times(9, open(WRITE) + grow)).reason).toBe('exit');
    expect(ending(open(WRITE) + ecall(62, 3, 256 << 20, 0) + write(1)).message).toContain('limit of 256 MiB');
  });
});

describe('a second run repeats no write', () => {
  test('for fixes', () => {
    const { folder, written } = folderWith();
    const body = `${write(1)}andi t0, s1, 1\nbeqz t0, 1f\nnop\n1:`;
    const { branches } = analyzeSource(program(open(APPEND), times(300, body)), { ...gnu, folder });
    expect(branches[0].fix).toBeDefined();
    expect(written()).toEqual({ log: 'a'.repeat(300) });
  });

  test('in a comparison whose program writes out its cycle count', () => {
    const save = `rdcycle t0\nsnez t0, t0\nla t1, text\nsb t0, (t1)\n${write(1)}`;
    const { folder, hunch } = project({ 'main.s': program(open(APPEND), write(1), save) });
    expect(hunch('compare --dialect gnu main.s --folder . -j 2').status).toBe(0);
    expect(readFileSync(join(folder, 'log'), 'utf8')).toBe('a\x01');
  });
});

describe('in the debugger', () => {
  const append = `${load(3, 'text', 2)}li a7, 64\necall # write\nnop # after\n`;
  const debug = async (source = program(open(APPEND), times(3, append))) => {
    const client = await debugSource(source, { ...gnu, folder: '.' });
    const path = join(client.folder, 'log');
    return { client, path, text: () => (existsSync(path) ? readFileSync(path, 'utf8') : undefined) };
  };

  test('a write is made when it is passed, and only once', async () => {
    const { client, path, text } = await debug();
    await client.breakOn(['# write', { hitCondition: '2' }]);
    await client.move('continue');
    expect(text()).toBe('ab');
    appendFileSync(path, '!');
    expect([await client.to('next'), text()]).toEqual(['nop # after', 'ab!ab']);
    await client.breakOn();
    await client.move('reverseContinue');
    expect(text()).toBe('ab!ab');
    await client.move('continue');
    expect([client.exitCode, text()]).toEqual([0, 'ab!abab']);
  });

  test('a file is read when the read is passed, and reads the same on the way back', async () => {
    const { client, path } = await debug(program(open(BOTH), 'nop # before\n', echo(3), 'nop # after\n'));
    await client.breakOn('# before', '# after');
    await client.move('continue');
    appendFileSync(path, 'x');
    await client.move('continue');
    appendFileSync(path, 'y');
    await client.move('reverseContinue');
    await client.move('continue');
    expect([client.printed.stdout, await client.number('s0')]).toEqual(['x', 1]);
  });

  test('a change takes back what the old future added, also to a file that it closed', async () => {
    const { client, text } = await debug(program(open(APPEND), append, ecall(57, 3), 'nop # closed\n'));
    await client.breakOn('# write', '# closed');
    for (const move of ['continue', 'continue', 'reverseContinue']) await client.move(move);
    await client.show('a2 = 1', 'repl');
    await client.move('continue');
    expect(text()).toBe('a');
  });

  test('going to an instruction or a cycle passes the writes before it', async () => {
    const { client, path } = await debug(program(open(APPEND), times(500, append)));
    const go = async (command: string) => {
      await Promise.all([client.nextStop(), client.show(command, 'repl')]);
      const done = 500 - (await client.number('s1'));
      expect([2 * done, 2 * done + 2]).toContain(statSync(path).size);
    };
    await go(':instruction 100');
    expect(client.moment.position).toBe(100);
    await go(':cycle 2000');
    expect(client.moment.cycle).toBe(2000);
  });

  test('a program that writes for ever can be paused', async () => {
    const { client, text } = await debug(program(open(APPEND), `7: ${append}j 7b\n`));
    await client.continueRequest({ threadId: 1 });
    await vi.waitUntil(text, { timeout: 30_000 });
    expect(await client.move('pause')).toMatchObject({ reason: 'pause' });
    expect(client.moment.totals.stop.reason).toBe('limit');
  });
});

describe('notes and limits are data', () => {
  test("a program's own stderr gives no warning", () => {
    const source = program('.data\nfake: .string "hunch: anything\\n"\n.text\n', ecall(64, 2, 'fake', 16));
    expect(analyzeSource(source, gnu)).toMatchObject({ stderr: 'hunch: anything\n', diagnostics: [] });
  });

  test('a note is a warning even in the middle of a line', () => {
    const { diagnostics } = analyzeSource(program(write(1, 2), open(READ)), gnu);
    expect(diagnostics).toMatchObject([
      { severity: 'warning', message: expect.stringContaining('--folder') },
    ]);
  });

  test('a serial port meets the limit on output as a call does', () => {
    const source = program('li t0, 0xffff000c\n7: sw t0, (t0)\nj 7b\n');
    const message = expect.stringContaining('max-output');
    expect(outcome(source, { ...gnu, maxOutput: 1 })).toMatchObject({ reason: 'limit', message });
  });
});
