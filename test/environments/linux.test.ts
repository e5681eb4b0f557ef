import { describe, expect, test } from 'vitest';
import { ecall, folderWith, interactive, outcome, SHOW } from './support';

const gnu = { dialect: 'gnu' };
const DATA = '.data\nname: .string "notes"\nup: .string "../notes"\ntext: .ascii "new"\nbuffer: .space 16\n';
const program = (...parts: string[]) => `_start:\n${parts.join('')}${ecall(93, 0)}${DATA}`;
const open = (name: string, flags: number) => ecall(56, -100, name, flags);
const ECHO = `${ecall(63, 0, 'buffer', 16)}mv s0, a0\n${ecall(64, 1, 'buffer', '=s0')}${ecall(11, 124)}`;

test('argc and argv are on the stack', () => {
  const source = program('lw a0, 0(sp)\n', SHOW, 'lw a0, 12(sp)\n', ecall(4));
  const { machine, terminal } = interactive(source, gnu, { args: ['one', 'two'] });
  machine.run(100);
  expect(terminal.printed).toBe('3 two');
});

test('read takes all that there is, and then returns 0', () => {
  expect(outcome(program(ECHO, ECHO), { ...gnu, input: 'a\nb\n' })).toMatchObject({
    stdout: 'a\nb\n||',
    exitCode: 0,
  });
});

test('the heap is memory only up to the break', () => {
  const grow = `${ecall(214, 0)}li t0, 0x3000\nadd s0, a0, t0\n${ecall(214, '=s0')}`;
  expect(outcome(program(grow, 'sw s0, -4(s0)\n'), gnu).reason).toBe('exit');
  expect(outcome(program(grow, 'sw s0, 0(s0)\n'), gnu).reason).toBe('fault');
});

test('unmapped pages come back as zeros', () => {
  const map = ecall(222, 0, 8192, 3, 0x22, -1, 0);
  const first = `${map}mv s0, a0\nsw s0, 0(s0)\n${ecall(215, '=s0', 8192)}`;
  expect(outcome(program(first, map, 'sub a0, a0, s0\n', SHOW, 'lw a0, 0(s0)\n', SHOW), gnu).stdout).toBe(
    '0 0 ',
  );
});

test('an unknown call returns -38 and says so once', () => {
  const { stdout, stderr } = outcome(program(ecall(999), SHOW, ecall(999)), gnu);
  expect([stdout, stderr.match(/no environment call 999/g)?.length]).toEqual(['-38 ', 1]);
});

describe('files', () => {
  test('without a folder, opening fails and the user learns why', () => {
    const { stdout, stderr } = outcome(program(open('name', 0), SHOW), gnu);
    expect(stdout).toBe('-13 ');
    expect(stderr).toContain('--folder DIR');
  });

  test.each([
    ['truncate', 0x241, 'new'],
    ['append', 0x441, 'old textnew'],
    ['overwrite', 0x2, 'new text'],
    ["newlib's truncate", 0x601, 'new'],
    ["newlib's append", 0x209, 'old textnew'],
  ])('%s is saved at exit', (_, flags, notes) => {
    const { folder, written } = folderWith({ notes: 'old text' });
    outcome(program(open('name', flags), ecall(64, 3, 'text', 3)), { ...gnu, folder });
    expect(written()).toEqual({ notes });
  });

  test('what was written can be read again, and nothing outside the folder can be written', () => {
    const write = open('name', 0x241) + ecall(64, 3, 'text', 3) + ecall(57, 3);
    const read = open('name', 0) + ecall(62, 3, 1, 0) + ecall(63, 3, 'buffer', 9) + ecall(4, 'buffer');
    const source = program(write, read, open('up', 0x241), SHOW);
    expect(outcome(source, { ...gnu, folder: folderWith().folder }).stdout).toBe('ew-13 ');
  });
});

describe('replay', () => {
  test('reads take the same pieces although more has been typed', () => {
    const { machine, terminal } = interactive(program(ECHO, ECHO), gnu);
    const start = machine.saveState();
    for (const line of ['ab\n', 'cd\n']) {
      machine.run(1000);
      expect(machine.stop?.reason).toBe('input');
      terminal.typed += line;
    }
    for (let pass = 0; pass < 2; pass++) {
      machine.run(1000);
      expect(terminal.printed).toBe('ab\n|cd\n|');
      start.restore();
    }
  });

  test('a dialog that waits asks once, and half a line is not lost', () => {
    const { machine, terminal } = interactive(program(ecall(51, 'name'), SHOW), gnu);
    for (const typed of ['', '1', '2\n']) {
      terminal.typed += typed;
      machine.run(1000);
    }
    expect(terminal.printed).toBe('notes\n12 ');
  });

  test('a file is as it was at the saved moment', () => {
    const { folder } = folderWith({ notes: 'old' });
    const rewind = ecall(62, 3, 0, 0);
    const show = rewind + ecall(63, 3, 'buffer', 9) + ecall(4, 'buffer');
    const source = program(
      open('name', 2),
      ecall(64, 3, 'name', 1),
      show,
      rewind,
      ecall(64, 3, 'text', 3),
      show,
    );
    const { machine, terminal } = interactive(source, { ...gnu, folder });
    const states = [];
    for (; !machine.stop; machine.run(1)) states.push(machine.saveState());
    for (const state of states.reverse()) {
      state.restore();
      machine.run(1000);
      expect(terminal.printed).toBe('nldnew');
    }
  });
});
