import { alignUp, grouped } from '../../base/numbers';
import type { HartState } from '../../machine/environment';
import { bytesOf, integerOf } from '../../machine/memory/bytes';
import { fault } from '../halt';
import { fromBytes, toBytes } from './bytes';
import { PAGE } from './layout';

/** The most that one call moves. More is nearly always a negative length read as unsigned. */
const MAX_TRANSFER = 2 ** 28;
/** Strings are read in aligned pieces, which never reach into a page that the string does not. Most are short. */
const FIRST_PIECE = 64;

/** The program's memory in C's terms. */
export class ProgramMemory {
  readonly wordSize: number;

  constructor(
    private readonly hart: HartState,
    private readonly meter?: { countTransfer(bytes: number): void },
  ) {
    this.wordSize = hart.xlen / 8;
  }

  read(address: number, length: number): Uint8Array {
    checkedLength(length);
    this.meter?.countTransfer(length);
    return length === 0 ? new Uint8Array(0) : this.hart.read(address, length);
  }

  write(address: number, bytes: Uint8Array): void {
    this.meter?.countTransfer(bytes.length);
    if (bytes.length > 0) this.hart.write(address, bytes);
  }

  fill(address: number, length: number, byte = 0): void {
    this.write(address, new Uint8Array(checkedLength(length)).fill(byte));
  }

  /** Up to the first NUL, or the first `limit` bytes. */
  string(address: number, limit = Infinity): string {
    return fromBytes(this.read(address, this.lengthUntil(address, 0, limit)));
  }

  /** How many bytes come before the first that is or meets `stop`, or `limit`. It reads no page beyond that byte's. */
  lengthUntil(address: number, stop: number | ((byte: number) => boolean), limit = Infinity): number {
    for (let length = 0; length < limit;) {
      const at = address + checkedLength(length);
      const end = alignUp(at + 1, length < FIRST_PIECE ? FIRST_PIECE : PAGE);
      const piece = this.read(at, Math.min(end - at, limit - length));
      const index = typeof stop === 'number' ? piece.indexOf(stop) : piece.findIndex(stop);
      if (index >= 0) return length + index;
      length += piece.length;
    }
    return Math.max(limit, 0);
  }

  setString(address: number, text: string): void {
    this.write(address, toBytes(`${text}\0`));
  }

  /** Unsigned. */
  integer(address: number, size: number): bigint {
    return integerOf(this.read(address, size));
  }

  setInteger(address: number, size: number, value: bigint | number): void {
    this.write(address, bytesOf(BigInt(value), size));
  }

  /** The pointer or size at `index` in an array of them. */
  word(address: number, index = 0): number {
    return this.toAddress(this.integer(address + index * this.wordSize, this.wordSize));
  }

  setWords(address: number, values: readonly number[], size = this.wordSize): void {
    values.forEach((value, i) => this.setInteger(address + i * size, size, value));
  }

  toAddress(bits: bigint): number {
    return Number(this.wordSize === 4 ? BigInt.asUintN(32, bits) : BigInt.asIntN(64, bits));
  }
}

export function checkedLength(length: number): number {
  if (length < 0 || length > MAX_TRANSFER) {
    fault(`a length of ${grouped(length)} bytes is out of range; one call moves at most 256 MiB`);
  }
  return length;
}
