import { alignUp, hex } from '../../base/numbers';
import { fault } from '../halt';
import type { Heap } from './heap';
import type { ProgramMemory } from './memory';

/** Before each block: its capacity and its mark, 4 bytes each, then the next free block of that capacity. */
const HEADER = 16;
const IN_USE = 0xa110ca7en;
const FREED = 0xf4eef4een;

/** `malloc` and its kin. The books are in the program's memory, so they cost the host nothing to save. */
export class Allocator {
  blocksInUse = 0;
  private readonly freeByCapacity = new Map<number, number>();

  constructor(private readonly heap: Heap) {}

  /** 0 if there is no room. */
  allocate(memory: ProgramMemory, size: number, alignment = HEADER): number {
    if (!(size >= 0 && size < 2 ** 31)) return 0;
    const capacity = capacityFor(size);
    let block = this.freeByCapacity.get(capacity) ?? 0;
    if (block !== 0 && block % alignment === 0) {
      if (memory.integer(block - 12, 4) !== FREED) fault(`the heap is damaged before ${hex(block)}`);
      this.freeByCapacity.set(capacity, Number(memory.integer(block - 8, 8)));
    } else {
      block = alignUp(this.heap.break + HEADER, alignment);
      if (!this.heap.moveBreak(memory, block + capacity)) return 0;
    }
    memory.setInteger(block - HEADER, 8, (IN_USE << 32n) | BigInt(capacity));
    this.blocksInUse++;
    return block;
  }

  allocateZeros(memory: ProgramMemory, size: number): number {
    const fresh = this.heap.break;
    const block = this.allocate(memory, size);
    if (block !== 0 && block < fresh) memory.fill(block, size);
    return block;
  }

  reallocate(memory: ProgramMemory, block: number, size: number): number {
    if (block === 0) return this.allocate(memory, size);
    const capacity = capacityOf(memory, block);
    if (size > 0 && size <= capacity) return block;
    const moved = size === 0 ? 0 : this.allocate(memory, size);
    if (moved !== 0) memory.write(moved, memory.read(block, capacity));
    if (moved !== 0 || size === 0) this.free(memory, block);
    return moved;
  }

  free(memory: ProgramMemory, block: number): void {
    if (block === 0) return;
    const capacity = capacityOf(memory, block);
    memory.setInteger(block - 12, 4, FREED);
    memory.setInteger(block - 8, 8, this.freeByCapacity.get(capacity) ?? 0);
    this.freeByCapacity.set(capacity, block);
    this.blocksInUse--;
  }
}

/** Eight capacities to each power of two, so that freed blocks soon fit again. */
function capacityFor(size: number): number {
  return alignUp(Math.max(size, 1), Math.max(HEADER, 2 ** (28 - Math.clz32(size))));
}

function capacityOf(memory: ProgramMemory, block: number): number {
  const header = memory.integer(block - HEADER, 8);
  if (header >> 32n === FREED) fault(`the block at ${hex(block)} has been freed already`);
  if (header >> 32n !== IN_USE) {
    fault(`${hex(block)} is not a block from malloc, or the block before it has overflowed`);
  }
  return Number(BigInt.asUintN(32, header));
}
