import { findSymbol } from '../../program/program';
import { contains, holds } from '../../base/extent';
import type { Device } from '../../machine/environment';
import { exit } from '../halt';
import type { Process } from '../system/process';
import { Htif } from './htif';
import { CourseConsole, Uart } from './serial';

const RARS_CONSOLE = 0xffff_0000;
const QTRVSIM_SERIAL = 0xffff_c000;
const [FAIL, PASS, RESET] = [0x3333n, 0x5555n, 0x7777n];

/** The test device of qemu's `virt` board, which powers it off. */
const FINISHER: Device = {
  start: 0x10_0000,
  end: 0x10_0004,
  load: () => 0n,
  store(_hart, _address, _width, value) {
    const command = value & 0xffffn;
    if (command === FAIL) exit(Number((value >> 16n) & 0xffffn));
    if (command === PASS || command === RESET) exit(0);
  },
};

/** The devices that a program can expect, wherever they hide none of its own memory. */
export function devicesOf(process: Process): Device[] {
  const { program, layout } = process;
  const devices: Device[] = [];
  if (program.dialect !== 'venus') {
    // `lui` sign-extends, so on RV64 these are at the top of the address space too.
    const bases = [RARS_CONSOLE, QTRVSIM_SERIAL].flatMap((base) =>
      program.xlen === 64 ? [base, base | 0] : [base],
    );
    devices.push(...bases.map((base) => new CourseConsole(process, base)));
  }
  if (layout.bareMetal) {
    const board = [new Uart(process), FINISHER];
    devices.push(...board.filter(({ start }) => !layout.ram.some((range) => contains(range, start))));
  }
  const visible = devices.filter(({ start }) => !program.sections.some((s) => holds(s, start)));
  const tohost = findSymbol(program, 'tohost');
  return tohost
    ? [...visible, new Htif(process, tohost.value, findSymbol(program, 'fromhost')?.value)]
    : visible;
}
