import { A0, A1, A7, FA0, NAN_BOX, SP } from '../isa/registers';
import type { HartState } from '../machine/environment';
import { floatFromBits, floatToBits, type FloatWidth } from './numbers/bits';
import type { Descriptors } from './system/descriptors';
import { ProgramMemory } from './system/memory';
import type { Process } from './system/process';

/** What goes to a0, if anything. */
export type Result = number | bigint | void;

/** Arguments in the order of the call: each method takes the next one. */
export abstract class Arguments {
  constructor(readonly memory: ProgramMemory) {}

  /** XLEN bits, signed. */
  abstract long(): bigint;
  /** On RV32 a variadic 64-bit argument starts at an even slot. */
  protected abstract alignPair(): void;

  skip(count: number): this {
    for (let i = 0; i < count; i++) this.long();
    return this;
  }

  int(): number {
    return Number(BigInt.asIntN(32, this.long()));
  }

  pointer(): number {
    return this.memory.toAddress(this.long());
  }

  /** A `size_t`. */
  size(): number {
    return Number(BigInt.asUintN(8 * this.memory.wordSize, this.long()));
  }

  string(): string {
    return this.memory.string(this.pointer());
  }

  /** Signed. */
  int64(): bigint {
    const low = this.long();
    return this.memory.wordSize === 8 ? low : BigInt.asUintN(32, low) | (this.long() << 32n);
  }

  variadic64(): bigint {
    if (this.memory.wordSize === 4) this.alignPair();
    return this.int64();
  }
}

/** A `va_list`, or the arguments that did not fit in registers. */
export class ArgumentsInMemory extends Arguments {
  constructor(
    memory: ProgramMemory,
    private address: number,
  ) {
    super(memory);
  }

  long(): bigint {
    const { wordSize } = this.memory;
    this.address += wordSize;
    return BigInt.asIntN(8 * wordSize, this.memory.integer(this.address - wordSize, wordSize));
  }

  protected alignPair(): void {
    this.address += this.address & 4;
  }
}

/** One call in progress: its arguments, and the program that made it. */
export class Caller extends Arguments {
  readonly files: Descriptors;
  private floatRegister = FA0;

  constructor(
    readonly hart: HartState,
    readonly process: Process,
    private register = A0,
    /** The widest float that is passed in a float register. */
    private readonly floatAbi: 0 | FloatWidth = 64,
  ) {
    super(new ProgramMemory(hart, process));
    this.files = process.files;
  }

  long(): bigint {
    const slot = this.register++;
    if (slot <= A7) return this.hart.getX(slot);
    const address = this.hart.getAddress(SP) + (slot - A7 - 1) * this.memory.wordSize;
    return new ArgumentsInMemory(this.memory, address).long();
  }

  protected alignPair(): void {
    this.register += this.register & 1;
  }

  float(width: FloatWidth): number {
    if (width <= this.floatAbi) return floatFromBits(this.hart.getF(this.floatRegister++), width);
    return floatFromBits(width === 64 ? this.int64() : this.long(), width);
  }

  /** A buffer, given as its address and then its length. */
  buffer(): Uint8Array {
    return this.memory.read(this.pointer(), this.size());
  }

  return64(value: bigint): void {
    this.hart.setX(A0, BigInt.asIntN(this.hart.xlen, value));
    if (this.hart.xlen === 32) this.hart.setX(A1, BigInt.asIntN(32, value >> 32n));
  }

  setFa0(value: number, width: FloatWidth): void {
    this.hart.setF(FA0, floatToBits(value, width) | (width === 32 ? NAN_BOX : 0n));
  }

  /** As a C function: in both places where an ABI may look, since the caller saves them all. */
  returnFloat(value: number, width: FloatWidth): void {
    this.setFa0(value, width);
    this.return64(BigInt.asIntN(width, floatToBits(value, width)));
  }
}
