import type { Device, HartState } from '../../machine/environment';
import type { Stop } from '../../machine/io';
import { exit } from '../halt';
import { stopOf } from '../stops';
import type { Process } from '../system/process';

const FAIL = 0x3333;
const PASS = 0x5555;
const RESET = 0x7777;

/** The test device of qemu's `virt` board, which powers it off. */
export class Finisher implements Device {
  readonly start = 0x10_0000;
  readonly end = this.start + 4;

  constructor(private readonly process: Process) {}

  load(): bigint {
    return 0n;
  }

  store(hart: HartState, _address: number, _width: number, value: bigint): Stop | undefined {
    const command = Number(value & 0xffffn);
    if (![FAIL, PASS, RESET].includes(command)) return undefined;
    const status = command === FAIL ? Number((value >> 16n) & 0xffffn) : 0;
    return stopOf(hart, this.process, '', () => exit(status));
  }
}
