import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../support/cli';
import { HUNCH } from '../support/paths';
import { countedLoop, EXIT, PRINTS_FOR_EVER, READS_A_COUNT } from '../support/programs';

describe('run', () => {
  test("has the program's stdin, stdout and exit status", () => {
    const { hunch } = project({
      'read.s': READS_A_COUNT,
      'five.txt': '5\n',
      'mön dir/loop.s': countedLoop(3),
    });
    expect(hunch('run read.s', '42\n')).toMatchObject({ status: 0, stdout: '42', stderr: '' });
    expect(hunch('run read.s --stdin five.txt')).toMatchObject({ status: 0, stdout: '5' });
    expect(hunch(['run', 'mön dir/loop.s'])).toMatchObject({ status: 7, stdout: '', stderr: '' });
  });

  test.each([
    ['run bad.s', /^bad.s:2:\d+: error: .*nowhere/],
    ['run fault.s', /^fault.s:1:\d+: error: /],
    ['run read.s', /^read.s:2:\d+: error: .*--stdin/],
    ['run spin.s --max-instructions 100', /^spin.s:1:\d+: error: .*budget of 100/],
    ['run missing.s', /^missing.s: error: there is no such file/],
    ['run gcc.txt', /^gcc.txt: error: this is a branch trace[^\n]*\n$/],
    ['run .', /error: cannot read .: it is a folder/],
    ['run spin.s --nonsense', /error: unknown option/],
  ])('%s fails with status 125', (args, message) => {
    const { hunch } = project({
      'bad.s': 'nop\nj nowhere',
      'fault.s': `_start: sw a0, 0(zero)\n${EXIT}`,
      'read.s': READS_A_COUNT,
      'spin.s': 'spin: j spin',
      'gcc.txt': '302d28 n\n302d30 t\n',
    });
    expect(hunch(args)).toMatchObject({ status: 125, stderr: expect.stringMatching(message) });
  });

  test('gives the program a command line', () => {
    const main = 'main: addi sp, sp, -16\nsw a0, 0(sp)\nlw a0, 8(a1)\ncall puts\nlw a0, 0(sp)\ncall exit';
    const { hunch } = project({ 'a.s': main, 'b/a.s': main, 'b/hunch.json': '{ "args": [1, "x y", 3] }' });
    expect(hunch(['run', 'a.s', '--args', '-v "two words"'])).toMatchObject({
      status: 3,
      stdout: 'two words\n',
    });
    expect(hunch('run b/a.s')).toMatchObject({ status: 4, stdout: 'x y\n' });
  });

  test('takes include folders and definitions', () => {
    const main = `#include "exit.h"\n_start: li a0, N + M\nEXIT\n`;
    const { hunch } = project({ 'main.S': main, 'inc/exit.h': '#define EXIT li a7, 93; ecall\n' });
    expect(hunch('run main.S -I inc -D N=40 -DM=2').status).toBe(42);
  });

  test('ends quietly when its reader leaves', async () => {
    const { folder } = project({ 'yes.s': PRINTS_FOR_EVER });
    const child = spawn(process.execPath, [HUNCH, 'run', 'yes.s'], { cwd: folder });
    const stderr = child.stderr.toArray();
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await once(child, 'exit')).toEqual([141, null]);
    expect(await stderr).toEqual([]);
  });
});

describe('files', () => {
  const writes = (path: string) => `.data\npath: .string "${path}"\n.text
    la a0, path\nli a1, 1\nli a7, 1024\necall
    la a1, path\nli a2, 3\nli a7, 64\necall\nli a7, 10\necall`;

  test('are written only inside a granted folder', () => {
    const { folder, hunch } = project({
      'in.s': writes('abc'),
      'up.s': writes('../abc'),
      'link.s': writes('up/abc'),
      'box/old': '',
    });
    symlinkSync(folder, join(folder, 'box', 'up'), 'junction');
    for (const args of ['in.s', 'up.s --folder box', 'link.s --folder box'])
      hunch(`run --dialect rars ${args}`);
    expect([...readdirSync(folder), ...readdirSync(join(folder, 'box'))]).not.toContain('abc');
    hunch('run --dialect rars in.s --folder box');
    expect(readFileSync(join(folder, 'box', 'abc'), 'utf8')).toBe('abc');
  });

  test('with --untrusted, a file neither includes from outside its folder nor loads a predictor', () => {
    const { hunch } = project({
      'answers.s': 'li a0, 9\n',
      'student/peek.s': `.include "../answers.s"\n${EXIT}`,
      'student/load.s': `# hunch: predictor=custom(path=mine.js)\n${countedLoop(3)}`,
      'student/mine.js': 'export default { predict: () => true, update() {} };',
    });
    expect(hunch('run student/peek.s').status).toBe(9);
    expect(hunch('run student/peek.s --untrusted')).toMatchObject({
      status: 125,
      stderr: expect.stringContaining('outside'),
    });
    expect(hunch('analyze student/load.s').status).toBe(0);
    expect(hunch('analyze student/load.s --untrusted').status).toBe(1);
  });
});

describe('assemble', () => {
  test('writes an ELF file that runs', () => {
    const { hunch } = project({ 'loop.s': countedLoop(37) });
    expect(hunch('assemble loop.s -o loop.elf').status).toBe(0);
    expect(hunch('analyze loop.elf --json').json()).toMatchObject({ stop: { exitCode: 7 }, cycles: 88 });
  });

  test("warns that a course's environment calls do not go into the file", () => {
    const { hunch } = project({ 'a.s': 'li a7, 10\necall' });
    expect(hunch('assemble a.s -o a.elf --dialect rars')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^a.s: warning: .*rars.*Linux/),
    });
  });

  test('makes as many lines as max-lines allows', () => {
    const { hunch } = project({ 'a.s': `.rept 100\nnop\n.endr\n${EXIT}` });
    expect(hunch('assemble a.s -o a.elf --max-lines 50').stderr).toMatch(/error: .*max-lines/);
    expect(hunch('assemble a.s -o a.elf --max-lines 500').status).toBe(0);
  });

  test('keeps the old output, and the input, when it fails', () => {
    const { folder, hunch } = project({ 'bad.s': 'j nowhere', 'good.s': EXIT, 'out.elf': 'old' });
    expect(hunch('assemble bad.s -o out.elf').status).toBe(1);
    expect(hunch('assemble good.s -o ./good.s').status).toBe(2);
    expect(hunch('assemble good.s -o no/such.elf')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cannot write'),
    });
    expect(['out.elf', 'good.s'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
      'old',
      EXIT,
    ]);
  });
});
