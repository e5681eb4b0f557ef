import { bit } from '../../base/bit';
import { type History, lowMask } from './indexing';
import type { InFlight, Part } from './part';
import type { Ram } from './ram';

/** The latest outcomes of all branches. */
export class HistoryRegister implements History, Part {
  readonly scope = 'global';
  readonly historyBits: number;
  readonly mask: number;
  value = 0;

  constructor(
    readonly bits: number,
    readonly newestHigh: boolean,
  ) {
    this.historyBits = bits;
    this.mask = lowMask(bits);
  }

  read(): number {
    return this.value;
  }

  held(): number {
    return this.value;
  }

  shift(_pc: number, taken: boolean): void {
    const { value, bits } = this;
    const moved = this.newestHigh ? (value >>> 1) | (bit(taken) << (bits - 1)) : (value << 1) | bit(taken);
    this.value = moved & this.mask;
  }
}

/** The latest outcomes of the branches at each entry, the newest in bit 0. */
export class LocalHistories implements History, Part {
  readonly scope = 'local';
  readonly bits = this.ram.shape.bits;
  readonly mask = lowMask(this.bits);

  constructor(readonly ram: Ram) {}

  read(branch: InFlight): number {
    return this.ram.read(branch);
  }

  held(branch: InFlight): number {
    return this.ram.held(branch);
  }

  follow(branch: InFlight, taken: boolean): void {
    this.ram.write(branch, ((this.ram.read(branch) << 1) | bit(taken)) & this.mask);
  }
}
