import { type Arena, ENTRY_BYTES, LAYOUT, TLB_ENTRIES } from './arena';

const WORD = 2 ** 32;

/** Byte offsets in an entry: a 64-bit address and two 32-bit words. */
export const ENTRY = { address: 0, first: 8, second: 12 } as const;

/** A direct-mapped cache in the arena, where translated code can read it. An empty entry is all zeros. */
export class AddressTable {
  /** Kept so that clearing costs no more than filling did. */
  private readonly filled = new Set<number>();

  constructor(
    private readonly arena: Arena,
    private readonly shape: TableShape,
  ) {}

  clear(): void {
    for (const entry of this.filled) this.arena.bytes.fill(0, entry, entry + ENTRY_BYTES);
    this.filled.clear();
  }

  set(address: number, first: number, second: number): void {
    const entry = this.entryOf(address);
    const { view } = this.arena;
    if (view.getInt32(entry + ENTRY.first, true) === 0) this.filled.add(entry);
    view.setInt32(entry + ENTRY.address, address, true);
    view.setInt32(entry + ENTRY.address + 4, Math.floor(address / WORD), true);
    view.setUint32(entry + ENTRY.first, first, true);
    view.setUint32(entry + ENTRY.second, second, true);
  }

  /** In a TLB: the arena offset of an access, or -1 if no window holds all of it. */
  find(address: number, width: number): number {
    const entry = this.entryOf(address);
    const { view } = this.arena;
    const high = view.getInt32(entry + ENTRY.address + 4, true);
    const offset = address - (high * WORD + view.getUint32(entry + ENTRY.address, true));
    if (offset < 0 || offset + width > view.getUint32(entry + ENTRY.first, true)) return -1;
    return view.getUint32(entry + ENTRY.second, true) + offset;
  }

  private entryOf(address: number): number {
    const { base, shift, entries } = this.shape;
    return base + ((address >>> shift) & (entries - 1)) * ENTRY_BYTES;
  }
}

/** The entry for an address is at `base + (address >> shift) % entries * ENTRY_BYTES`. */
export interface TableShape {
  readonly base: number;
  readonly shift: number;
  readonly entries: number;
}

export const TLB_SHAPES: Record<'load' | 'store', TableShape> = {
  load: { base: LAYOUT.loadTlb, shift: 12, entries: TLB_ENTRIES },
  store: { base: LAYOUT.storeTlb, shift: 12, entries: TLB_ENTRIES },
};
