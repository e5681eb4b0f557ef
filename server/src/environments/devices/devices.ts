import { findSymbol } from '../../program/program';
import type { Device } from '../../machine/environment';
import { contains, rangeOf } from '../system/layout';
import type { Process } from '../system/process';
import { Finisher } from './finisher';
import { Htif } from './htif';
import { CourseConsole, Uart } from './serial';

const RARS_CONSOLE = 0xffff_0000;
const QTRVSIM_SERIAL = 0xffff_c000;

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
    const board = [new Uart(process), new Finisher()];
    devices.push(...board.filter(({ start }) => !layout.ram.some((range) => contains(range, start))));
  }
  const visible = devices.filter(({ start }) => !program.sections.some((s) => contains(rangeOf(s), start)));
  const tohost = findSymbol(program, 'tohost');
  return tohost
    ? [...visible, new Htif(process, tohost.value, findSymbol(program, 'fromhost')?.value)]
    : visible;
}
