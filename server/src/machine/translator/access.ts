import type { CachedInstruction } from '../code/cached-instruction';
import { ENTRY, TLB_SHAPES } from '../memory/address-table';
import { isUnsigned, movesFloat } from '../operations';
import { type Emitter, entryOffset } from './emitter';
import { boxed, requireFloat } from './float';
import { type Code, f64, i32, i64, type Load, type Store, Type } from './wasm';

/** By width. */
const ACCESSES: Record<number, { signed: Load; unsigned: Load; store: Store }> = {
  1: { signed: i64.load8S, unsigned: i64.load8U, store: i64.store8 },
  2: { signed: i64.load16S, unsigned: i64.load16U, store: i64.store16 },
  4: { signed: i64.load32S, unsigned: i64.load32U, store: i64.store32 },
  8: { signed: i64.load, unsigned: i64.load, store: i64.store },
};

export function emitLoad(out: Emitter, instruction: CachedInstruction): void {
  const { full, rd } = instruction.decoded;
  const load = ACCESSES[full.width][isUnsigned(full) ? 'unsigned' : 'signed'];
  const value = load(locate(out, instruction, 'load'), 0);
  if (movesFloat(full)) out.setF(rd, full.width === 4 ? boxed(value) : value);
  else out.setX(rd, value);
}

export function emitStore(out: Emitter, instruction: CachedInstruction): void {
  const { full, rs2 } = instruction.decoded;
  const value = movesFloat(full) ? out.f(rs2) : out.x(rs2);
  out.emit(ACCESSES[full.width].store(locate(out, instruction, 'store'), 0, value));
}

/** The access's offset in the arena, as `AddressTable.find` gives it. On a miss the interpreter fills the TLB. */
function locate(out: Emitter, instruction: CachedInstruction, access: 'load' | 'store'): Code {
  const { full } = instruction.decoded;
  if (movesFloat(full)) requireFloat(out);
  const shape = TLB_SHAPES[access];
  const address = out.keep(Type.I64, out.address(instruction));
  const alignment = Math.min(full.width, out.alignment);
  if (alignment > 1) out.bail(i32.and(i32.fromI64(address), i32.const(alignment - 1)));
  const entry = out.keep(Type.I32, entryOffset(shape, address));
  const offset = out.keep(Type.I64, i64.sub(address, i64.load(entry, shape.base + ENTRY.address)));
  const end = i64.add(offset, i64.const(full.width));
  const spare = i64.sub(i64.load32U(entry, shape.base + ENTRY.first), end);
  // One test for all three, since compile time goes by the number of branches.
  out.bail(i64.ltS(i64.or(i64.or(offset, end), spare), i64.const(0)));
  out.emit(out.record(f64.fromI64(address)));
  return i32.add(i32.load(entry, shape.base + ENTRY.second), i32.fromI64(offset));
}
