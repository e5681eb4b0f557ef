import { A0, A1, A7, FA0, NAN_BOX, SP } from '../isa/registers';
import type { HartState } from '../machine/environment';
import { floatFromBits, floatToBits, type FloatWidth } from './numbers/bits';
import type { Descriptors } from './system/descriptors';
import { ProgramMemory } from './system/memory';
import type { Process } from './system/process';

/** What goes to a0, if anything. */
export type Result = number | bigint | void;

/** A call or a supplied function. One that waits for input is run again, so it reads before it changes anything. */
export type Service = (caller: Caller) => Result;

/** Supplied functions by name. A key may hold several names of one function, with spaces between. */
export type Functions = Readonly<Record<string, Service>>;

/** Arguments in the order of the call: each method takes the next one. */
export abstract class Arguments {
  constructor(
    readonly memory: ProgramMemory,
    /** Of the next argument: a register's number, or an address counted in words. */
    protected slot: number,
  ) {}

  /** XLEN bits, signed. */
  abstract long(): bigint;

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

  /** A string, given as its address and then the most bytes that it has. */
  counted(): string {
    return this.memory.string(this.pointer(), this.size());
  }

  /** Of 32, 64 or 128 bits: from one slot, or from two if it is wider than XLEN. */
  signed(bits: number): bigint {
    const low = this.long();
    if (bits === 32) return BigInt.asIntN(32, low);
    if (this.memory.wordSize === 4) return BigInt.asUintN(32, low) | (this.long() << 32n);
    return bits === 64 ? low : BigInt.asUintN(64, low) | (this.long() << 64n);
  }

  unsigned(bits: number): bigint {
    return BigInt.asUintN(bits, this.signed(bits));
  }

  /** On RV32 it starts at an even slot. */
  variadic64(): bigint {
    if (this.memory.wordSize === 4) this.slot += this.slot & 1;
    return this.signed(64);
  }

  /** A `va_list` or another block of words, given by its address. */
  list(): Arguments {
    return new ArgumentsInMemory(this.memory, this.pointer());
  }
}

export class ArgumentsInMemory extends Arguments {
  constructor(memory: ProgramMemory, address: number) {
    super(memory, address / memory.wordSize);
  }

  long(): bigint {
    const { wordSize } = this.memory;
    return BigInt.asIntN(8 * wordSize, this.memory.integer(this.slot++ * wordSize, wordSize));
  }
}

/** One call in progress: its arguments, and the program that made it. */
export class Caller extends Arguments {
  readonly files: Descriptors;
  private floatRegister = FA0;

  constructor(
    readonly hart: HartState,
    readonly process: Process,
    firstRegister = A0,
    /** The widest float that is passed in a float register. */
    private readonly floatAbi: 0 | FloatWidth = 64,
  ) {
    super(new ProgramMemory(hart, process), firstRegister);
    this.files = process.files;
  }

  long(): bigint {
    const slot = this.slot++;
    if (slot <= A7) return this.hart.getX(slot);
    const address = this.hart.getAddress(SP) + (slot - A7 - 1) * this.memory.wordSize;
    return new ArgumentsInMemory(this.memory, address).long();
  }

  float(width: FloatWidth): number {
    if (width <= this.floatAbi) return floatFromBits(this.hart.getF(this.floatRegister++), width);
    return floatFromBits(this.signed(width), width);
  }

  /** A buffer, given as its address and then its length. */
  buffer(): Uint8Array {
    return this.memory.read(this.pointer(), this.size());
  }

  /** In a0, and also in a1 if it is wider than XLEN. Each register keeps the bits that fit. */
  returnInteger(value: bigint, bits: number): void {
    const { hart } = this;
    hart.setX(A0, bits === 32 ? BigInt.asIntN(32, value) : value);
    if (bits > hart.xlen) hart.setX(A1, value >> BigInt(hart.xlen));
  }

  setFa0(value: number, width: FloatWidth): void {
    this.hart.setF(FA0, floatToBits(value, width) | (width === 32 ? NAN_BOX : 0n));
  }

  /** As a C function: in both places where an ABI may look, since the caller saves them all. */
  returnFloat(value: number, width: FloatWidth): void {
    this.setFa0(value, width);
    this.returnInteger(BigInt.asIntN(width, floatToBits(value, width)), 64);
  }
}
