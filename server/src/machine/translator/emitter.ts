import type { Xlen } from '../../isa/operands';
import type { CachedInstruction } from '../code/cached-instruction';
import type { TableShape } from '../memory/address-table';
import { ENTRY_BYTES, LAYOUT } from '../memory/arena';
import { FLOAT_REGISTERS } from '../sites';
import { type Code, f64, i32, i64, type IntegerType, local, Type } from './wasm';

/** The parameters of a region's function, then its fixed locals. */
export const enum Local {
  /** The block to go to. */
  Block,
  /** The batch slot of the current block's first instruction. */
  Slot,
  /** The first slot that may not be filled. */
  End,
  /** The jump-cache entry to go to. */
  Jump,
}

const PARAMETERS = 2;
const REGISTERS = 64;

/** Writes the code of one instruction after another. What `x` and `f` return is good until that register is set. */
export class Emitter {
  readonly code: Code[] = [];
  readonly locals: Type[] = [Type.I32, Type.I32];
  /** The word type of this hart. Registers always hold 64 bits, sign-extended on RV32. */
  readonly word: IntegerType;
  /** The registers that this block has in locals, and those of them that are newer than the arena's. */
  private readonly loaded = new Set<number>();
  private readonly unsaved = new Set<number>();
  private readonly checked = new Set<string>();
  /** Locals are reused, since each one costs compile time at every join. */
  private readonly named = new Map<number, number>();
  private temporaries = 0;
  private index = 0;
  private bailIf!: (condition: Code) => Code;

  constructor(
    readonly xlen: Xlen,
    readonly alignment: number,
    /** Whether anyone reads the batch. */
    readonly records: boolean,
  ) {
    this.word = xlen === 32 ? i32 : i64;
  }

  startBlock(): void {
    this.loaded.clear();
    this.checked.clear();
  }

  /** `index` is the instruction's place in its block, and `bailIf` leaves it to the interpreter. */
  startInstruction(index: number, bailIf: (condition: Code) => Code): void {
    this.index = index;
    this.temporaries = 0;
    this.bailIf = bailIf;
  }

  emit(...code: Code[]): void {
    this.code.push(code);
  }

  /** Leaves the instruction to the interpreter if this holds. It must come before any effect. */
  bail(condition: Code): void {
    this.saveRegisters();
    this.emit(this.bailIf(condition));
  }

  /** The same, for a condition that no translated instruction can change. */
  bailOnce(name: string, condition: Code): void {
    if (!this.checked.has(name)) this.bail(condition);
    this.checked.add(name);
  }

  /** To be called before any way out of the block. Until then, a register set twice is stored once. */
  saveRegisters(): void {
    for (const register of this.unsaved)
      this.emit(i64.store(ARENA, LAYOUT.x + 8 * register, this.x(register)));
    this.unsaved.clear();
  }

  /** Evaluates now, and keeps the value until the next instruction. */
  keep(type: Type, value: Code): Code {
    const index = this.localFor(type, REGISTERS + this.temporaries++);
    this.emit(local.set(index, value));
    return local.get(index);
  }

  x(register: number): Code {
    if (register === 0) return i64.const(0);
    const index = this.localFor(Type.I64, register);
    if (!this.loaded.has(register)) this.emit(local.set(index, i64.load(ARENA, LAYOUT.x + 8 * register)));
    this.loaded.add(register);
    return local.get(index);
  }

  setX(register: number, value: Code): void {
    if (register === 0) return;
    this.emit(local.set(this.localFor(Type.I64, register), value));
    this.loaded.add(register);
    this.unsaved.add(register);
  }

  /** As 64 bits. The f registers follow the x registers in the arena. */
  f(register: number): Code {
    return this.x(FLOAT_REGISTERS + register);
  }

  setF(register: number, bits: Code): void {
    this.setX(FLOAT_REGISTERS + register, bits);
  }

  /** A constant as a register holds it. */
  constant(value: number): Code {
    return i64.const(this.xlen === 32 ? value | 0 : value);
  }

  /** `rs1 + imm` as an i64 address. */
  address({ decoded: { rs1, imm } }: CachedInstruction): Code {
    const sum = this.word.add(this.word.fromI64(this.x(rs1)), this.word.const(imm));
    return this.xlen === 32 ? i32.toI64Unsigned(sum) : sum;
  }

  /** Writes `RetiredBatch.site` for a whole block, two at a time. */
  recordSites(sites: readonly number[]): void {
    const row = i32.shl(local.get(Local.Slot), i32.const(2));
    for (let i = 0; this.records && i < sites.length; i += 2) {
      const at = LAYOUT.sites + 4 * i;
      if (i + 1 === sites.length) this.emit(i32.store(row, at, i32.const(sites[i])));
      else this.emit(i64.store(row, at, i64.const(BigInt(sites[i]) | (BigInt(sites[i + 1]) << 32n))));
    }
  }

  /** Writes the instruction's `RetiredBatch.value`, an f64. */
  record(value: Code): Code {
    if (!this.records) return [];
    return f64.store(i32.shl(local.get(Local.Slot), i32.const(3)), LAYOUT.values + 8 * this.index, value);
  }

  private localFor(type: Type, name: number): number {
    const key = (name << 8) | type;
    if (!this.named.has(key)) this.named.set(key, PARAMETERS + this.locals.push(type) - 1);
    return this.named.get(key)!;
  }
}

/** The base to which a constant offset into the arena is added. */
export const ARENA = i32.const(0);

/** The offset from `shape.base` of the entry for an i64 address. */
export function entryOffset({ shift, entries }: TableShape, address: Code): Code {
  const index = i32.and(i32.shrU(i32.fromI64(address), i32.const(shift)), i32.const(entries - 1));
  return i32.mul(index, i32.const(ENTRY_BYTES));
}

export function anyOf(...conditions: Code[]): Code {
  return conditions.reduce(i32.or);
}
