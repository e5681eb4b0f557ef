import type { Device, HartState } from '../../machine/environment';
import { exit } from '../halt';

const FAIL = 0x3333;
const PASS = 0x5555;
const RESET = 0x7777;

/** The test device of qemu's `virt` board, which powers it off. */
export class Finisher implements Device {
  readonly start = 0x10_0000;
  readonly end = this.start + 4;

  load(): bigint {
    return 0n;
  }

  store(_hart: HartState, _address: number, _width: number, value: bigint): void {
    const command = Number(value & 0xffffn);
    if (command === FAIL) exit(Number((value >> 16n) & 0xffffn));
    if (command === PASS || command === RESET) exit(0);
  }
}
